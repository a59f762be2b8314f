/* DVB-T2's pseudo-random cell interleaver, for blocks of any size. */
#ifndef BL_FRAME_CELL_INTERLEAVER_H
#define BL_FRAME_CELL_INTERLEAVER_H

#include "core/arena.h"

#include <stdint.h>

#define BL_MAX_INTERLEAVED_CELLS ((size_t)1 << 20)

/* Cell s moves to (*to)[s]. */
bl_status bl_cell_permutation(size_t cells, bl_arena *arena, uint32_t **to, bl_error *error);

/* In block r of a time interleaver it then moves (*shifts)[r] further, cyclically. */
bl_status bl_cell_shifts(size_t cells, size_t blocks, bl_arena *arena, uint32_t **shifts,
                         bl_error *error);

#endif
