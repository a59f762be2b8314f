#include "study/settings/study.h"

#include "core/guard.h"
#include "io/results_file.h"
#include "points/named.h"
#include "text/file.h"

#include <fnmatch.h>
#include <string.h>
#include <strings.h>

const char *bl_version(void)
{
    return BL_VERSION;
}

bl_status bl_study_new(bl_command command, bl_study **out, bl_error *error)
{
    bl_arena arena = {0};
    bl_study *study;
    *out = NULL;
    BL_NEW(study, 1, &arena, error);
    *study = (bl_study){arena, command, .name = bl_names_at(bl_command_names, command)};
    *out = study;
    BL_TRY(bl_catalogue_load(&study->arena, &study->catalogue, error));
    study->catalogue.read_stored = bl_stored_constellation;
    return BL_OK;
}

void bl_study_destroy(bl_study *study)
{
    if (study) {
        bl_arena arena = study->arena;
        bl_arena_release(&arena);
    }
}

static bl_status create_study(const char *job, bl_study **study, bl_error *error)
{
    bl_names jobs = bl_command_names;
    size_t index;
    jobs.count = BL_JOB_COUNT;
    BL_TRY(bl_names_find(jobs, "job", job, &index, error));
    return bl_study_new((bl_command)index, study, error);
}

bl_status bl_study_create(const char *job, bl_study **study, bl_error *error)
{
    bl_guard guard;
    *study = NULL;
    BL_TRY(bl_guard_begin(&guard, error));
    const bl_status status = bl_guard_end(&guard, create_study(job, study, error), error);
    if (status != BL_OK) {
        bl_study_destroy(*study);
        *study = NULL;
    }
    return status;
}

const char *bl_flag_name(const char *key, char flag[BL_FLAG_SIZE])
{
    snprintf(flag, BL_FLAG_SIZE, "--%s", key);
    for (char *at = strchr(flag, '_'); at; at = strchr(at, '_'))
        *at = '-';
    return flag;
}

static bl_status refuse_at(const bl_study *study, bl_origin origin, bl_error *error)
{
    if (origin.line)
        bl_error_prefix(error, "%s:%zu", study->path, origin.line);
    return BL_BAD_INPUT;
}

bl_status bl_study_blame(const bl_study *study, const bl_entry *entry, bl_error *error)
{
    char flag[BL_FLAG_SIZE];
    const char *const key = entry->setting->key;
    bl_error_prefix(error, "%s", entry->origin.is_flag ? bl_flag_name(key, flag) : key);
    return refuse_at(study, entry->origin, error);
}

bl_status bl_study_refuse_no_effect(const bl_study *study, const bl_entry *entry, bl_error *error)
{
    bl_error_set(error, "has no effect here; it applies to %s", bl_scope_of(entry->setting).text);
    return bl_study_blame(study, entry, error);
}

bl_status bl_study_find_setting(const bl_study *study, const char *key, bl_origin origin,
                                const bl_setting **out, bl_error *error)
{
    char wanted[BL_FLAG_SIZE], flags[BL_MAX_SETTINGS][BL_FLAG_SIZE];
    const char *names[BL_MAX_SETTINGS + 2];
    size_t count = 0, ignored;
    bl_flag_name(key, wanted);
    for (const bl_setting *setting = bl_setting_table;
         setting < bl_setting_table + bl_setting_count; setting++) {
        const bool is_ours = bl_setting_is_for(setting, study->command);
        if (strcasecmp(bl_flag_name(setting->key, flags[count]), wanted) == 0) {
            *out = setting;
            bl_error_set(error, "not a setting of %s",
                         bl_names_at(bl_command_names, study->command));
            return is_ours ? BL_OK
                           : bl_study_blame(study, &(bl_entry){setting, .origin = origin}, error);
        }
        names[count] = origin.is_flag ? flags[count] : setting->key;
        count += is_ours;
    }
    if (origin.line) {
        names[count++] = "job";
        names[count++] = "cases";
    }
    if (count == 0)
        return BL_REFUSE(error, "%s takes no flags", bl_names_at(bl_command_names, study->command));
    bl_names_find((bl_names){names, count, sizeof names[0]}, origin.is_flag ? "flag" : "key",
                  origin.is_flag ? wanted : key, &ignored, error);
    return refuse_at(study, origin, error);
}

