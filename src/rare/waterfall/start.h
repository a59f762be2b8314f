/* Where a ladder starts: its first SNR, and the plain frames that fail there. */
#ifndef BL_RARE_WATERFALL_START_H
#define BL_RARE_WATERFALL_START_H

#include "rare/waterfall/population.h"

/* Rungs lie on a grid, within the SNRs that a user can ask for. */
#define BL_LADDER_GRID_DB 0.001
#define BL_LADDER_LOWEST_DB (-100.0)
#define BL_LADDER_HIGHEST_DB 300.0

double bl_on_ladder_grid(double snr_db);

/* An SNR at which FER is about 0.4. */
bl_status bl_find_waterfall(const bl_trial_source *source, double *snr_db, bl_error *error);

/* Fills populations, of which `replica` and `snr_db` are set, with plain frames that fail. */
bl_status bl_populations_start(const bl_trial_source *source, bl_population *populations,
                               size_t count, bl_arena *arena, bl_error *error);

/* The same for one population, of which `trapped_bits` is set too, with those of so many plain
 * frames that are trapped. */
bl_status bl_population_trap(const bl_trial_source *source, size_t frames,
                             bl_population *population, bl_arena *arena, bl_error *error);

/* The same with as many frames as it takes to trap a dozen, up to `most_frames`. */
bl_status bl_population_seek_traps(const bl_trial_source *source, size_t most_frames,
                                   bl_population *population, bl_arena *arena, bl_error *error);

#endif
