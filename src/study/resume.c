#include "study/resume.h"

#include "study/store/identity.h"
#include "study/store/upgrade.h"

#include <string.h>

/* The row keeps its name. Everything else is as it was stored, until a job adds to it. */
static void take_row(const bl_results *stored, size_t from, bl_results *results, size_t to)
{
    const bl_column *const names[] = {bl_results_column(results, "curve"),
                                      bl_results_column(results, "label")};
    const bl_value own[] = {names[0]->values[to], names[1]->values[to]};
    bl_results_copy_row(stored, from, results, to);
    for (size_t n = 0; n < BL_COUNT(names); n++)
        if (*own[n].text)
            names[n]->values[to] = own[n];
}

/* Gives each stored row that is not yet taken to a free planned row with the same settings in
 * `roles`. */
static bl_status match_rows(const bl_plan *plan, const bl_results *stored, unsigned roles,
                            bool *is_taken, bl_results *results, bl_arena *arena, bl_error *error)
{
    bl_row_index index;
    BL_TRY(bl_row_index_create(results, plan->count, roles, arena, &index, error));
    size_t *target; /* found first, because taking a row changes what the index sorts by */
    BL_NEW(target, stored->rows, arena, error);
    for (size_t row = 0; row < stored->rows; row++) {
        const bl_row_match same = bl_row_index_find(&index, stored, row);
        for (size_t m = 0; m < same.count && !is_taken[row]; m++) {
            if (!results->extras[same.rows[m]].has_result) {
                is_taken[row] = results->extras[same.rows[m]].has_result = true;
                target[row] = same.rows[m] + 1;
            }
        }
    }
    for (size_t row = 0; row < stored->rows; row++)
        if (target[row])
            take_row(stored, row, results, target[row] - 1);
    return BL_OK;
}

/* A stored point that is not planned joins its curve, under the present name unless it has a label.
 */
static bl_status keep_row(const bl_row_index *curves, const bl_results *stored, size_t row,
                          bl_results *results, bl_error *error)
{
    const bl_row_match curve = bl_row_index_find(curves, stored, row);
    if (curve.count == 0)
        return bl_row_index_refuse(curves, stored, row, error);
    BL_TRY(bl_results_add_row(results, error));
    if (bl_results_text(stored, row, "label")[0] == '\0')
        BL_TRY(bl_results_set_text(results, results->rows - 1, "curve",
                                   bl_results_text(results, curve.rows[0], "curve"), error));
    take_row(stored, row, results, results->rows - 1);
    return BL_OK;
}

static bl_status check_shard(const bl_shard *stored, const bl_shard *own, bl_error *error)
{
    if (stored->count == 0 && own->count > 0)
        return BL_REFUSE(error, "it holds a whole study, not a shard");
    if (stored->count != own->count || stored->index != own->index)
        return BL_REFUSE(error, "it holds the shard %zu/%zu", stored->index, stored->count);
    return BL_OK;
}

static bl_status merge(const bl_plan *plan, bl_results *stored, bl_results *results,
                       bl_arena *arena, bl_error *error)
{
    if (strcmp(stored->job, results->job) != 0)
        return BL_REFUSE(error, "it holds a %s job, not %s", stored->job, results->job);
    BL_TRY(check_shard(&stored->shard, &results->shard, error));
    BL_TRY(bl_upgrade_results(stored, results, error));
    for (size_t c = 0; c < stored->column_count; c++)
        BL_TRY(bl_results_add_column(results, stored->columns[c].spec, error));
    bool *is_taken;
    const unsigned point = BL_ROLES(MEANING) | BL_ROLES(AXIS);
    BL_NEW(is_taken, stored->rows, arena, error);
    BL_TRY(match_rows(plan, stored, point | BL_ROLES(STOP) | BL_ROLES(NOTE), is_taken, results,
                      arena, error));
    BL_TRY(match_rows(plan, stored, point | BL_ROLES(STOP), is_taken, results, arena, error));
    BL_TRY(match_rows(plan, stored, point, is_taken, results, arena, error));
    bl_row_index curves;
    BL_TRY(bl_row_index_create(results, plan->count, BL_ROLES(MEANING), arena, &curves, error));
    for (size_t row = 0; row < stored->rows; row++)
        if (!is_taken[row])
            BL_TRY(keep_row(&curves, stored, row, results, error));
    if (stored->shard.count &&
        !bl_fingerprints_agree(stored->shard.points_checksum, results->shard.points_checksum))
        return BL_REFUSE(error,
                         "it is a shard of other points, or they are now divided in another way");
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
