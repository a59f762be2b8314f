/* On the way up, a frame fails if it does so without a retry that is unlikely to help, which takes
 * many times as long. Those retries are made up for at each SNR that is reported. */
#ifndef BL_RARE_WATERFALL_RETRIES_H
#define BL_RARE_WATERFALL_RETRIES_H

#include "rare/waterfall/population.h"

/* Runs a sample of the retries, and keeps the members that fail in the end. */
bl_status bl_populations_confirm(const bl_trial_source *source, bl_population *populations,
                                 size_t count, bl_arena *arena, bl_error *error);

#endif
