#include "frame/cell_interleaver.h"

#include "points/constellation.h"

enum { NARROWEST = 11 };

static size_t address_bits(size_t cells)
{
    return BL_MAX(bl_bits_for(cells), (size_t)NARROWEST);
}

/* A shift register gives all but the top bit of each address, and that bit alternates. */
bl_status bl_cell_permutation(size_t cells, bl_arena *arena, uint32_t **to, bl_error *error)
{
    /* By address width: the standard's up to 15 bits, then other primitive polynomials. */
    static const uint32_t taps[] = {0x9, 0x5, 0x53, 0xa33, 0x1007, 0x3, 0x2d, 0x9, 0x81, 0x27};
    const size_t bits = address_bits(cells);
    BL_NEW(*to, cells, arena, error);
    uint32_t state = 0;
    for (size_t step = 0, kept = 0; kept < cells; step++) {
        const uint32_t feedback = (uint32_t)__builtin_parity(state & taps[bits - NARROWEST]);
        state = step == 2 ? 1 : state >> 1 | feedback << (bits - 2);
        const uint32_t address = state | (uint32_t)(step % 2) << (bits - 1);
        if (address < cells)
            (*to)[kept++] = address;
    }
    return BL_OK;
}

/* Counting with the bits reversed. */
bl_status bl_cell_shifts(size_t cells, size_t blocks, bl_arena *arena, uint32_t **shifts,
                         bl_error *error)
{
    const size_t bits = address_bits(cells);
    BL_NEW(*shifts, blocks, arena, error);
    for (size_t count = 0, kept = 0; kept < blocks; count++) {
        size_t reversed = 0;
        for (size_t b = 0; b < bits; b++)
            reversed = reversed << 1 | (count >> b & 1);
        if (reversed < cells)
            (*shifts)[kept++] = (uint32_t)reversed;
    }
    return BL_OK;
}
