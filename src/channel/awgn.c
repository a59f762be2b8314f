#include "channel/channel.h"

#include <math.h>

void bl_awgn_apply(const bl_random *random, bl_simd tier, bl_cells *cells)
{
    const float sigma = (float)sqrt(cells->n0 / 2);
    BL_KERNEL(bl_add_gaussian, tier)
    (random, BL_STREAM_NOISE, sigma, cells->i, cells->q, cells->count);
}
