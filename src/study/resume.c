#include "study/resume.h"

#include "study/identity.h"

#include <string.h>

/* Copies what the row still lacks: its settings and its name are the present study's. */
static void take_row(const bl_results *stored, size_t from, bl_results *results, size_t to,
                     bool is_planned)
{
    for (const bl_column *source = stored->columns; source < stored->columns + stored->column_count;
         source++) {
        const bl_column *const target = bl_results_column(results, source->spec.name);
        if (target->spec.type == source->spec.type && !(is_planned && source->spec.is_setting) &&
            bl_value_is_missing(target->spec.type, target->values[to]))
            target->values[to] = source->values[from];
    }
    results->extras[to] = stored->extras[from];
}

static bl_status merge(const bl_plan *plan, const bl_results *stored, bl_results *results,
                       bl_arena *arena, bl_error *error)
{
    if (strcmp(stored->job, results->job) != 0)
        return BL_REFUSE(error, "it holds a %s job, not %s", stored->job, results->job);
    for (size_t c = 0; c < stored->column_count; c++)
        BL_TRY(bl_results_add_column(results, stored->columns[c].spec, error));
    const unsigned roles = BL_ROLES(MEANING) | (plan->job->can_extend ? 0 : BL_ROLES(STOP));
    bl_row_index points, curves;
    BL_TRY(
        bl_row_index_create(results, plan->count, roles | BL_ROLES(AXIS), arena, &points, error));
    BL_TRY(bl_row_index_create(results, plan->count, roles, arena, &curves, error));

    for (size_t row = 0; row < stored->rows; row++) {
        const bl_row_match same = bl_row_index_find(&points, stored, row);
        size_t m = 0;
        while (m < same.count && results->extras[same.rows[m]].has_result)
            m++;
        if (m < same.count) {
            take_row(stored, row, results, same.rows[m], true);
            continue;
        }
        const bl_row_match curve = bl_row_index_find(&curves, stored, row);
        if (curve.count == 0) {
            bl_row_index_explain(&curves, stored, row, error);
            const bl_error difference = *error;
            return BL_REFUSE(error, "it holds results for %s", difference.message);
        }
        BL_TRY(bl_results_add_row(results, error));
        BL_TRY(bl_results_set_text(results, results->rows - 1, "curve",
                                   bl_results_text(results, curve.rows[0], "curve"), error));
        take_row(stored, row, results, results->rows - 1, false);
    }
    return BL_OK;
}

bl_status bl_resume(const bl_plan *plan, const char *path, bl_results *results, bl_arena *arena,
                    bl_error *error)
{
    bl_results *stored;
    BL_TRY(bl_results_open(path, &stored, error));
    const bl_status status = merge(plan, stored, results, arena, error);
    bl_arena_adopt(&results->arena, &stored->arena);
    if (status != BL_BAD_INPUT)
        return status;
    const bl_error cause = *error;
    return BL_REFUSE(error, "%s: cannot resume: %s; choose another --out, or --overwrite", path,
                     cause.message);
}
