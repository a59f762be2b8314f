/* capacity: what a constellation carries at an SNR, or the SNR that it needs for a rate. */
#include "study/rate_task.h"

static const bl_column_spec columns[] = {BL_RATE_COLUMNS};

static bl_status prepare(const bl_task *task, bl_error *error)
{
    const bl_constellation *points;
    BL_TRY(bl_task_load_constellation(task, &points, error));
    if (!points)
        return BL_REFUSE(error, "capacity needs a constellation");
    return bl_rate_task_prepare(task, points->bits, error);
}

static bl_status run(const bl_task *task, bl_error *error)
{
    bl_row_extras *const extras = bl_task_extras(task);
    if (extras->has_result)
        return BL_OK;
    bl_operating_point at;
    BL_TRY(bl_rate_task_operate(task, extras->constellation, &at, error));
    bl_rate_task_store(task, extras->constellation->bits, &at);
    extras->has_result = true;
    return BL_OK;
}

const bl_job bl_job_capacity = {columns, BL_COUNT(columns), prepare, run};
