#include "sim/jitter.h"

#include "core/decibel.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics.h>

/* The loop's time constant is 1 / (4 B_L T) symbols. */
#define SETTLING_TIME_CONSTANTS 5
enum { FRAMES_PER_REPORT = 16 };

static void summarise(const bl_track *tracks, const bl_loop *loop, double symbols,
                      bl_simulated_jitter *out)
{
    double variances[BL_JITTER_RUNS];
    size_t locked = 0;
    for (size_t run = 0; run < BL_JITTER_RUNS; run++)
        if (tracks[run].largest < M_PI / (double)loop->detector.periods)
            variances[locked++] = tracks[run].squares / symbols;
    const double mean = locked ? gsl_stats_mean(variances, 1, locked) : (double)NAN;
    const double margin = locked > 1 ? gsl_cdf_tdist_Pinv(0.975, (double)locked - 1) *
                                           gsl_stats_sd(variances, 1, locked) / sqrt((double)locked)
                                     : (double)NAN;
    *out = (bl_simulated_jitter){mean, {mean - margin, mean + margin}, BL_JITTER_RUNS - locked};
}

bl_status bl_simulate_jitter(const bl_link *link, const bl_tuning *tuning, uint64_t seed,
                             double snr_db, uint64_t symbols, bl_machine machine,
                             const bl_monitor *monitor, bl_arena *arena, bl_simulated_jitter *out,
                             bl_error *error)
{
    const uint64_t settling =
        1 + (uint64_t)(SETTLING_TIME_CONSTANTS / (4 * link->tuning.loop.bandwidth)) / link->symbols;
    const uint64_t counted = 1 + (symbols - 1) / (BL_JITTER_RUNS * link->symbols),
                   frames = settling + counted;
    bl_chain *chains[BL_JITTER_RUNS];
    bl_track tracks[BL_JITTER_RUNS] = {0};
    for (size_t run = 0; run < BL_JITTER_RUNS; run++) {
        BL_TRY(bl_chain_create(link, machine.tier, arena, &chains[run], error));
        bl_chain_tune(chains[run], tuning);
        bl_chain_observe(chains[run], (bl_observers){.track = &tracks[run]});
    }
    const double began = bl_seconds();
    for (uint64_t first = 0; first < frames; first += FRAMES_PER_REPORT) {
        const uint64_t end = BL_MIN(first + FRAMES_PER_REPORT, frames);
#pragma omp parallel for num_threads((int)machine.threads) schedule(dynamic)
        for (size_t run = 0; run < BL_JITTER_RUNS; run++) {
            for (uint64_t frame = first; frame < end; frame++) {
                if (frame == settling)
                    tracks[run].squares = 0;
                bl_chain_send(
                    chains[run],
                    &(bl_random){seed, bl_point_of(snr_db), .frame = frame * BL_JITTER_RUNS + run},
                    bl_from_db(-snr_db));
            }
        }
        BL_TRY(bl_monitor_report(monitor, "running the loop",
                                 (bl_seconds() - began) * (double)(frames - end) / (double)end,
                                 error));
    }
    summarise(tracks, &tuning->loop, (double)(counted * link->symbols), out);
    return BL_OK;
}
