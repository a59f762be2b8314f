#include "study/shard.h"

#include "study/identity.h"

#include <inttypes.h>
#include <string.h>

uint64_t bl_plan_checksum(const bl_plan *plan, const bl_results *results, unsigned roles)
{
    uint64_t checksum = 0;
    for (const bl_column *column = results->columns;
         column < results->columns + results->column_count; column++) {
        const bl_setting *const setting = bl_setting_of_column(column);
        if (!column->spec.is_setting || !(roles >> (setting ? setting->role : BL_ROLE_MEANING) & 1))
            continue;
        for (size_t row = 0; row < plan->count; row++) {
            char buffer[BL_VALUE_TEXT_SIZE];
            const char *text = bl_has_checksum(results, column->spec.name, row)
                                   ? ""
                                   : bl_value_text(column->spec.type, column->values[row], buffer);
            do
                checksum = bl_checksum_add(checksum, (unsigned char)*text);
            while (*text++);
        }
    }
    return checksum;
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
    static const bl_column_spec columns[] = {BL_TALLY("point", "", NEVER),
                                             BL_TALLY("curve_number", "", NEVER),
                                             BL_TALLY("is_divided", "", NEVER)};
    bl_shard *const shard = &results->shard;
    BL_TRY(bl_shard_parse(text, &shard->index, &shard->count, error));
    uint64_t points = bl_plan_checksum(plan, results, BL_ROLES(MEANING) | BL_ROLES(AXIS));
    for (size_t c = 0; c < BL_COUNT(columns); c++)
        BL_TRY(bl_results_add_column(results, columns[c], error));
    for (size_t row = 0, dealt = 0; row < plan->count; row++) {
        bl_point *const point = &plan->points[row];
        const bl_stop_rule rule = point->settings.stop;
        const bool is_divided =
            plan->job == &bl_job_simulate && rule.errors >= rule.max_frames && isnan(rule.seconds);
        point->is_for_others =
            is_divided ? rule.max_frames <= shard->index : dealt++ % shard->count != shard->index;
        points = bl_checksum_add(points, is_divided);
        bl_results_set(results, row, "point", (double)row);
        bl_results_set(results, row, "curve_number", (double)point->curve);
        bl_results_set(results, row, "is_divided", is_divided);
    }
    BL_TRY(bl_arena_format(&results->arena, &shard->points_checksum, error, "%016" PRIx64, points));
    return bl_arena_format(&results->arena, &shard->rules_checksum, error, "%016" PRIx64,
                           bl_plan_checksum(plan, results, BL_ROLES(STOP)));
}
