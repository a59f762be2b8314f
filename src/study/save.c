#include "study/save.h"

#include "core/file.h"
#include "modem/constellation_csv.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* "_key-value" for the SNR and for each setting that the table shows. */
static void describe_row(const bl_results *results, size_t row, char *suffix, size_t size)
{
    suffix[0] = '\0';
    for (const bl_setting *setting = bl_setting_table;
         setting < bl_setting_table + bl_setting_count; setting++) {
        const bl_column *const column = bl_results_column(results, setting->key);
        if (!column || !column->spec.is_setting ||
            (column->spec.visibility != BL_SHOW_ALWAYS && setting->role != BL_ROLE_AXIS))
            continue;
        char buffer[BL_VALUE_TEXT_SIZE];
        const char *const text = bl_value_text(column->spec.type, column->values[row], buffer);
        const size_t used = strlen(suffix);
        if (text[0])
            snprintf(suffix + used, size - used, "_%s-%s", setting->key, text);
    }
    for (char *c = suffix; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("-.", *c))
            *c = '_';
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
            describe_row(results, row, suffix, sizeof suffix);
        BL_TRY(bl_arena_format(arena, &sorted[row], error, "%.*s%s%s", (int)(extension - path),
                               path, suffix, extension));
        (*paths)[row] = sorted[row];
        if (!may_replace && bl_file_exists(sorted[row]))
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

bl_status bl_save_constellation(const bl_constellation *points, const char *path, bl_error *error)
{
    bl_arena arena = {0};
    const char *csv;
    bl_status status = bl_constellation_to_csv(points, &arena, &csv, error);
    if (status == BL_OK)
        status = bl_file_replace(path, csv, strlen(csv), error);
    bl_arena_release(&arena);
    return status;
}
