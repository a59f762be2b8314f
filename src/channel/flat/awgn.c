#include "channel/channel.h"

#include <math.h>

void bl_awgn_apply(const bl_channel_pass *pass, bl_cells *cells)
{
    bl_add_gaussian_fn *const add_gaussian = BL_KERNEL(bl_add_gaussian, pass->tier);
    add_gaussian(pass->random, BL_STREAM_NOISE, (float)sqrt(cells->n0 / 2), cells->i, cells->q,
                 cells->count);
}

void bl_apply_gains(const bl_channel_pass *pass, bl_cells *cells)
{
    const float *restrict const gain = pass->scratch;
    float *restrict const i = cells->i, *restrict const q = cells->q;
    for (size_t s = 0, count = cells->count; s < count; s++) {
        i[s] *= gain[s];
        q[s] *= gain[s];
    }
    cells->gain_i = cells->gain_q = gain;
    bl_awgn_apply(pass, cells);
}

bl_fading_law bl_awgn_law(const bl_channel_options *options, bl_law_detail detail)
{
    (void)options;
    (void)detail;
    return (bl_fading_law){1, {1}, {1}};
}
