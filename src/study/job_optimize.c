/* optimize: the best constellation of a family. */
#include "study/job.h"
#include "theory/shannon.h"

#include <string.h>

static const bl_column_spec columns[] = {
    BL_DECIBELS("esn0_db", ALWAYS),   BL_RATE("bicm", ALWAYS),
    BL_RATE("start_bicm", ALWAYS),    BL_RATE("shannon", ALWAYS),
    BL_REAL("seconds", "s", IN_DATA), BL_WORDS("parameters", ALWAYS),
};

static bl_status prepare(const bl_task *task, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    if (settings->optimize.size == 0 || isnan(settings->esn0))
        return BL_REFUSE(error, "optimize needs a size and an esn0");
    BL_TRY(bl_optimize_check(&settings->optimize, error));
    bl_task_set(task, "esn0_db", settings->esn0);
    return bl_task_set_text(task, "curve",
                            bl_names_at(bl_family_names(), settings->optimize.family), error);
}

static bl_status run(const bl_task *task, bl_error *error)
{
    bl_row_extras *const extras = bl_task_extras(task);
    if (extras->has_result)
        return BL_OK;
    const double start = bl_seconds();
    bl_optimum best;
    BL_TRY(bl_optimize(&task->settings->optimize, task->settings->esn0, &task->results->arena,
                       &best, error));
    bl_task_set(task, "bicm", best.bicm);
    bl_task_set(task, "start_bicm", best.start_bicm);
    bl_task_set(task, "shannon", bl_shannon_rate(task->settings->esn0));
    bl_task_set(task, "seconds", bl_seconds() - start);
    *extras = (bl_row_extras){true, best.points, best.history, best.evaluations};
    return bl_task_set_text(task, "parameters", best.parameters, error);
}

const bl_job bl_job_optimize = {columns, BL_COUNT(columns), .can_extend = false, prepare, run};
