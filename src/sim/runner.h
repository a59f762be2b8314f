/* Many frames of one link, on several threads.
 *
 * Frames run in batches, and their outcomes are added in frame order up to the frame that meets the
 * stop rule. So the counts do not depend on the threads or on where the batches end. */
#ifndef BL_SIM_RUNNER_H
#define BL_SIM_RUNNER_H

#include "link/chain.h"
#include "sim/counts.h"

typedef struct bl_runner bl_runner;

bl_status bl_runner_create(const bl_link *link, bl_machine machine, bl_arena *arena,
                           bl_runner **out, bl_error *error);

/* Continues `counts` for about a tenth of a second, or until the rule is met.
 *
 * The random numbers depend on the seed and the SNR only, so links that are compared at one SNR
 * meet the same payloads and noise. */
void bl_runner_batch(bl_runner *runner, uint64_t seed, double snr_db, const bl_stop_rule *rule,
                     bl_counts *counts);

#endif
