#include "study/job.h"

#include <inttypes.h>
#include <math.h>

const bl_job *bl_job_of(bl_command command)
{
    static const bl_job *const jobs[BL_JOB_COUNT] = {
        [BL_SIMULATE] = &bl_job_simulate,
        [BL_THRESHOLD] = &bl_job_threshold,
        [BL_CAPACITY] = &bl_job_capacity,
        [BL_OPTIMIZE] = &bl_job_optimize,
    };
    return jobs[command];
}

bl_status bl_task_set_optional(const bl_task *task, bl_column_spec spec, double number,
                               bl_error *error)
{
    BL_TRY(bl_results_add_column(task->results, spec, error));
    bl_task_set(task, spec.name, number);
    return BL_OK;
}

/* FNV-1a, over the coordinates to 9 decimals. */
static uint64_t checksum(const bl_constellation *points)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t k = 0; k < 2 * points->size; k++)
        hash = (hash ^ (uint64_t)llround(1e9 * (k % 2 ? points->q : points->i)[k / 2])) *
               0x100000001b3U;
    return hash;
}

bl_status bl_task_use_constellation(const bl_task *task, const bl_constellation *points,
                                    bl_error *error)
{
    const bl_column_spec spec = {"constellation_checksum", BL_COLUMN_TEXT, "", BL_SHOW_NEVER, true};
    char text[BL_VALUE_TEXT_SIZE];
    snprintf(text, sizeof text, "%016" PRIx64, checksum(points));
    BL_TRY(bl_results_add_column(task->results, spec, error));
    BL_TRY(bl_task_set_text(task, spec.name, text, error));
    return bl_results_set_constellation(task->results, task->row, points, error);
}

bl_status bl_task_load_constellation(const bl_task *task, const bl_constellation **points,
                                     bl_error *error)
{
    const char *const name = task->settings->link.constellation;
    const bl_constellation **loaded = *task->curve_state;
    *points = NULL;
    if (!name)
        return BL_OK;
    if (!loaded) {
        BL_NEW(loaded, 1, task->curve_arena, error);
        BL_TRY_AT(
            bl_catalogue_constellation(task->catalogue, name, task->curve_arena, loaded, error),
            error, "constellation");
        *task->curve_state = loaded;
    }
    BL_TRY(bl_task_use_constellation(task, *loaded, error));
    *points = bl_task_extras(task)->constellation;
    return BL_OK;
}

bl_status bl_task_record_settings(const bl_task *task, bl_error *error)
{
    for (const bl_setting *setting = bl_setting_table;
         setting < bl_setting_table + bl_setting_count; setting++) {
        const bl_column *const column = bl_results_column(task->results, setting->key);
        if (!column || !column->spec.is_setting)
            continue;
        const bl_value value = bl_setting_get(setting, task->settings);
        if (column->spec.type == BL_COLUMN_TEXT)
            BL_TRY(bl_task_set_text(task, setting->key, value.text, error));
        else
            bl_task_set(task, setting->key, value.number);
    }
    return bl_task_set_text(task, "program_version", BL_VERSION, error);
}
