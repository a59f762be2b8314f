/* One step of splitting: from frames that fail at one SNR to frames that fail at a higher one.
 *
 * The share of a population's weight that still fails is the ratio of the two error rates. A few of
 * those survivors then start Markov chains, whose moves (core/moves.h) are accepted if the frame
 * goes on failing. The chains' states are the members of the next population. This is the
 * waste-free form of sequential Monte Carlo. Its steps are fixed beforehand, so it has no bias of
 * its own. But the allowance for frames that fail only at the higher SNR is too small if the chains
 * mix slowly. */
#ifndef BL_RARE_WATERFALL_STEP_H
#define BL_RARE_WATERFALL_STEP_H

#include "rare/waterfall/population.h"

/* Thins the populations, which are at one SNR, and fills them up again. Their old members stay as
 * they are. */
bl_status bl_populations_step(const bl_trial_source *source, bl_population *populations,
                              size_t count, const bl_step *step, bl_arena *arena, bl_error *error);

#endif