/* A path in a study file is relative to that file. */
static bl_status resolve_path(bl_study *study, const bl_entry *entry, const char **text,
                              bl_error *error)
{
    const bl_setting_type type = entry->setting->type;
    if (!entry->origin.line || (type != BL_SETTING_PATH && type != BL_SETTING_NAME_OR_PATH) ||
        (*text)[0] == '/' || (*text)[0] == '\0' || strcmp(*text, "none") == 0 ||
        (type == BL_SETTING_NAME_OR_PATH &&
         (bl_catalogue_has_constellation(&study->catalogue, *text) || bl_rotation_is_named(*text))))
        return BL_OK;
    const char *path;
    BL_TRY(bl_arena_format(&study->arena, &path, error, "%.*s%s",
                           (int)(bl_path_name(study->path) - study->path), study->path, *text));
    /* What looks like no file is left alone, to be refused as a misspelt name. */
    if (type == BL_SETTING_PATH || *bl_path_extension(path) || bl_file_exists(path))
        *text = path;
    return BL_OK;
}

/* Someone who writes `plots: false` does not mean a folder of that name. */
static bl_status resolve_output(bl_study *study, const bl_entry *entry, const char **text,
                                bl_error *error)
{
    bool is_on = false;
    const bool is_null =
        strcasecmp(*text, "none") == 0 || strcasecmp(*text, "null") == 0 || strcmp(*text, "~") == 0;
    if (!is_null && !bl_parse_switch(*text, strlen(*text), &is_on))
        return resolve_path(study, entry, text, error);
    if (is_on && strcmp(entry->setting->key, "plots") != 0)
        return BL_REFUSE(error, "takes a file's name, or none; for a file named '%s' write ./%s",
                         *text, *text);
    *text = is_on ? "plots" : "none";
    return BL_OK;
}

/* A wildcard stands for the built-in names that it matches, in the order of their lists. */
static bl_status append_matches(bl_study *study, bl_entry *entry, const char *pattern,
                                bl_error *error)
{
    const char *const key = entry->setting->key;
    const bool is_of_modcods = strcmp(key, "modcod") == 0 || strchr(pattern, '/');
    const bl_names names = strcmp(key, "code") == 0 ? bl_catalogue_code_names(&study->catalogue)
                           : is_of_modcods          ? bl_catalogue_modcod_names(&study->catalogue)
                                                    : bl_named_constellations;
    const size_t before = entry->values.count;
    for (size_t n = 0; n < names.count; n++)
        if (fnmatch(pattern, bl_names_at(names, n), 0) == 0)
            BL_TRY(bl_values_append(entry->setting, bl_names_at(names, n), &study->arena,
                                    &entry->values, error));
    if (entry->values.count == before)
        return BL_REFUSE(error, "'%.60s' matches no built-in name; see 'bicmlab list'", pattern);
    return BL_OK;
}

static bool is_wildcard(const bl_setting *setting, const char *text)
{
    return bl_is_among(setting->key, "modcod code constellation") && strpbrk(text, "*?") &&
           !*bl_path_extension(text) && !bl_file_exists(text);
}

static bl_status read_value(bl_study *study, bl_entry *entry, const char *start, size_t length,
                            bl_error *error)
{
    const char *text;
    const size_t before = entry->values.count;
    BL_TRY(bl_arena_format(&study->arena, &text, error, "%.*s",
                           (int)BL_MIN(length, BL_MAX_VALUE_LENGTH + 1), start));
    const bool is_output = bl_is_among(entry->setting->key, "out save plots");
    BL_TRY((is_output ? resolve_output : resolve_path)(study, entry, &text, error));
    BL_TRY(is_wildcard(entry->setting, text)
               ? append_matches(study, entry, text, error)
               : bl_values_append(entry->setting, text, &study->arena, &entry->values, error));
    study->value_count += entry->values.count - before;
    if (study->value_count > BL_MAX_STUDY_VALUES)
        return BL_REFUSE(error, "the study has more than %zu values", BL_MAX_STUDY_VALUES);
    if (entry->values.count > 1 &&
        (entry->setting->role == BL_ROLE_STUDY || study->command >= BL_JOB_COUNT))
        return BL_REFUSE(error, "takes one value, not a list");
    return BL_OK;
}

bl_status bl_study_read_values(bl_study *study, bl_entry *entry, const char *text, bool may_split,
                               bl_error *error)
{
    const bl_setting_type type = entry->setting->type;
    const char *whole = text;
    BL_TRY(resolve_path(study, entry, &whole, error));
    const bool is_list = may_split && type != BL_SETTING_TEXT && type != BL_SETTING_PATH &&
                         !(type == BL_SETTING_NAME_OR_PATH && bl_file_exists(whole));
    for (;; text++) {
        const size_t span = is_list ? strcspn(text, ",") : strlen(text);
        size_t first = 0, end = span;
        while (is_list && first < end && text[first] == ' ')
            first++;
        while (is_list && first < end && text[end - 1] == ' ')
            end--;
        const bl_status status = read_value(study, entry, text + first, end - first, error);
        if (status != BL_OK)
            return status == BL_BAD_INPUT ? bl_study_blame(study, entry, error) : status;
        text += span;
        if (*text == '\0')
            return BL_OK;
    }
}

