#include "link/transmit.h"

#include "core/bits.h"
#include "link/chain.h"

bl_status bl_transmit(const bl_link *link, bl_simd tier, const uint8_t *payload, size_t size,
                      void (*take)(void *context, const bl_cells *cells), void *context,
                      bl_arena *arena, bl_error *error)
{
    const size_t length = link->payload_bits, frames = 8 * size / length;
    if (frames == 0 || 8 * size - frames * length >= 8)
        return BL_REFUSE(error, "%zu bytes are not whole frames of %zu bits (%g bytes)", size,
                         length, (double)length / 8);
    bl_chain chain;
    uint8_t *bits;
    BL_TRY(bl_chain_create(link, tier, arena, &chain, error));
    BL_NEW(bits, length + 8, arena, error);
    for (size_t start = 0; start < frames * length; start += length) {
        bl_bits_unpack(payload + start / 8, start % 8 + length, bits);
        bl_bits_pack(bits + start % 8, length, chain.packed);
        bl_chain_transmit(&chain);
        take(context, &chain.cells);
    }
    return BL_OK;
}
