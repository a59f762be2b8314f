/* Clarke's fading process: complex Gaussian, of unit power, with the autocorrelation J0(2 pi
 * doppler lag).
 *
 * One inverse FFT of noise with that spectrum gives the process on a grid, over several times the
 * span that is needed. Cubics join the grid points. */
#ifndef BL_CHANNEL_FLAT_DOPPLER_H
#define BL_CHANNEL_FLAT_DOPPLER_H

#include "core/fft.h"
#include "core/moves.h"

#define BL_MAX_DOPPLER_GRID ((size_t)1 << 22)

typedef struct {
    size_t size;     /* of the grid */
    double per_cell; /* grid steps */
    size_t highest;  /* bin */
    float *
        amplitudes; /* of each axis of the bins from 0 to the highest, and of their mirror images */
} bl_doppler;

/* `doppler` is in cycles per cell, and `reach` the cells that one realisation must last. */
bl_status bl_doppler_create(double doppler, size_t reach, bl_arena *arena, const bl_doppler **out,
                            bl_error *error);

/* In floats. */
size_t bl_doppler_scratch(const bl_doppler *doppler);

/* One realisation, at `count` times that lie within the reach of each other. */
void bl_doppler_sample(const bl_doppler *doppler, const bl_random *random, bl_simd tier,
                       const uint32_t *times, size_t count, float *scratch, float *re, float *im);

#endif
