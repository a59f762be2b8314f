/* How the passage through most channels ends. */
#ifndef BL_CHANNEL_NOISE_H
#define BL_CHANNEL_NOISE_H

#include "channel/channel.h"

/* Adds white Gaussian noise of variance cells->n0 / 2 on each axis. */
static inline void bl_add_noise(const bl_passage *passage, bl_cells *cells)
{
    bl_draw_add_gaussian(passage->random, passage->tier, BL_STREAM_NOISE,
                         (float)sqrt(cells->n0 / 2), cells->i, cells->q, cells->count);
}

/* Multiplies each cell by its gain, and tells the receiver the gains. */
static inline void bl_apply_gains(const float *restrict gains, bl_cells *cells)
{
    float *restrict const i = cells->i, *restrict const q = cells->q;
    for (size_t s = 0, count = cells->count; s < count; s++) {
        i[s] *= gains[s];
        q[s] *= gains[s];
    }
    cells->gain_i = cells->gain_q = gains;
}

#endif
