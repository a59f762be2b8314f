#include "study/point_names.h"

#include "text/file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef enum { SHORT, FULL, FOR_FILE } style;

/* A longer name is cut, so that a results file can hold it. */
enum { NAME_SIZE = BL_MAX_VALUE_LENGTH + 1 };

static void append_setting(const bl_setting *setting, const bl_settings *settings, style how,
                           char *name, size_t size)
{
    char buffer[BL_VALUE_TEXT_SIZE];
    const char *text =
        bl_value_text(bl_setting_column(setting).type, bl_setting_get(setting, settings), buffer);
    if (text[0] == '\0')
        return;
    if (how == SHORT && setting->type == BL_SETTING_NAME_OR_PATH && bl_file_exists(text))
        text = bl_path_name(text);
    if (how == FOR_FILE)
        bl_append(name, size, "", "_%s-%s", setting->key, text);
    else if (setting->is_self_explanatory)
        bl_append(name, size, ", ", "%s", text);
    else
        bl_append(name, size, ", ", "%s %s", setting->key, text);
}

static bool is_shown(const bl_results *results, const bl_setting *setting)
{
    const bl_column *const column = bl_results_column(results, bl_setting_column(setting).name);
    return column && column->spec.is_setting && column->spec.visibility == BL_SHOW_ALWAYS;
}

/* The label comes first. Without it or any swept setting, those that say what the curve is of. */
static void describe(const bl_results *results, const bl_settings *settings, style how,
                     bool is_label_enough, char name[NAME_SIZE])
{
    const bl_setting *const end = bl_setting_table + bl_setting_count;
    bl_settings rest = *settings;
    rest.label = NULL;
    snprintf(name, NAME_SIZE, "%s", settings->label ? settings->label : "");
    if (!is_label_enough)
        for (const bl_setting *setting = bl_setting_table; setting < end; setting++)
            if (setting->role != BL_ROLE_AXIS && is_shown(results, setting))
                append_setting(setting, &rest, how, name, NAME_SIZE);
    if (name[0] == '\0')
        for (const bl_setting *setting = bl_setting_table; setting < end; setting++)
            if (setting->is_subject && bl_results_column(results, setting->key))
                append_setting(setting, &rest, how, name, NAME_SIZE);
}

typedef struct {
    const char *brief, *full;
    size_t row;
} curve_name;

static int by_name(const void *first, const void *second)
{
    return strcmp(((const curve_name *)first)->brief, ((const curve_name *)second)->brief);
}

/* Each curve has a brief name, and a full one for when another curve has the same brief one. */
bl_status bl_name_curves(const bl_plan *plan, bl_results *results, bl_arena *arena, bl_error *error)
{
    curve_name *names = NULL;
    size_t count = 0;
    for (size_t row = 0; row < plan->count; row++) {
        const bl_point *const point = &plan->points[row];
        if (row > 0 && point->curve == point[-1].curve)
            continue;
        char text[NAME_SIZE];
        BL_GROW(names, count, arena, error);
        names[count].row = row;
        describe(results, &point->asked, SHORT, point->asked.label != NULL, text);
        BL_TRY(bl_arena_format(arena, &names[count].brief, error, "%s", text));
        describe(results, &point->asked, FULL, false, text);
        BL_TRY(bl_arena_format(arena, &names[count++].full, error, "%s", text));
    }
    if (names)
        qsort(names, count, sizeof *names, by_name);
    for (size_t first = 0, end = 0; first < count; first = end) {
        bool is_ambiguous = false;
        for (; end < count && by_name(&names[first], &names[end]) == 0; end++)
            is_ambiguous |= strcmp(names[first].full, names[end].full) != 0;
        for (const curve_name *name = names + first; name < names + end; name++)
            for (size_t row = name->row;
                 row < plan->count && plan->points[row].curve == plan->points[name->row].curve;
                 row++)
                BL_TRY(bl_results_set_text(results, row, "curve",
                                           is_ambiguous ? name->full : name->brief, error));
    }
    return BL_OK;
}

void bl_name_file_suffix(const bl_results *results, const bl_settings *settings, char *suffix,
                         size_t size)
{
    suffix[0] = '\0';
    for (const bl_setting *setting = bl_setting_table;
         setting < bl_setting_table + bl_setting_count; setting++)
        if (setting->role == BL_ROLE_AXIS || is_shown(results, setting))
            append_setting(setting, settings, FOR_FILE, suffix, size);
    for (char *c = suffix; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("-.", *c))
            *c = '_';
}
