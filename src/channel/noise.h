/* How the passage through most channels ends. */
#ifndef BL_CHANNEL_NOISE_H
#define BL_CHANNEL_NOISE_H

#include "channel/channel.h"

/* A move may set the own SNR of a frame that has at least so many cells. */
#define BL_FEWEST_CELLS_OF_OWN_SNR ((size_t)256)

/* Adds white Gaussian noise of variance cells->n0 / 2 on each axis. */
void bl_add_noise(const bl_passage *passage, bl_cells *cells);

/* The chi-square value that is as likely to be passed as the standard Gaussian z. With the degrees
 * of freedom of that many cells, and |z| up to 7, the two chances agree within 0.3%. */
double bl_chi_square_at(double degrees, double z);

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
