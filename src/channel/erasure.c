/* Erased cells: the receiver knows that it has nothing. Time is cut into bursts of equal length,
 * from a random start, and each is erased independently. */
#include "channel/channel.h"

void bl_erase(const bl_channel_pass *pass, bl_cells *cells)
{
    const bl_channel_options *const options = &pass->channel->options;
    const uint32_t length = (uint32_t)options->erasure_burst,
                   below = (uint32_t)(options->erasure * 0x1p32);
    const uint32_t start =
        length > 1 ? (uint32_t)bl_random_offset(pass->random, BL_OFFSET_ERASURE, length) : 0;
    float *const gains = pass->scratch;
    for (size_t s = 0; s < cells->count; s++)
        pass->indices[s] = length > 1 ? (pass->times[s] + start) / length : (uint32_t)s;
    BL_KERNEL(bl_words_at, pass->tier)
    (pass->random, BL_STREAM_ERASURE, pass->indices, pass->indices, cells->count);
    for (size_t s = 0; s < cells->count && !cells->gain_i; s++)
        gains[s] = 1;
    for (size_t s = 0; s < cells->count; s++) {
        const float kept = (float)(pass->indices[s] >= below);
        gains[s] *= kept;
        cells->i[s] *= kept;
        cells->q[s] *= kept;
    }
    cells->gain_i = cells->gain_q = gains;
}

bl_fading_law bl_law_with_erasures(bl_fading_law law, double erasure)
{
    for (size_t n = 0; n < law.count; n++)
        law.weight[n] *= 1 - erasure;
    law.power[law.count] = 0;
    law.weight[law.count++] = erasure;
    return law;
}
