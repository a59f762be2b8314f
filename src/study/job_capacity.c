/* capacity: what a constellation carries at an SNR, or the SNR that it needs for a rate. */
#include "link/meter.h"
#include "study/link_task.h"
#include "study/rate_task.h"
#include "theory/shannon.h"

/* Four million symbols: about 0.001 bit. */
enum { MEASURED_FRAMES = 256 };

static bl_status prepare(const bl_task *task, bl_error *error)
{
    static const bl_column_spec measured[] = {BL_DECIBELS("csat_n_db", ALWAYS),
                                              BL_RATE("bicm_margin", ALWAYS)};
    bl_settings *const settings = task->settings;
    BL_TRY(bl_task_load_constellation(task, &settings->link.points, error));
    if (!settings->link.points)
        return BL_REFUSE(error, "capacity needs a constellation");
    if (settings->objective == BL_OBJECTIVE_THRESHOLD ||
        (settings->objective == BL_OBJECTIVE_CM && bl_has_amplifier(settings)))
        return BL_REFUSE(error,
                         "objective: capacity takes bicm, or cm on a channel without an amplifier");
    if (bl_has_amplifier(settings))
        BL_TRY(bl_task_add_columns(task, measured, 1, error));
    BL_TRY(bl_rate_task_prepare(task, settings->link.points->bits, error));
    if (bl_has_amplifier(settings))
        BL_TRY(bl_task_add_columns(task, measured, BL_COUNT(measured), error));
    return bl_channel_task_prepare(task, error);
}

/* An amplifier's distortion has no formula, so the rate is measured with the link's own receiver.
 */
static bl_status measure(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const size_t bits = settings->link.points->bits;
    const bl_link *link;
    bl_meter *meter;
    bl_tuning tuning;
    double snr_db = settings->csat_n;
    BL_TRY(bl_link_create(task->catalogue, &settings->link, scratch, &link, error));
    BL_TRY(bl_meter_create(link, task->machine.tier, scratch, &meter, error));
    if (isnan(snr_db))
        BL_TRY(bl_meter_snr_for_rate(meter, bl_rate_task_target(settings, bits), MEASURED_FRAMES,
                                     1e-3, &snr_db, error));
    if (isnan(snr_db))
        return BL_OK;
    BL_TRY(bl_meter_tune(meter, snr_db, scratch, &tuning, error));
    const bl_measured_rate measured = bl_meter_rate(meter, &tuning, snr_db, MEASURED_FRAMES);
    bl_task_set(task, "csat_n_db", snr_db);
    bl_task_set(task, "esn0_db", bl_tuned_esn0_db(&tuning, snr_db));
    bl_task_set(task, "bicm_margin", measured.margin);
    bl_task_set(task, "shannon", bl_shannon_rate(snr_db));
    bl_task_set(task, "gap_db", snr_db - bl_shannon_esn0_db(measured.rates.bicm));
    bl_rate_task_store_bicm(task, bits, &measured.rates);
    bl_task_set_back_off(task, &tuning);
    return BL_OK;
}

static bl_status compute(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const bl_constellation *const points = task->settings->link.points;
    if (bl_has_amplifier(task->settings))
        return measure(task, scratch, error);
    bl_operating_point at;
    BL_TRY(bl_rate_task_operate(task, points, &at, error));
    bl_rate_task_store(task, points->bits, &at);
    return BL_OK;
}

static bl_status run(const bl_task *task, bl_error *error)
{
    return bl_task_compute_once(task, compute, error);
}

const bl_job bl_job_capacity = {prepare, run};
