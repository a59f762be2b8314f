#include "study/plan.h"

#include "study/point_names.h"
#include "study/store/identity.h"

#include <omp.h>
#include <string.h>

static double combinations(const bl_entry *const *entries, size_t count)
{
    double product = 1;
    for (size_t e = 0; e < count; e++)
        product *= (double)entries[e]->values.count;
    return product;
}

static void expand_case(bl_plan *plan, size_t case_index, const bl_settings *defaults)
{
    const bl_entry *entries[BL_MAX_SETTINGS];
    const size_t count = bl_study_entries(plan->study, case_index, entries);
    const bool has_axis = count > 0 && entries[count - 1]->setting->role == BL_ROLE_AXIS;
    const size_t curve_length = has_axis ? entries[count - 1]->values.count : 1;
    const size_t total = (size_t)combinations(entries, count);
    for (size_t n = 0; n < total; n++) {
        bl_point *const point = &plan->points[plan->count];
        *point = (bl_point){*defaults, .case_index = case_index,
                            .curve = plan->count - n % curve_length};
        plan->count++;
        for (size_t e = count, rest = n; e-- > 0; rest /= entries[e]->values.count)
            bl_setting_put(entries[e]->setting,
                           entries[e]->values.items[rest % entries[e]->values.count],
                           &point->asked);
        bl_settings_resolve(&point->asked);
        point->settings = point->asked;
    }
}

bl_status bl_plan_expand(const bl_study *study, bl_arena *arena, bl_plan *plan, bl_error *error)
{
    const size_t cases = BL_MAX(study->case_count, (size_t)1);
    double total = 0;
    for (size_t c = 0; c < cases; c++) {
        const bl_entry *entries[BL_MAX_SETTINGS];
        total += combinations(entries, bl_study_entries(study, c, entries));
        if (total > (double)BL_MAX_ROWS) {
            bl_error_set(error, "the lists make more than %zu points", BL_MAX_ROWS);
            bl_study_locate(study, c, NULL, error);
            return BL_BAD_INPUT;
        }
    }
    *plan = (bl_plan){.study = study};
    BL_NEW(plan->points, (size_t)total, arena, error);
    const bl_settings defaults = bl_settings_defaults(study->command);
    for (size_t c = 0; c < cases; c++)
        expand_case(plan, c, &defaults);
    return BL_OK;
}

bl_status bl_plan_walk(const bl_plan *plan, bl_results *results, const bl_monitor *monitor,
                       bl_status (*step)(const bl_task *task, void *context, bl_error *error),
                       void *context, bl_error *error)
{
    bl_arena curve_arena = {0};
    void *curve_state = NULL;
    bl_status status = BL_OK;
    for (size_t row = 0; row < plan->count && status == BL_OK; row++) {
        bl_point *const point = &plan->points[row];
        if (row > 0 && point->curve != point[-1].curve) {
            bl_arena_release(&curve_arena);
            curve_state = NULL;
        }
        const bl_task task = {
            .asked = &point->asked,
            .settings = &point->settings,
            .loaded = &point->loaded,
            .catalogue = &plan->study->catalogue,
            .results = results,
            .row = row,
            .machine = {point->machine.tier, point->machine.threads, plan->team, row},
            .monitor = monitor,
            .curve_arena = &curve_arena,
            .curve_state = &curve_state,
            .earlier = row > 0 ? &point[-1].settings : NULL,
            .loaded_earlier = row > 0 ? &point[-1].loaded : NULL,
            .continues_curve = row > 0 && point->curve == point[-1].curve};
        status = step(&task, context, error);
        if (status == BL_BAD_INPUT)
            bl_study_locate(plan->study, point->case_index, &point->asked, error);
    }
    bl_arena_release(&curve_arena);
    return status;
}

/* Does the user give it more than one value? Where it does not apply, it has none. */
static bool varies(const bl_plan *plan, const bl_setting *setting)
{
    const bl_column_type type = bl_setting_column(setting).type;
    char first_buffer[BL_VALUE_TEXT_SIZE], buffer[BL_VALUE_TEXT_SIZE];
    const char *first = NULL;
    for (size_t p = 0; p < plan->count; p++) {
        const bl_settings *const settings = &plan->points[p].asked;
        if (!bl_setting_applies(setting, settings))
            continue;
        const char *const text =
            bl_value_text(type, bl_setting_get(setting, settings), first ? buffer : first_buffer);
        if (first && strcmp(first, text) != 0)
            return true;
        first = first ? first : text;
    }
    return false;
}

static bl_status check_applies(const bl_plan *plan, const bl_entry *entry, size_t first, size_t end,
                               bl_error *error)
{
    for (size_t p = first; p < end; p++)
        if (bl_setting_applies(entry->setting, &plan->points[p].asked))
            return BL_OK;
    if (plan->study->is_from_results && !entry->origin.is_flag)
        return BL_OK;
    return bl_study_refuse_no_effect(plan->study, entry, error);
}

/* Finds the length of each setting's longest list. Refuses one that applies to none of the points
 * that it was given for, since the user believes that it has an effect. */
