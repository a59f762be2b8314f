#include "study/save.h"

#include "points/constellation_csv.h"
#include "study/point_names.h"
#include "text/encoding.h"
#include "text/file.h"

#include <stdlib.h>
#include <string.h>

/* A rotation's matrix, or else the row's constellation. */
static bl_status design_text(const bl_results *results, size_t row, bl_arena *arena,
                             const char **out, bl_error *error)
{
    const char *const matrix = bl_results_text(results, row, "matrix");
    if (!*matrix)
        return bl_constellation_to_csv(results->extras[row].constellation, arena, out, error);
    char *lines;
    BL_NEW(lines, strlen(matrix) + 1, arena, error);
    for (size_t n = 0; matrix[n]; n++)
        lines[n] = (char)(matrix[n] == ';' ? '\n' : matrix[n]);
    *out = lines;
    return BL_OK;
}

static bool holds(const char *path, const bl_results *results, size_t row,
                  const bl_catalogue *catalogue)
{
    const bl_row_extras *const extras = &results->extras[row];
    BL_SCRATCH arena = {0};
    bl_error ignored;
    const bl_constellation *points;
    const char *design;
    char *text;
    if (!extras->has_result || !extras->constellation)
        return false;
    if (*bl_results_text(results, row, "matrix"))
        return design_text(results, row, &arena, &design, &ignored) == BL_OK &&
               bl_read_utf8(path, (size_t)1 << 20, &arena, &text, &ignored) == BL_OK &&
               strcmp(text, design) == 0;
    const bl_points_options whole = {.symmetry = BL_SYMMETRY_NONE};
    return bl_catalogue_constellation(catalogue, path, &whole, &arena, &points, &ignored) ==
               BL_OK &&
           bl_constellation_equal(points, extras->constellation);
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bl_status bl_save_paths(const bl_plan *plan, const bl_results *results, const char *path,
                        bool may_replace, bl_arena *arena, const char ***paths, bl_error *error)
{
    const char *const extension = bl_path_extension(path), **sorted;
    BL_NEW(*paths, plan->count, arena, error);
    BL_NEW(sorted, plan->count, arena, error);
    for (size_t row = 0; row < plan->count; row++) {
        char suffix[200] = "";
        if (plan->count > 1)
            bl_name_file_suffix(results, &plan->points[row].settings, suffix, sizeof suffix);
        BL_TRY(bl_arena_format(arena, &sorted[row], error, "%.*s%s%s", (int)(extension - path),
                               path, suffix, extension));
        (*paths)[row] = sorted[row];
        if (!may_replace && !plan->points[row].is_for_others && bl_file_exists(sorted[row]) &&
            !holds(sorted[row], results, row, &plan->study->catalogue))
            return BL_REFUSE(error, "%s: exists already; choose another --save, or --overwrite",
                             sorted[row]);
        BL_TRY(bl_file_prepare(sorted[row], error));
    }
    qsort(sorted, plan->count, sizeof *sorted, by_text);
    for (size_t row = 1; row < plan->count; row++)
        if (strcmp(sorted[row - 1], sorted[row]) == 0)
            return BL_REFUSE(error, "%s: two points would be saved to it; give each case a label",
                             sorted[row]);
    return BL_OK;
}

bl_status bl_save_design(const bl_results *results, size_t row, const char *path, bl_error *error)
{
    BL_SCRATCH arena = {0};
    const char *csv;
    BL_TRY(design_text(results, row, &arena, &csv, error));
    return bl_file_replace(path, csv, strlen(csv), error);
}
