#include "channel/channel.h"

#include <math.h>

void bl_awgn_apply(const bl_channel_pass *pass, bl_cells *cells)
{
    bl_add_gaussian_fn *const add_gaussian = BL_KERNEL(bl_add_gaussian, pass->tier);
    add_gaussian(pass->random, BL_STREAM_NOISE, (float)sqrt(cells->n0 / 2), cells->i, cells->q,
                 cells->count);
}

bl_fading_law bl_awgn_law(const bl_channel_options *options, bl_law_detail detail)
{
    (void)options;
    (void)detail;
    return (bl_fading_law){1, {1}, {1}};
}
