/* optimize with the objective bicm or cm: the points of a family that carry the most. */
#include "optimizer/optimize.h"
#include "points/cross.h"
#include "study/jobs/rate_task.h"
#include "study/settings/families.h"

#include <stdio.h>

/* The search starts an odd number of bits from a rectangle, but from 32 points up nobody sends one.
 * The gain is then over the usual cross. */
static bool is_set_against_cross(const bl_task *task)
{
    const size_t bits = bl_bits_for(task->settings->size);
    return !task->loaded->points && !task->settings->rings && bits >= 5 && bits % 2 == 1;
}

/* Names what the gain is over. A cross is named by compare_with_cross. */
static bl_status name_baseline(const bl_task *task, const bl_family *family, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    bl_arena *const arena = task->curve_arena;
    const char *name;
    if (is_set_against_cross(task))
        return bl_design_task_prepare(task, "", error);
    if (task->loaded->points)
        name = settings->link.constellation;
    else if (settings->rings)
        BL_TRY(bl_arena_format(arena, &name, error, "rings %s", settings->rings));
    else if (settings->size == 2)
        name = "bpsk";
    else if (settings->size == 8)
        name = "4 by 2 rectangle";
    else
        BL_TRY(bl_arena_format(arena, &name, error, "qam%zu", (size_t)settings->size));
    if (settings->ratios && family->has_rings)
        BL_TRY(bl_arena_format(arena, &name, error, "%s with ratios %s", name, settings->ratios));
    return bl_design_task_prepare(task, name, error);
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;
    if (bl_has_amplifier(settings))
        return BL_REFUSE(error, "channel: with an amplifier the objective is threshold; for bicm "
                                "or cm try a peak_snr on awgn");
    BL_TRY(bl_task_load_constellation(task, error));
    const bl_family_options family = bl_family_options_of(settings, task->loaded->points);
    bl_shape shape;
    BL_TRY(bl_shape_create(&family, task->curve_arena, &shape, error));
    const size_t bits = shape.is_axis ? 2 * shape.bits : shape.bits;
    settings->size = (size_t)1 << bits;
    if (shape.parameters == 0 && settings->objective == BL_OBJECTIVE_CM)
        return BL_REFUSE(error, "objective: labels do not change the CM capacity");
    BL_TRY(bl_rate_task_prepare(task, bits, error));
    BL_TRY(BL_ADD_COLUMNS(task, error, BL_DESIGN_COLUMNS));
    BL_TRY(name_baseline(task, shape.family, error));
    if (!shape.family->describe)
        return BL_OK;
    return BL_ADD_COLUMNS(task, error, BL_WORDS("parameters", ALWAYS));
}

static bl_power_limit power_limit(const bl_settings *settings)
{
    if (settings->snr.axis == BL_SNR_NONE)
        return settings->power;
    return settings->snr.axis == BL_SNR_PEAK ? BL_POWER_PEAK : BL_POWER_MEAN;
}

/* Works from the row alone, so that it also serves a stored row that names no baseline. */
static bl_status compare_with_cross(const bl_task *task, bl_error *error)
{
    const size_t size = task->settings->size;
    const bl_operating_point at = {
        bl_task_get(task, "esn0_db"), bl_task_get(task, "peak_snr_db"),
        .rates = {.cm = bl_task_get(task, "cm"), .bicm = bl_task_get(task, "bicm")}};
    const bl_constellation *cross;
    BL_TRY(bl_usual_cross(bl_bits_for(size), task->curve_arena, &cross, error));
    BL_TRY(bl_rate_task_compare(task, cross, &at, power_limit(task->settings) == BL_POWER_PEAK,
                                error));
    char name[32];
    snprintf(name, sizeof name, "qam%zu", size);
    return bl_task_set_text(task, "baseline", name, error);
}

static bl_status optimize(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const double began = bl_seconds();
    const size_t bits = bl_bits_for(settings->size);
    const bl_optimize_request request = {
        bl_family_options_of(settings, task->loaded->points),
        task->loaded->channel,
        bl_measure_in(settings),
        .limit = power_limit(settings),
        .snr_db = settings->snr.db,
        .rate = bl_rate_task_target(settings, bits),
        .search = {settings->effort, settings->seed, task->machine, task->monitor}};
    bl_optimum best;
    bl_operating_point at;
    BL_TRY(bl_optimize(&request, scratch, &best, error));
    BL_TRY(bl_rate_task_operate(task, best.points, &at, error));
    if (isnan(at.esn0_db))
        return BL_REFUSE(error, "no constellation of this family was found to carry %g bit/symbol",
                         request.rate);
    bl_rate_task_store(task, bits, &at);
    if (!is_set_against_cross(task))
        BL_TRY(bl_rate_task_compare(task, best.start, &at, request.limit == BL_POWER_PEAK, error));
    bl_task_set(task, "seconds", bl_seconds() - began);
    if (best.description[0])
        BL_TRY(bl_task_set_text(task, "parameters", best.description, error));
    return bl_task_set_design(task, best.points,
                              (bl_history){best.history, best.steps, "bit/symbol"}, error);
}

static bl_status run(const bl_task *task, bl_error *error)
{
    if (is_set_against_cross(task) && !*bl_results_text(task->results, task->row, "baseline"))
        BL_TRY(compare_with_cross(task, error));
    return bl_design_task_finish(task, error);
}

const bl_job bl_job_design_for_rate = {prepare, optimize, run};