static bl_status survey_entries(const bl_plan *plan, size_t *longest, bl_error *error)
{
    const bl_entry *for_all[BL_MAX_SETTINGS] = {0}, *entries[BL_MAX_SETTINGS];
    for (size_t c = 0, first = 0; first < plan->count; c++) {
        const size_t count = bl_study_entries(plan->study, c, entries);
        const size_t end = first + (size_t)combinations(entries, count);
        for (size_t e = 0; e < count; e++) {
            const size_t s = (size_t)(entries[e]->setting - bl_setting_table);
            longest[s] = BL_MAX(longest[s], entries[e]->values.count);
            if (entries[e]->is_of_case)
                BL_TRY(check_applies(plan, entries[e], first, end, error));
            else
                for_all[s] = entries[e];
        }
        first = end;
    }
    for (size_t s = 0; s < bl_setting_count; s++)
        if (for_all[s])
            BL_TRY(check_applies(plan, for_all[s], 0, plan->count, error));
    return BL_OK;
}

/* The table shows the settings that tell its rows apart. An SNR is among the job's own columns, but
 * a rate in its place is not. */
static bl_status add_columns(const bl_plan *plan, bl_results *results, bl_error *error)
{
    size_t longest[BL_MAX_SETTINGS] = {0};
    bool meaning_varies = false;
    BL_TRY(survey_entries(plan, longest, error));
    for (size_t s = 0; s < bl_setting_count; s++)
        meaning_varies |=
            bl_setting_table[s].role == BL_ROLE_MEANING && varies(plan, &bl_setting_table[s]);
    for (size_t s = 0; s < bl_setting_count; s++) {
        const bl_setting *const setting = &bl_setting_table[s];
        if (setting->role == BL_ROLE_STUDY || !bl_setting_is_for(setting, plan->study->command))
            continue;
        bl_column_spec spec = bl_setting_column(setting);
        const bool tells_apart = setting->role == BL_ROLE_MEANING ||
                                 setting->type == BL_SETTING_TEXT || longest[s] > 1 ||
                                 !meaning_varies;
        const bool is_snr = setting->snr_axis != BL_SNR_NONE;
        if (setting->role == BL_ROLE_AXIS ? !is_snr && longest[s] > 0
                                          : tells_apart && varies(plan, setting))
            spec.visibility = BL_SHOW_ALWAYS;
        BL_TRY(bl_results_add_column(results, spec, error));
    }
    BL_TRY(bl_results_add_column(results, (bl_column_spec)BL_WORDS("curve", IN_DATA), error));
    BL_TRY(bl_results_add_column(results, (bl_column_spec)BL_WORDS("warning", NEVER), error));
    return bl_results_add_column(results, (bl_column_spec)BL_WORDS("program_version", NEVER),
                                 error);
}

static bl_status prepare_point(const bl_task *task, void *context, bl_error *error)
{
    const bl_plan *const plan = context;
    bl_settings *const settings = task->settings;
    bl_machine *const machine = &plan->points[task->row].machine;
    BL_TRY_AT(bl_simd_find(settings->simd, &machine->tier, error), error, "simd");
    settings->simd = bl_simd_name(machine->tier);
    if (settings->threads == 0)
        settings->threads = (uint64_t)omp_get_max_threads();
    machine->threads = settings->threads;
    BL_TRY(bl_job_of(settings)->prepare(task, error));
    return bl_task_record_settings(task, error);
}

static bl_status drop_repeats(bl_plan *plan, bl_results *results, bl_arena *arena, bl_error *error)
{
    bl_row_index index;
    BL_TRY(bl_row_index_create(results, plan->count, BL_ROLES_ALL, arena, &index, error));
    size_t kept = 0;
    for (size_t row = 0; row < plan->count; row++) {
        const bl_row_match same = bl_row_index_find(&index, results, row);
        results->extras[row].has_result = same.rows[0] == row;
        if (results->extras[row].has_result)
            plan->points[kept++] = plan->points[row];
    }
    plan->count = kept;
    bl_results_compact(results);
    for (size_t row = 0; row < kept; row++)
        results->extras[row].has_result = false;
    return BL_OK;
}

bl_status bl_plan_create(const bl_study *study, bl_arena *arena, bl_plan *plan, bl_results **out,
                         bl_error *error)
{
    BL_TRY(bl_plan_expand(study, arena, plan, error));
    BL_TRY(bl_results_create(plan->count, out, error));
    bl_results *const results = *out;
    const char *const title = plan->points[0].settings.title;
    results->job = bl_names_at(bl_command_names, study->command);
    BL_TRY(bl_arena_format(&results->arena, &results->study, error, "%s", study->name));
    BL_TRY(bl_arena_format(&results->arena, &results->title, error, "%s", title ? title : ""));
    BL_TRY(add_columns(plan, results, error));
    BL_TRY(bl_name_curves(plan, results, arena, error));
    BL_TRY(bl_plan_walk(plan, results, NULL, prepare_point, plan, error));
    bl_results_move_last(results, "curve");
    return drop_repeats(plan, results, arena, error);
}
