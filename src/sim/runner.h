/* Many frames of one link, on several threads.
 *
 * Frames run in batches, and their outcomes are added in frame order up to the frame that meets the
 * stop rule. So the counts do not depend on the threads or on where the batches end. */
#ifndef BL_SIM_RUNNER_H
#define BL_SIM_RUNNER_H

#include "link/chain.h"
#include "sim/counts.h"

typedef struct bl_runner bl_runner;

/* The runner goes on using `arena`. */
bl_status bl_runner_create(const bl_link *link, bl_machine machine, bl_arena *arena,
                           bl_runner **out, bl_error *error);

/* Tunes the link for an SNR, unless it is so tuned. `tuning` may be NULL. */
bl_status bl_runner_tune(bl_runner *runner, double snr_db, bl_tuning *tuning, bl_error *error);

/* Continues `counts` for about a tenth of a second, or until the rule is met.
 *
 * The random numbers depend on the seed and the SNR only, so links that are compared at one SNR
 * meet the same payloads and noise. */
bl_status bl_runner_batch(bl_runner *runner, uint64_t seed, double snr_db, const bl_stop_rule *rule,
                          bl_counts *counts, bl_error *error);

#define BL_CRITICAL_REACH_DB 0.4

/* The mean of the SNRs at which `frames` frames start to decode. Each is looked for within
 * BL_CRITICAL_REACH_DB of `near_db`, for which the link is tuned, by scaling its noise. The frames
 * do not depend on `near_db`, and no simulation uses them. */
bl_status bl_runner_critical_snr(bl_runner *runner, uint64_t seed, double near_db, size_t frames,
                                 double *snr_db, bl_error *error);

#endif
