/* optimize: the best constellation of a family. */
#include "optimizer/optimize.h"
#include "study/coded_task.h"
#include "study/rate_task.h"

static const bl_column_spec columns[] = {

    BL_RATE("start_bicm", IN_DATA),
    BL_RATE("start_cm", IN_DATA),
    BL_DECIBELS("gain_db", ALWAYS),
    BL_REAL("seconds", "s", ALWAYS),
};

static bl_status prepare(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;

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
    if (!isnan(settings->reference_bicm))
        BL_TRY(bl_task_add_columns(task, &(bl_column_spec)BL_RATE("over_reference", ALWAYS), 1,
                                   error));
    return shape.family->describe
               ? bl_task_add_columns(task, &(bl_column_spec)BL_WORDS("parameters", ALWAYS), 1,
                                     error)
               : BL_OK;
}

/* How much more SNR the start needs for the rate that the result has. */
static bl_status compare_with_start(const bl_task *task, const bl_optimize_request *request,
                                    const bl_constellation *start, const bl_operating_point *result,
                                    bl_error *error)
{
    const bool is_peak = request->limit == BL_POWER_PEAK;
    bl_settings settings = *task->settings;
    bl_task other = *task;
    bl_operating_point at;
    other.settings = &settings;
    settings.rate = settings.efficiency = (double)NAN;
    settings.esn0 = is_peak ? (double)NAN : result->esn0_db;
    settings.peak_snr = is_peak ? result->peak_snr_db : (double)NAN;
    BL_TRY(bl_rate_task_operate(&other, start, &at, error));
    bl_task_set(task, "start_bicm", at.rates.bicm);
    bl_task_set(task, "start_cm", at.rates.cm);

    settings.esn0 = settings.peak_snr = (double)NAN;
    settings.efficiency = bl_rate_of(&result->rates, request->measure);
    if (settings.efficiency > BL_HIGHEST_RATE * (double)start->bits)
        return BL_OK;
    BL_TRY(bl_rate_task_operate(&other, start, &at, error));
    bl_task_set(task, "gain_db",
                is_peak ? at.peak_snr_db - result->peak_snr_db : at.esn0_db - result->esn0_db);
    return BL_OK;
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
        .limit = !isnan(settings->peak_snr) ? BL_POWER_PEAK
                 : !isnan(settings->esn0)   ? BL_POWER_MEAN
                                            : settings->power,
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
    BL_TRY(compare_with_start(task, &request, best.start, &at, error));
    bl_task_set(task, "seconds", bl_seconds() - began);
    if (best.description[0])
        BL_TRY(bl_task_set_text(task, "parameters", best.description, error));
    return bl_task_set_design(task, best.points,
                              (bl_history){best.history, best.steps, "bit/symbol"}, error);
}

static bl_status run(const bl_task *task, bl_error *error)
{
    if (task->settings->objective == BL_OBJECTIVE_THRESHOLD)
        return bl_task_compute_once(task, bl_coded_task_compute, error);
    BL_TRY(bl_task_compute_once(task, optimize, error));
    bl_task_set(task, "reference_bicm", task->settings->reference_bicm);
    if (bl_results_column(task->results, "over_reference"))
        bl_task_set(task, "over_reference",
                    bl_task_get(task, "bicm") - task->settings->reference_bicm);
    return BL_OK;
}

const bl_job bl_job_optimize = {prepare, run};
