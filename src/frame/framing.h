/* When each cell of a FEC block is sent: the time interleaver, the frame interleaver and slices.
 *
 * A transmission frame lasts `frame_cells` cells, and `fec_blocks` FEC blocks' worth of them belong
 * to the link. DVB-T2's time interleaver may first mix those blocks into one unit; otherwise each
 * is a unit. A unit is cut into `frames` runs, of which run k waits k frames, and each run into
 * `slices` pieces. A frame's slices are evenly spaced, and slice j holds piece j of all its runs.
 */
#ifndef BL_FRAME_FRAMING_H
#define BL_FRAME_FRAMING_H

#include "core/arena.h"

#include <stdbool.h>
#include <stdint.h>

#define BL_MAX_FRAMING_SPAN ((size_t)1 << 31)

typedef struct {
    uint64_t fec_blocks;
    uint64_t ti_blocks; /* into which they are divided; 0 for no time interleaver */
    uint64_t frames, slices;
    uint64_t frame_cells; /* 0 if the link has the frame to itself */
} bl_framing_options;

/* One block after another. */
#define BL_PLAIN_FRAMING ((bl_framing_options){.fec_blocks = 1, .frames = 1, .slices = 1})

typedef struct {
    uint32_t start;    /* in its unit */
    uint32_t position; /* of that cell, for the frame's first unit */
} bl_piece;

typedef struct {
    bl_framing_options options; /* with frame_cells filled in */
    size_t cells;               /* of a FEC block */
    size_t reach;               /* no block's cells are spread over more */
    uint32_t *shifts;           /* of the cell interleaver, by place in a TI block; or NULL */
    bl_piece *pieces;           /* in order, and one more that starts at the unit's end */
} bl_framing;

bl_status bl_framing_create(const bl_framing_options *options, size_t cells,
                            bool has_cell_interleaver, bl_arena *arena, const bl_framing **out,
                            bl_error *error);

/* The time of each cell of the block with this number, counted in cells from the start of the frame
 * in which the block begins. */
void bl_framing_positions(const bl_framing *framing, uint64_t block, uint32_t *positions);

#endif
