/* optimize: the best constellation of a family. */
#include "optimizer/optimize.h"
#include "points/cross.h"
#include "study/jobs/design_for_code.h"
#include "study/jobs/design_rotation.h"
#include "study/jobs/link_task.h"
#include "study/jobs/rate_task.h"

#include <stdio.h>

static const bl_column_spec columns[] = {BL_DESIGN_COLUMNS};

static bool is_rotation(const bl_task *task)
{
    return bl_family_of(&task->settings->family) == &bl_family_rotation;
}

/* The search starts an odd number of bits from a rectangle, but from 32 points up nobody sends one.
 * The gain is then over the usual cross. */
static bool is_set_against_cross(const bl_task *task)
{
    const bl_family_options *const family = &task->settings->family;
    const size_t bits = bl_bits_for(family->size);
    return !is_rotation(task) && !family->start && !family->rings && bits >= 5 && bits % 2 == 1;
}

/* Names what the gain is over. A cross is named by compare_with_cross. */
static bl_status name_baseline(const bl_task *task, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const bl_family_options *const family = &settings->family;
    BL_TRY(bl_task_add_columns(task, &(bl_column_spec)BL_WORDS("baseline", ALWAYS), 1, error));
    if (is_set_against_cross(task))
        return BL_OK;
    bl_arena *const arena = task->curve_arena;
    const char *name;
    if (is_rotation(task))
        BL_TRY(bl_arena_format(arena, &name, error, "%s unrotated", settings->link.constellation));
    else if (family->start)
        name = settings->link.constellation;
    else if (family->rings)
        BL_TRY(bl_arena_format(arena, &name, error, "rings %s", family->rings));
    else if (family->size == 2)
        name = "bpsk";
    else if (family->size == 8)
        name = "4 by 2 rectangle";
    else
        BL_TRY(bl_arena_format(arena, &name, error, "qam%zu", (size_t)family->size));
    if (family->ratios && bl_family_of(family) == &bl_family_apsk)
        BL_TRY(bl_arena_format(arena, &name, error, "%s with ratios %s", name, family->ratios));
    return bl_task_set_text(task, "baseline", name, error);
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;

    if (is_rotation(task)) {
        BL_TRY(bl_rotation_design_prepare(task, error));
        return name_baseline(task, error);
    }
    if (settings->objective == BL_OBJECTIVE_THRESHOLD)
        return bl_coded_task_prepare(task, error);
    if (bl_has_amplifier(settings))
        return BL_REFUSE(error, "channel: with an amplifier the objective is threshold; for bicm "
                                "or cm try a peak_snr on awgn");
    bl_shape shape;
    BL_TRY(bl_task_load_constellation(task, &settings->family.start, error));
    BL_TRY(bl_shape_create(bl_family_of(&settings->family), &settings->family, task->curve_arena,
                           &shape, error));
    const size_t bits = shape.is_axis ? 2 * shape.bits : shape.bits;
    settings->family.size = (size_t)1 << bits;
    if (bl_family_of(&settings->family) == &bl_family_labels &&
        settings->objective == BL_OBJECTIVE_CM)
        return BL_REFUSE(error, "objective: labels do not change the CM capacity");
    BL_TRY(bl_rate_task_prepare(task, bits, error));
    BL_TRY(bl_task_add_columns(task, columns, BL_COUNT(columns), error));
    BL_TRY(name_baseline(task, error));
    if (!isnan(settings->reference_bicm))
        BL_TRY(bl_task_add_columns(task, &(bl_column_spec)BL_RATE("over_reference", ALWAYS), 1,
                                   error));
    return shape.family->describe
               ? bl_task_add_columns(task, &(bl_column_spec)BL_WORDS("parameters", ALWAYS), 1,
                                     error)
               : BL_OK;
}

static bl_power_limit power_limit(const bl_settings *settings)
{
    return !isnan(settings->peak_snr) ? BL_POWER_PEAK
           : !isnan(settings->esn0)   ? BL_POWER_MEAN
                                      : settings->power;
}

/* Works from the row alone, so that it also serves a stored row that names no baseline. */
static bl_status compare_with_cross(const bl_task *task, bl_error *error)
{
    const size_t size = task->settings->family.size;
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
    const size_t bits = bl_bits_for(settings->family.size);
    const bl_optimize_request request = {
        settings->family,
        settings->link.channel,
        bl_measure_in(settings),
        .limit = power_limit(settings),
        .snr_db = isnan(settings->esn0) ? settings->peak_snr : settings->esn0,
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
    if (task->settings->objective == BL_OBJECTIVE_THRESHOLD)
        return bl_task_extras(task)->has_result && bl_threshold_task_asks_for_more(task)
                   ? bl_coded_task_compute(task, task->curve_arena, error)
                   : bl_task_compute_once(task, bl_coded_task_compute, error);
    BL_TRY(bl_task_compute_once(task, is_rotation(task) ? bl_rotation_design_compute : optimize,
                                error));
    if (is_set_against_cross(task) && !*bl_results_text(task->results, task->row, "baseline"))
        BL_TRY(compare_with_cross(task, error));
    bl_packet_reset(&task->monitor->journal->entries, 0); /* nothing can be added to this search */
    bl_task_set(task, "reference_bicm", task->settings->reference_bicm);
    if (bl_results_column(task->results, "over_reference"))
        bl_task_set(task, "over_reference",
                    bl_task_get(task, "bicm") - task->settings->reference_bicm);
    return BL_OK;
}

const bl_job bl_job_optimize = {prepare, run};