static bool is_about_old_results(const bl_setting *setting)
{
    return bl_is_among(setting->key, "resume overwrite");
}

/* A later entry takes the place of an earlier one of the same setting, or of one that it excludes.
 */
static bool displaces(const bl_entry *later, const bl_entry *earlier)
{
    return later->setting == earlier->setting ||
           (later->setting->role == BL_ROLE_AXIS && earlier->setting->role == BL_ROLE_AXIS) ||
           (is_about_old_results(later->setting) && is_about_old_results(earlier->setting));
}

bl_status bl_study_add(bl_study *study, bl_layer *layer, bl_entry entry, bl_error *error)
{
    for (bl_entry *earlier = layer->entries;
         layer->count && earlier < layer->entries + layer->count; earlier++) {
        if (!displaces(&entry, earlier))
            continue;
        if (!entry.origin.line && !entry.origin.is_flag) {
            *earlier = entry;
            return BL_OK;
        }
        if (entry.setting == earlier->setting)
            bl_error_set(error, "given twice; for several values write a list");
        else
            bl_error_set(error, "%s is given too; choose one", earlier->setting->key);
        return bl_study_blame(study, &entry, error);
    }
    BL_GROW(layer->entries, layer->count, &study->arena, error);
    layer->entries[layer->count++] = entry;
    return BL_OK;
}

bl_status bl_study_override(bl_study *study, const char *key, const char *text, bl_origin origin,
                            bl_error *error)
{
    bl_entry entry = {.origin = origin};
    BL_TRY(bl_study_find_setting(study, key, origin, &entry.setting, error));
    BL_TRY(bl_study_read_values(study, &entry, text, true, error));
    return bl_study_add(study, &study->overrides, entry, error);
}

bl_status bl_study_set(bl_study *study, const char *key, const char *value, bl_error *error)
{
    bl_guard guard;
    BL_TRY(bl_guard_begin(&guard, error));
    return bl_guard_end(&guard, bl_study_override(study, key, value, (bl_origin){0}, error), error);
}

size_t bl_study_entries(const bl_study *study, size_t case_index,
                        const bl_entry *entries[BL_MAX_SETTINGS])
{
    const bl_layer layers[] = {study->common,
                               study->case_count ? study->cases[case_index] : (bl_layer){0},
                               study->overrides};
    const bl_entry *axis = NULL;
    size_t count = 0;
    for (size_t l = 0; l < BL_COUNT(layers); l++) {
        for (size_t e = 0; e < layers[l].count; e++) {
            const bl_entry *const entry = &layers[l].entries[e];
            if (entry->setting->role == BL_ROLE_AXIS) {
                axis = entry;
                continue;
            }
            size_t place = 0;
            while (place < count && !displaces(entry, entries[place]))
                place++;
            entries[place] = entry;
            count += place == count;
        }
    }
    if (axis)
        entries[count++] = axis;
    return count;
}

const bl_entry *bl_study_entry(const bl_study *study, const char *key)
{
    const bl_entry *entries[BL_MAX_SETTINGS];
    for (size_t e = 0, count = bl_study_entries(study, 0, entries); e < count; e++)
        if (strcmp(entries[e]->setting->key, key) == 0)
            return entries[e];
    return NULL;
}

bl_settings bl_study_first_point(const bl_study *study)
{
    const bl_entry *entries[BL_MAX_SETTINGS];
    bl_settings settings = bl_settings_defaults(study->command);
    for (size_t e = 0, count = bl_study_entries(study, 0, entries); e < count; e++)
        bl_setting_put(entries[e]->setting, entries[e]->values.items[0], &settings);
    return settings;
}

void bl_study_locate(const bl_study *study, size_t case_index, const bl_settings *point,
                     bl_error *error)
{
    const bl_entry *entries[BL_MAX_SETTINGS];
    for (size_t e = 0, count = bl_study_entries(study, case_index, entries); e < count; e++) {
        const char *const key = entries[e]->setting->key;
        const bl_error original = *error;
        if (bl_starts_with(original.message, key) && original.message[strlen(key)] == ':') {
            bl_error_set(error, "%s", original.message + strlen(key) + 2);
            bl_entry cause = *entries[e];
            const bool is_text = bl_setting_column(cause.setting).type == BL_COLUMN_TEXT;
            if (point && cause.lines && is_text)
                for (size_t v = 0; v < cause.values.count; v++)
                    if (cause.values.items[v].text == bl_setting_get(cause.setting, point).text)
                        cause.origin.line = cause.lines[v];
            bl_study_blame(study, &cause, error);
            return;
        }
    }
    if (study->case_count && study->cases[case_index].count)
        refuse_at(study, study->cases[case_index].entries[0].origin, error);
    else if (study->path)
        bl_error_prefix(error, "%s", study->path);
}
