#include "study/shard.h"

#include "study/store/identity.h"

#include <string.h>

/* A shard of the first release must keep its fingerprint, so a setting that was added since counts
 * only where it is used. */
static bool is_counted(const bl_plan *plan, const bl_column *column, unsigned roles)
{
    const bl_setting *const setting = bl_setting_of_column(column);
    if (!column->spec.is_setting || !(roles >> (setting ? setting->role : BL_ROLE_MEANING) & 1))
        return false;
    if (!setting || !setting->is_after_first_release)
        return true;
    for (size_t row = 0; row < plan->count; row++)
        if (!bl_value_is_default(setting, column->values[row]))
            return true;
    return false;
}

/* Of a file's fingerprint, the weak checksum takes the weak part alone. */
static void add_text(bl_fingerprint *fingerprint, const char *text, bool is_fingerprint)
{
    for (size_t n = 0; text[n]; n++) {
        if (is_fingerprint && n >= BL_WEAK_DIGITS)
            fingerprint->strong = bl_checksum_add(fingerprint->strong, (unsigned char)text[n]);
        else
            bl_fingerprint_add(fingerprint, (unsigned char)text[n]);
    }
    bl_fingerprint_add(fingerprint, 0);
}

bl_fingerprint bl_plan_fingerprint(const bl_plan *plan, const bl_results *results, unsigned roles)
{
    bl_fingerprint fingerprint = {0};
    for (size_t c = 0; c < results->column_count; c++) {
        const bl_column *const column = &results->columns[c];
        if (!is_counted(plan, column, roles))
            continue;
        const bool is_fingerprint = !bl_setting_of_column(column);
        for (size_t row = 0; row < plan->count; row++) {
            char buffer[BL_VALUE_TEXT_SIZE];
            const char *const text = bl_value_text(column->spec.type, column->values[row], buffer);
            add_text(&fingerprint, *bl_checksum_of(results, column->spec.name, row) ? "" : text,
                     is_fingerprint);
        }
    }
    return fingerprint;
}

bl_status bl_shard_parse(const char *text, size_t *index, size_t *count, bl_error *error)
{
    char first[16];
    const size_t length = strcspn(text, "/");
    snprintf(first, sizeof first, "%.*s", (int)length, text);
    if (!text[length] || length >= sizeof first || !bl_parse_size(first, BL_MAX_ROWS, index) ||
        !bl_parse_size(text + length + 1, BL_MAX_ROWS, count) || *index >= *count)
        return BL_REFUSE(error, "shard: '%.40s' is not I/N, with I from 0 to N - 1 and N up to %zu",
                         text, BL_MAX_ROWS);
    return BL_OK;
}

bl_status bl_shard_deal(const char *text, bl_plan *plan, bl_results *results, bl_error *error)
{
    static const bl_column_spec columns[] = {BL_WHOLE("point", "", NEVER),
                                             BL_WHOLE("curve_number", "", NEVER),
                                             BL_WHOLE("is_divided", "", NEVER)};
    bl_shard *const shard = &results->shard;
    BL_TRY(bl_shard_parse(text, &shard->index, &shard->count, error));
    bl_fingerprint points = bl_plan_fingerprint(plan, results, BL_ROLES(MEANING) | BL_ROLES(AXIS));
    for (size_t c = 0; c < BL_COUNT(columns); c++)
        BL_TRY(bl_results_add_column(results, columns[c], error));
    for (size_t row = 0, dealt = 0; row < plan->count; row++) {
        bl_point *const point = &plan->points[row];
        const bl_stop_rule rule = point->settings.stop;
        const bool is_divided = plan->study->command == BL_SIMULATE &&
                                point->settings.method == BL_METHOD_COUNT &&
                                rule.errors >= rule.max_frames && isnan(rule.seconds);
        point->is_for_others =
            is_divided ? rule.max_frames <= shard->index : dealt++ % shard->count != shard->index;
        bl_fingerprint_add(&points, is_divided);
        bl_results_set(results, row, "point", (double)row);
        bl_results_set(results, row, "curve_number", (double)point->curve);
        bl_results_set(results, row, "is_divided", is_divided);
    }
    BL_TRY(bl_arena_format(&results->arena, &shard->points_checksum, error, "%s",
                           bl_fingerprint_print(points).text));
    return bl_arena_format(
        &results->arena, &shard->rules_checksum, error, "%s",
        bl_fingerprint_print(bl_plan_fingerprint(plan, results, BL_ROLES(STOP))).text);
}
