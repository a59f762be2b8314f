#include "channel/erasure.h"

bl_status bl_eraser_create(const bl_channel *channel, bl_arena *arena, bl_eraser *eraser,
                           bl_error *error)
{
    const size_t stride = bl_round_up(channel->use.cells, BL_PADDING);
    eraser->burst = (uint32_t)channel->options.erasure_burst;
    eraser->below = (uint32_t)(channel->options.erasure * 0x1p32);
    BL_NEW(eraser->words, stride, arena, error);
    BL_NEW(eraser->gains, stride, arena, error);
    return BL_OK;
}

void bl_erase(const bl_eraser *eraser, const bl_passage *passage, bl_cells *cells)
{
    const uint32_t length = eraser->burst, below = eraser->below;
    const uint32_t start =
        length > 1 ? (uint32_t)bl_random_offset(passage->random, BL_OFFSET_ERASURE, length) : 0;
    uint32_t *const words = eraser->words;
    for (size_t s = 0; s < cells->count; s++)
        words[s] = length > 1 ? (passage->times[s] + start) / length : (uint32_t)s;
    bl_draw_words_at(passage->random, passage->tier, BL_STREAM_ERASURE, words, words, cells->count);
    for (size_t s = 0; s < cells->count; s++) {
        const float kept = (float)(words[s] >= below);
        eraser->gains[s] = cells->gain_i ? cells->gain_i[s] * kept : kept;
        cells->i[s] *= kept;
        cells->q[s] *= kept;
    }
    cells->gain_i = cells->gain_q = eraser->gains;
}

bl_fading_law bl_law_with_erasures(bl_fading_law law, double erasure)
{
    for (size_t n = 0; n < law.count; n++)
        law.weight[n] *= 1 - erasure;
    law.power[law.count] = 0;
    law.weight[law.count++] = erasure;
    return law;
}
