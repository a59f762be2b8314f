#include "study/jobs/job.h"

#include "study/settings/families.h"

#include <stdio.h>
#include <string.h>

extern const bl_job bl_job_simulate, bl_job_threshold, bl_job_capacity, bl_job_jitter,
    bl_job_spacing, bl_job_design_for_rate, bl_job_design_for_code, bl_job_design_rotation,
    bl_job_rare_threshold, bl_job_bound, bl_job_evolution;

const bl_job *bl_job_of(const bl_settings *settings)
{
    static const bl_job *const jobs[BL_COMMAND_COUNT] = {
        [BL_SIMULATE] = &bl_job_simulate,   [BL_THRESHOLD] = &bl_job_threshold,
        [BL_CAPACITY] = &bl_job_capacity,   [BL_JITTER] = &bl_job_jitter,
        [BL_SPACING] = &bl_job_spacing,     [BL_BOUND] = &bl_job_bound,
        [BL_EVOLUTION] = &bl_job_evolution, [BL_REPLAY] = &bl_job_simulate};
    static const bl_job *const designs[] = {[BL_DESIGN_FOR_RATE] = &bl_job_design_for_rate,
                                            [BL_DESIGN_FOR_CODE] = &bl_job_design_for_code,
                                            [BL_DESIGN_ROTATION] = &bl_job_design_rotation};
    if (settings->command == BL_THRESHOLD && settings->method == BL_METHOD_RARE)
        return &bl_job_rare_threshold;
    return settings->command == BL_OPTIMIZE ? designs[bl_design_job_of(settings)]
                                            : jobs[settings->command];
}

bl_status bl_job_run(const bl_task *task, bl_error *error)
{
    const bl_job *const job = bl_job_of(task->settings);
    if (job->compute && !bl_task_extras(task)->has_result) {
        BL_SCRATCH scratch = {0};
        BL_TRY(job->compute(task, &scratch, error));
        bl_task_extras(task)->has_result = true;
    }
    return job->run ? job->run(task, error) : BL_OK;
}

bl_status bl_task_add_columns(const bl_task *task, const bl_column_spec *columns, size_t count,
                              bl_error *error)
{
    for (size_t c = 0; c < count; c++)
        BL_TRY(bl_results_add_column(task->results, columns[c], error));
    return BL_OK;
}

bl_status bl_task_warn(const bl_task *task, const char *text, bl_error *error)
{
    const bl_channel *const channel = task->loaded->channel;
    char joined[1000];
    snprintf(joined, sizeof joined, "%s", text);
    if (bl_task_get(task, bl_decoder_version_column.name) < BL_DECODER_VERSION)
        bl_append(joined, sizeof joined, "; ", BL_MIXED_DECODERS_WARNING);
    if (channel && channel->file.warning)
        bl_append(joined, sizeof joined, "; ", "%s", channel->file.warning);
    return bl_task_set_text(task, "warning", joined, error);
}

bl_status bl_task_record_fingerprint(const bl_task *task, const char *key,
                                     bl_fingerprint fingerprint, bl_error *error)
{
    const char *name;
    BL_TRY(bl_arena_format(&task->results->arena, &name, error, "%s_checksum", key));
    BL_TRY(bl_results_add_column(
        task->results, (bl_column_spec){name, BL_COLUMN_TEXT, "", BL_SHOW_NEVER, true}, error));
    return bl_task_set_text(task, name, bl_fingerprint_print(fingerprint).text, error);
}

bl_status bl_task_set_design(const bl_task *task, const bl_constellation *points,
                             bl_history history, bl_error *error)
{
    double *values;
    BL_NEW(values, history.count, &task->results->arena, error);
    history.values = memcpy(values, history.values, history.count * sizeof *values);
    bl_task_extras(task)->history = history;
    return bl_results_set_constellation(task->results, task->row, points, error);
}

bl_status bl_task_use_constellation(const bl_task *task, const bl_constellation *points,
                                    bl_error *error)
{
    BL_TRY(
        bl_task_record_fingerprint(task, "constellation", bl_fingerprint_of_points(points), error));
    BL_TRY(bl_results_set_constellation(task->results, task->row, points, error));
    task->loaded->points = bl_task_extras(task)->constellation;
    return BL_OK;
}

bl_status bl_task_load_constellation(const bl_task *task, bl_error *error)
{
    const char *const name = task->settings->link.constellation;
    const bl_constellation **loaded = *task->curve_state;
    if (!name)
        return BL_OK;
    if (!loaded) {
        BL_NEW(loaded, 1, task->curve_arena, error);
        BL_TRY(bl_catalogue_constellation(task->catalogue, name, &task->settings->link.points,
                                          task->curve_arena, loaded, error));
        *task->curve_state = loaded;
    }
    return bl_task_use_constellation(task, *loaded, error);
}

bl_status bl_task_record_settings(const bl_task *task, bl_error *error)
{
    for (const bl_setting *setting = bl_setting_table;
         setting < bl_setting_table + bl_setting_count; setting++) {
        const char *const name = bl_setting_column(setting).name;
        const bl_column *const column = bl_results_column(task->results, name);
        if (!column || !column->spec.is_setting)
            continue;
        const bl_value value = bl_setting_get(setting, task->settings);
        if (column->spec.type == BL_COLUMN_TEXT)
            BL_TRY(bl_task_set_text(task, name, value.text, error));
        else
            bl_task_set(task, name, value.number);
    }
    return bl_task_set_text(task, "program_version", BL_VERSION, error);
}
