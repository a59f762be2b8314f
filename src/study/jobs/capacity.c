/* capacity: what a constellation carries at an SNR, or the SNR that it needs for a rate. */
#include "study/jobs/link_task.h"
#include "study/jobs/rate_task.h"

static bl_status prepare(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;
    BL_TRY(bl_task_load_constellation(task, error));
    if (!task->loaded->points)
        return BL_REFUSE(error, "capacity needs a constellation");
    if (settings->objective == BL_OBJECTIVE_THRESHOLD)
        return BL_REFUSE(error, "objective: capacity takes bicm or cm");
    const bl_matrix *matrix;
    BL_TRY(bl_rotation_load(&settings->link.rotation, task->loaded->points, task->curve_arena,
                            &matrix, error));
    BL_TRY(bl_task_use_rotation(task, matrix, error));
    BL_TRY(bl_rate_task_prepare(task, task->loaded->points->bits, error));
    if (matrix) {
        BL_TRY(BL_ADD_COLUMNS(task, error, BL_REAL("angle_deg", "degree", IN_DATA)));
        bl_task_set(task, "angle_deg", bl_matrix_degrees(matrix));
    }
    return bl_rate_task_check(task, error);
}

static bl_status compute(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    (void)scratch;
    const bl_constellation *const points = task->loaded->points;
    bl_operating_point at;
    BL_TRY(bl_rate_task_operate(task, points, &at, error));
    bl_rate_task_store(task, points->bits, &at);
    return bl_task_warn(
        task,
        isnan(at.esn0_db)
            ? "no SNR is enough for this rate; try a high SNR to see the most that it carries"
            : "",
        error);
}

const bl_job bl_job_capacity = {prepare, .compute = compute};
