/* optimize with the family rotation: the matrix with which given points carry the most. */
#include "optimizer/rotation.h"
#include "study/jobs/rate_task.h"

static bl_status load_points(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;
    const size_t bits = bl_bits_for(settings->size);
    if (!settings->link.constellation && bits % 2 == 0 && settings->size == (size_t)1 << bits)
        BL_TRY(bl_arena_format(&task->results->arena, &settings->link.constellation, error,
                               "qam%zu", (size_t)settings->size));
    BL_TRY(bl_task_load_constellation(task, error));
    const bl_constellation *const points = task->loaded->points;
    if (!points)
        return BL_REFUSE(error,
                         "family: rotation needs a constellation, or the size of a square QAM");
    if (settings->size && settings->size != points->size)
        return BL_REFUSE(error, "size: the constellation has %zu points", points->size);
    settings->size = points->size;
    return BL_OK;
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    bl_link_request *const link = &task->settings->link;
    bl_loaded *const loaded = task->loaded;
    if (task->settings->objective == BL_OBJECTIVE_THRESHOLD || bl_has_amplifier(task->settings))
        return BL_REFUSE(
            error,
            "family: rotation takes the objective bicm or cm, on a channel without an amplifier");
    BL_TRY(load_points(task, error));
    const bl_rotation_options unturned = {"0", link->rotation.dimensions};
    BL_TRY(bl_rotation_load(&unturned, loaded->points, &task->results->arena, &loaded->rotation,
                            error));
    link->rotation.dimensions = loaded->rotation->dimensions;
    BL_TRY(bl_rate_task_prepare(task, loaded->points->bits, error));
    BL_TRY(bl_rate_task_check(task, error));
    if (bl_channel_law(loaded->channel, BL_LAW_COARSE).count == 1)
        return BL_REFUSE(error, "family: without fading or erasures, all rotations carry the same");
    const char *baseline;
    BL_TRY(BL_ADD_COLUMNS(task, error, BL_DESIGN_COLUMNS, BL_REAL("angle_deg", "degree", ALWAYS),
                          BL_WORDS("matrix", IN_DATA)));
    BL_TRY(
        bl_arena_format(task->curve_arena, &baseline, error, "%s unrotated", link->constellation));
    return bl_design_task_prepare(task, baseline, error);
}

static bl_status compute(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const double began = bl_seconds();
    const bl_settings *const settings = task->settings;
    const bl_constellation *points = task->loaded->points;
    const bl_rotation_request request = {
        bl_task_inputs(task),
        bl_measure_in(settings),
        bl_channel_snr_db(settings->snr, points, 0),
        bl_rate_task_target(settings, points->bits),
        {settings->effort, settings->seed, task->machine, task->monitor}};
    bl_best_rotation best;
    BL_TRY(bl_optimize_rotation(&request, scratch, &best, error));

    bl_loaded loaded = *task->loaded;
    bl_task trial = *task;
    bl_operating_point at;
    trial.loaded = &loaded;
    loaded.rotation = &best.matrix;
    BL_TRY(bl_rate_task_operate(&trial, points, &at, error));
    if (isnan(at.esn0_db))
        return BL_REFUSE(error, "no rotation was found to carry %g bit/symbol", request.rate);
    bl_rate_task_store(&trial, points->bits, &at);
    loaded.rotation = NULL;
    BL_TRY(bl_rate_task_compare(&trial, points, &at, false, error));

    const char *text;
    BL_TRY(bl_matrix_to_text(&best.matrix, scratch, &text, error));
    BL_TRY(bl_task_set_text(task, "matrix", text, error));
    bl_task_set(task, "angle_deg", bl_matrix_degrees(&best.matrix));
    bl_task_set(task, "seconds", bl_seconds() - began);
    if (best.matrix.dimensions == 2)
        BL_TRY(bl_rotated_constellation(points, &best.matrix, scratch, &points, error));
    return bl_task_set_design(task, points, (bl_history){best.history, best.steps, "bit/symbol"},
                              error);
}

const bl_job bl_job_design_rotation = {prepare, compute, bl_design_task_finish};
