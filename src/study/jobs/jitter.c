/* jitter: the phase error of a carrier loop, computed and, on request, simulated. */
#include "sim/jitter.h"
#include "core/decibel.h"
#include "study/jobs/job.h"
#include "tuning/meter.h"

#define HIGHEST_SNR_DB 80
#define LARGEST_VARIANCE 1.0 /* rad^2; linear theory has long failed by then */

static const bl_column_spec columns[] = {
    BL_DECIBELS("esn0_db", ALWAYS),
    BL_DECIBELS("peak_snr_db", ALWAYS),
    BL_REAL("variance_rad2", "rad^2", ALWAYS),
    BL_REAL("rms_deg", "degree", ALWAYS),
    BL_REAL("information", "1/rad^2", ALWAYS),
    BL_REAL("known_symbols_rad2", "rad^2", IN_DATA),
};

static const bl_column_spec simulated_columns[] = {
    BL_REAL("simulated_rad2", "rad^2", ALWAYS),
    BL_REAL("simulated_low", "rad^2", ALWAYS),
    BL_REAL("simulated_high", "rad^2", ALWAYS),
    BL_WHOLE("slipped_runs", "run", ALWAYS),
};

static bl_status prepare(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;
    BL_TRY(bl_task_add_columns(task, columns, BL_COUNT(columns), error));
    BL_TRY(bl_task_load_constellation(task, error));
    if (!task->loaded->points)
        return BL_REFUSE(error, "jitter needs a constellation");
    if (task->loaded->points->size > BL_MAX_UNSEPARABLE_POINTS)
        return BL_REFUSE(error, "constellation: jitter takes up to %zu points",
                         BL_MAX_UNSEPARABLE_POINTS);
    const double esn0_db = bl_channel_snr_db(settings->snr, task->loaded->points, 0);
    if (!(esn0_db >= -30 && esn0_db <= HIGHEST_SNR_DB))
        return BL_REFUSE(error, "jitter needs an esn0 or a peak_snr, from -30 to %d dB",
                         HIGHEST_SNR_DB);
    bl_task_set(task, "esn0_db", esn0_db);
    bl_task_set(task, "peak_snr_db", bl_peak_snr_db(settings->snr, task->loaded->points, esn0_db));
    settings->link.tuning.loop.is_on = true;
    BL_TRY(bl_loop_check(&settings->link.tuning.loop, task->loaded->points, error));
    return bl_task_add_columns(task, simulated_columns,
                               settings->loop_symbols ? BL_COUNT(simulated_columns) : 0, error);
}

static bl_status compute(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const bl_loop_options *const loop = &settings->link.tuning.loop;
    const double esn0_db = bl_task_get(task, "esn0_db"), n0 = bl_from_db(-esn0_db);
    const bl_link *link;
    BL_TRY(bl_task_create_link(task, scratch, &link, error));
    BL_TRY(bl_link_without_codes(link, BL_METER_SYMBOLS, scratch, &link, error));
    bl_tuning tuning = bl_plain_tuning(link);
    bl_tune_loop(loop, n0, task->machine.tier, &tuning);
    const bool locks = tuning.loop.variance < LARGEST_VARIANCE;
    if (locks) {
        bl_task_set(task, "variance_rad2", tuning.loop.variance);
        bl_task_set(task, "rms_deg", sqrt(tuning.loop.variance) * 180 / M_PI);
    }
    if (locks || loop->detector == BL_DETECTOR_OPTIMAL)
        bl_task_set(task, "information", tuning.loop.information);
    BL_TRY(bl_task_warn(task, locks ? "" : "the loop cannot lock at this SNR", error));
    bl_task_set(task, "known_symbols_rad2", loop->bandwidth * n0);
    if (settings->loop_symbols) {
        bl_simulated_jitter found;
        BL_TRY(bl_simulate_jitter(link, &tuning, settings->seed, esn0_db, settings->loop_symbols,
                                  task->machine, task->monitor, scratch, &found, error));
        bl_task_set(task, "simulated_rad2", found.variance);
        bl_task_set(task, "simulated_low", found.interval.low);
        bl_task_set(task, "simulated_high", found.interval.high);
        bl_task_set(task, "slipped_runs", (double)found.slipped_runs);
    }
    return BL_OK;
}

const bl_job bl_job_jitter = {prepare, .compute = compute};
