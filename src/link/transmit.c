#include "link/transmit.h"

#include "core/bits.h"
#include "link/chain.h"

#include <string.h>

/* Passes on the oldest of the frames that the interleaver spans, and makes room for a new one. */
static void shift_out(const bl_cells *frames, void (*take)(void *context, const bl_cells *cells),
                      void *context)
{
    take(context, frames);
    for (float *part = frames->i; part <= frames->q; part += frames->stride) {
        memmove(part, part + frames->count, (frames->stride - frames->count) * sizeof *part);
        memset(part + frames->stride - frames->count, 0, frames->count * sizeof *part);
    }
}

bl_status bl_transmit(const bl_link *link, bl_simd tier, const uint8_t *payload, size_t size,
                      void (*take)(void *context, const bl_cells *cells), void *context,
                      bl_arena *arena, bl_error *error)
{
    const bl_framing_options *const framing = &link->framing->options;
    const size_t length = link->payload_bits, per_frame = length * framing->fec_blocks,
                 blocks = 8 * size / per_frame * framing->fec_blocks;
    if (blocks == 0 || 8 * size - blocks * length >= 8)
        return BL_REFUSE(error, "%zu bytes are not whole frames of %zu bits (%g bytes)", size,
                         per_frame, (double)per_frame / 8);
    bl_cells frames = {framing->frame_cells, .stride = framing->frames * framing->frame_cells};
    if (frames.stride > BL_MAX_TRANSMITTED_SPAN)
        return BL_REFUSE(error, "the interleavers span more than %zu cells",
                         BL_MAX_TRANSMITTED_SPAN);
    bl_chain *chain;
    uint8_t *bits;
    uint32_t *times;
    BL_TRY(bl_transmitter_create(link, tier, arena, &chain, error));
    BL_NEW(bits, length + 8, arena, error);
    BL_NEW(times, link->symbols, arena, error);
    BL_NEW(frames.i, 2 * frames.stride, arena, error);
    frames.q = frames.i + frames.stride;
    for (size_t block = 0, start = 0; block < blocks; block++, start += length) {
        bl_bits_unpack(payload + start / 8, start % 8 + length, bits);
        bl_chain_transmit(chain, bits + start % 8);
        bl_framing_positions(link->framing, block, times);
        const bl_cells *const cells = bl_chain_view(chain).cells;
        for (size_t s = 0; s < link->symbols; s++) {
            frames.i[times[s]] = cells->i[s];
            frames.q[times[s]] = cells->q[s];
        }
        if ((block + 1) % framing->fec_blocks == 0)
            shift_out(&frames, take, context);
    }
    for (size_t waiting = 1; waiting < framing->frames; waiting++)
        shift_out(&frames, take, context);
    return BL_OK;
}
