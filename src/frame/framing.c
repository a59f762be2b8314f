#include "frame/framing.h"

#include "frame/cell_interleaver.h"

enum { COLUMNS_PER_BLOCK = 5 };

static size_t units_of(const bl_framing *framing)
{
    return framing->options.ti_blocks ? 1 : framing->options.fec_blocks;
}

static size_t unit_cells(const bl_framing *framing)
{
    return framing->options.fec_blocks * framing->cells / units_of(framing);
}

/* Runs differ by at most one cell, and so do the pieces of a run. */
static bl_status cut_pieces(bl_framing *framing, bl_arena *arena, bl_error *error)
{
    const bl_framing_options *const o = &framing->options;
    const size_t size = unit_cells(framing), gap = o->frame_cells - o->fec_blocks * framing->cells;
    BL_NEW(framing->pieces, o->frames * o->slices + 1, arena, error);
    bl_piece *const pieces = framing->pieces;
    for (size_t run = 0; run < o->frames; run++) {
        const size_t start = run * size / o->frames, length = (run + 1) * size / o->frames - start;
        for (size_t slice = 0; slice < o->slices; slice++)
            pieces[run * o->slices + slice].start = (uint32_t)(start + slice * length / o->slices);
    }
    pieces[o->frames * o->slices].start = (uint32_t)size;
    for (size_t slice = 0, filled = 0; slice < o->slices; slice++) {
        for (size_t run = 0; run < o->frames; run++) {
            bl_piece *const piece = &pieces[run * o->slices + slice];
            piece->position = (uint32_t)(run * o->frame_cells + filled + slice * gap / o->slices);
            filled += units_of(framing) * (piece[1].start - piece->start);
        }
    }
    return BL_OK;
}

static bl_status check(const bl_framing *framing, bl_error *error)
{
    const bl_framing_options *const o = &framing->options;
    if (o->ti_blocks > o->fec_blocks)
        return BL_REFUSE(error, "ti_blocks: more than the %zu fec_blocks that they divide",
                         (size_t)o->fec_blocks);
    if (o->ti_blocks > 1 && o->frames > 1)
        return BL_REFUSE(error, "ti_blocks: as in DVB-T2, a frame interleaver takes at most one");
    if (o->ti_blocks && framing->cells % COLUMNS_PER_BLOCK != 0)
        return BL_REFUSE(
            error, "ti_blocks: the time interleaver needs blocks of a multiple of 5 cells, not %zu",
            framing->cells);
    if (o->frame_cells < o->fec_blocks * framing->cells)
        return BL_REFUSE(error, "frame_cells: the frame's FEC blocks alone take %zu cells",
                         (size_t)o->fec_blocks * framing->cells);
    if (o->frames * o->frame_cells > BL_MAX_FRAMING_SPAN)
        return BL_REFUSE(error, "the interleavers span more than %zu cells", BL_MAX_FRAMING_SPAN);
    if (o->frames * o->slices > unit_cells(framing))
        return BL_REFUSE(error, "slices: %zu cells cannot be cut into %zu pieces",
                         unit_cells(framing), (size_t)(o->frames * o->slices));
    return BL_OK;
}

bl_status bl_framing_create(const bl_framing_options *options, size_t cells,
                            bool has_cell_interleaver, bl_arena *arena, const bl_framing **out,
                            bl_error *error)
{
    bl_framing *framing;
    BL_NEW(framing, 1, arena, error);
    *framing = (bl_framing){*options, .cells = cells};
    bl_framing_options *const o = &framing->options;
    if (o->frame_cells == 0)
        o->frame_cells = o->fec_blocks * cells;
    BL_TRY(check(framing, error));
    const size_t mixed = o->ti_blocks ? bl_round_up(o->fec_blocks, o->ti_blocks) / o->ti_blocks : 1;
    framing->reach = o->frames * o->slices > 1 ? o->frames * o->frame_cells : mixed * cells;
    if (has_cell_interleaver && mixed > 1)
        BL_TRY(bl_cell_shifts(cells, mixed, arena, &framing->shifts, error));
    *out = framing;
    return cut_pieces(framing, arena, error);
}

/* A TI block's cells fill 5 columns for each FEC block, and are read by rows. The shorter TI blocks
 * of a frame come first. */
static void interleave_in_time(const bl_framing *framing, size_t block, uint32_t *positions)
{
    const size_t count = framing->options.ti_blocks, fewest = framing->options.fec_blocks / count;
    const size_t in_shorter = (count - framing->options.fec_blocks % count) * fewest;
    const size_t size = block < in_shorter ? fewest : fewest + 1;
    const size_t rank = (block < in_shorter ? block : block - in_shorter) % size;
    const size_t cells = framing->cells, rows = cells / COLUMNS_PER_BLOCK;
    const size_t first = (block - rank) * cells + rank * COLUMNS_PER_BLOCK;
    size_t cell = framing->shifts ? (cells - framing->shifts[rank]) % cells : 0;
    for (size_t column = 0; column < COLUMNS_PER_BLOCK; column++)
        for (size_t row = 0; row < rows; row++, cell = cell + 1 < cells ? cell + 1 : 0)
            positions[cell] = (uint32_t)(first + row * size * COLUMNS_PER_BLOCK + column);
}

void bl_framing_positions(const bl_framing *framing, uint64_t block, uint32_t *positions)
{
    const bl_framing_options *const o = &framing->options;
    const size_t cells = framing->cells, unit = block % units_of(framing);
    if (o->ti_blocks)
        interleave_in_time(framing, block % o->fec_blocks, positions);
    else
        for (size_t cell = 0; cell < cells; cell++)
            positions[cell] = (uint32_t)cell;
    /* The places in the unit rise, apart from a few steps back to its start. */
    const bl_piece *piece = framing->pieces;
    for (size_t cell = 0; cell < cells; cell++) {
        if (positions[cell] < piece->start)
            piece = framing->pieces;
        while (positions[cell] >= piece[1].start)
            piece++;
        positions[cell] +=
            piece->position - piece->start + (uint32_t)unit * (piece[1].start - piece->start);
    }
}
