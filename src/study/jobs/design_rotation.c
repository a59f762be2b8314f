#include "study/jobs/design_rotation.h"

#include "core/decibel.h"
#include "optimizer/rotation.h"
#include "study/jobs/rate_task.h"

bl_status bl_rotation_design_prepare(const bl_task *task, bl_error *error)
{
    static const bl_column_spec columns[] = {
        BL_DESIGN_COLUMNS, BL_REAL("angle_deg", "degree", ALWAYS), BL_WORDS("matrix", IN_DATA)};
    bl_settings *const settings = task->settings;
    bl_link_options *const link = &settings->link;
    if (settings->objective == BL_OBJECTIVE_THRESHOLD || bl_has_amplifier(settings))
        return BL_REFUSE(
            error,
            "family: rotation takes the objective bicm or cm, on a channel without an amplifier");
    const size_t bits = bl_bits_for(settings->family.size);
    if (!link->constellation && bits % 2 == 0 && settings->family.size == (size_t)1 << bits)
        BL_TRY(bl_arena_format(&task->results->arena, &link->constellation, error, "qam%zu",
                               (size_t)settings->family.size));
    BL_TRY(bl_task_load_constellation(task, &link->points, error));
    if (!link->points)
        return BL_REFUSE(error,
                         "family: rotation needs a constellation, or the size of a square QAM");
    if (settings->family.size && settings->family.size != link->points->size)
        return BL_REFUSE(error, "size: the constellation has %zu points", link->points->size);
    settings->family.size = link->points->size;
    link->rotation.name = "0";
    BL_TRY(bl_rotation_load(&link->rotation, link->points, &task->results->arena, error));
    BL_TRY(bl_rate_task_prepare(task, link->points->bits, error));
    BL_TRY(bl_rate_task_check(task, error));
    const bl_fading_law law = bl_channel_law(&link->channel, BL_LAW_COARSE);
    if (law.count == 1)
        return BL_REFUSE(error, "family: without fading or erasures, all rotations carry the same");
    return bl_task_add_columns(task, columns, BL_COUNT(columns), error);
}

bl_status bl_rotation_design_compute(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const double began = bl_seconds();
    bl_settings settings = *task->settings;
    bl_task rotated = *task;
    rotated.settings = &settings;
    const bl_constellation *points = settings.link.points;
    const bl_rotation_request request = {
        task->catalogue,
        settings.link,
        bl_measure_in(&settings),
        fmax(settings.esn0, settings.peak_snr - bl_to_db(bl_constellation_peak_power(points))),
        bl_rate_task_target(&settings, points->bits),
        {settings.effort, settings.seed, task->machine, task->monitor}};
    bl_best_rotation best;
    bl_operating_point at;
    BL_TRY(bl_optimize_rotation(&request, scratch, &best, error));
    settings.link.rotation.matrix = &best.matrix;
    BL_TRY(bl_rate_task_operate(&rotated, points, &at, error));
    if (isnan(at.esn0_db))
        return BL_REFUSE(error, "no rotation was found to carry %g bit/symbol", request.rate);
    bl_rate_task_store(&rotated, points->bits, &at);
    settings.link.rotation = (bl_rotation_options){.name = "off"};
    BL_TRY(bl_rate_task_compare(&rotated, points, &at, false, error));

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
