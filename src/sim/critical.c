#include "sim/critical.h"

#include "tuning/meter.h"

#define GAP_TO_CAPACITY_DB 0.6
#define FURTHEST_DB 20

/* The back-off moves in such steps, each of which must gain more than chance could. */
#define BACK_OFF_STEP_DB 0.6
#define WORTHWHILE_DB 0.01

enum { FRAMES_FOR_GUESS = 2, FRAMES_FOR_BACK_OFF = 32 };

bl_status bl_critical_snr_near(const bl_link *link, bl_frame_set frames, double near_db,
                               double *snr_db, bl_error *error)
{
    BL_TRY(bl_monitor_report(frames.monitor, "finding where the code starts to work", (double)NAN,
                             error));
    BL_SCRATCH scratch = {0};
    bl_runner *runner;
    BL_TRY(bl_runner_create(link, frames.machine, &scratch, &runner, error));
    return bl_runner_critical_snr(runner, frames.seed, near_db, frames.frames, snr_db, error);
}

bl_status bl_critical_snr(const bl_link *link, bl_frame_set frames, double *snr_db, bl_error *error)
{
    if (isnan(*snr_db))
        return BL_OK;
    for (int step = 0; step < (int)(FURTHEST_DB / BL_CRITICAL_REACH_DB); step++) {
        const double near_db = *snr_db;
        BL_TRY(bl_critical_snr_near(link, frames, near_db, snr_db, error));
        if (fabs(*snr_db - near_db) < BL_CRITICAL_REACH_DB / 2)
            return BL_OK;
    }
    *snr_db = (double)NAN;
    return BL_OK;
}

bl_status bl_critical_snr_guess(const bl_link *link, bl_simd tier, const bl_monitor *monitor,
                                double *snr_db, double *ibo_db, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_meter *meter;
    bl_tuning tuning = bl_plain_tuning(link);
    BL_TRY(bl_meter_create(link, tier, monitor, &scratch, &meter, error));
    BL_TRY(bl_meter_snr_for_rate(meter, bl_link_needed_rate(link), FRAMES_FOR_GUESS, 0.1, snr_db,
                                 error));
    *snr_db += GAP_TO_CAPACITY_DB;
    if (!isnan(*snr_db))
        BL_TRY(bl_meter_tune(meter, *snr_db, &scratch, &tuning, error));
    *ibo_db = tuning.ibo_db;
    return BL_OK;
}

/* Steps the link's back-off for as long as that lowers *best_db. */
static bl_status move_back_off(bl_link *link, bl_frame_set frames, double step_db, double *best_db,
                               bl_error *error)
{
    for (;;) {
        bl_link trial = *link;
        double snr_db;
        trial.tuning.ibo_db =
            fmax(BL_LEAST_IBO_DB,
                 fmin(BL_MOST_IBO_DB, round(100 * (link->tuning.ibo_db + step_db)) / 100));
        BL_TRY(bl_critical_snr_near(&trial, frames, *best_db, &snr_db, error));
        if (!(snr_db < *best_db - WORTHWHILE_DB))
            return BL_OK;
        *link = trial;
        *best_db = snr_db;
    }
}

bl_status bl_settle_back_off(const bl_link **link, bl_machine machine, const bl_monitor *monitor,
                             bl_arena *arena, bl_error *error)
{
    if (!(*link)->codec->is_coded || !(*link)->channel->properties.has_amplifier ||
        !isnan((*link)->tuning.ibo_db))
        return BL_OK;
    const bl_frame_set frames = {machine, .frames = FRAMES_FOR_BACK_OFF, .monitor = monitor};
    bl_link *trial;
    BL_NEW(trial, 1, arena, error);
    *trial = **link;
    double *const ibo_db = &trial->tuning.ibo_db, best_db;
    BL_TRY(bl_critical_snr_guess(*link, machine.tier, monitor, &best_db, ibo_db, error));
    BL_TRY(bl_critical_snr(trial, frames, &best_db, error));
    if (isnan(best_db))
        return BL_OK;

    const double first_ibo_db = *ibo_db;
    BL_TRY(move_back_off(trial, frames, BACK_OFF_STEP_DB, &best_db, error));
    if (*ibo_db == first_ibo_db)
        BL_TRY(move_back_off(trial, frames, -BACK_OFF_STEP_DB, &best_db, error));
    *link = trial;
    return BL_OK;
}
