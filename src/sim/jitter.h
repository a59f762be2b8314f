/* A link's carrier loop, left to run. */
#ifndef BL_SIM_JITTER_H
#define BL_SIM_JITTER_H

#include "core/monitor.h"
#include "link/chain.h"
#include "sim/counts.h"

#define BL_JITTER_RUNS 16

typedef struct {
    double variance; /* the mean square phase error, over the runs that did not slip; NAN if none */
    bl_interval interval;
    size_t slipped_runs; /* whose error passed half the angle between the outer ring's points */
} bl_simulated_jitter;

/* About `symbols` in all, shared among independent runs. Each starts without error and settles
 * first. `link` has no codes. */
bl_status bl_simulate_jitter(const bl_link *link, const bl_tuning *tuning, uint64_t seed,
                             double snr_db, uint64_t symbols, bl_machine machine,
                             const bl_monitor *monitor, bl_arena *arena, bl_simulated_jitter *out,
                             bl_error *error);

#endif
