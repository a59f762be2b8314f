#include "frame/layout.h"

#include "core/simd.h"
#include "frame/cell_interleaver.h"

const bl_names bl_separation_names = BL_NAME_LIST("dvbt2", "none", "carriers", "row-column");
const bl_names bl_cell_mapping_names = BL_NAME_LIST("delay", "pairs");
const bl_names bl_cell_interleaving_names = BL_NAME_LIST("auto", "off", "on", "before-rotation");

typedef struct {
    size_t cell, part;
} place;

/* Imaginary parts move on by D / 2 cells, cyclically within each period. */
static place delayed(place from, size_t dimensions, size_t period)
{
    const size_t start = from.cell / period * period;
    return (place){start + (from.cell - start + from.part * dimensions / 2) % period, from.part};
}

/* Of each two vectors, the first fills the real parts of D cells and the second the imaginary. */
static place paired(place from, size_t dimensions)
{
    const size_t within = from.cell % dimensions, component = (2 * within + from.part) % dimensions;
    return (place){from.cell - within + component, 2 * within / dimensions};
}

static place mapped(const bl_layout_options *options, size_t dimensions, size_t cells, place from)
{
    const size_t rotated = cells - cells % (dimensions / 2);
    const bool is_row_column = options->separation == BL_SEPARATION_ROW_COLUMN;
    if (options->separation == BL_SEPARATION_NONE || from.cell >= rotated)
        return from;
    if (options->separation == BL_SEPARATION_CARRIERS ||
        (is_row_column && options->mapping == BL_CELL_MAPPING_PAIRS))
        return from.cell < cells - cells % dimensions ? paired(from, dimensions) : from;
    return delayed(from, dimensions,
                   is_row_column && options->delay_period ? options->delay_period : rotated);
}

/* Written by columns into D rows and read by rows. The last column may be short. */
static size_t by_rows(size_t cell, size_t dimensions, size_t cells)
{
    const size_t row = cell % dimensions;
    return row * (cells / dimensions) + BL_MIN(row, cells % dimensions) + cell / dimensions;
}

static bl_status check(const bl_layout_options *options, size_t dimensions, size_t cells,
                       bl_error *error)
{
    const bool is_row_column = options->separation == BL_SEPARATION_ROW_COLUMN;
    const size_t period =
        is_row_column && options->mapping == BL_CELL_MAPPING_DELAY ? options->delay_period : 0;
    if (period && (period % dimensions != 0 || cells % period != 0))
        return BL_REFUSE(
            error, "delay_period: must be a multiple of %zu that divides the block's %zu cells",
            dimensions, cells);
    if (options->interleaving == BL_CELLS_ON &&
        (is_row_column || options->separation == BL_SEPARATION_CARRIERS))
        return BL_REFUSE(error,
                         "cell_interleaver: on would undo this separation; try before-rotation");
    return BL_OK;
}

bl_status bl_layout_create(const bl_layout_options *given, size_t dimensions, size_t cells,
                           bl_arena *arena, const bl_layout **out, bl_error *error)
{
    bl_layout *layout;
    uint32_t *shuffled = NULL;
    BL_NEW(layout, 1, arena, error);
    *layout = (bl_layout){*given, cells, .stride = bl_round_up(cells, BL_PADDING)};
    *out = layout;
    bl_layout_options *const options = &layout->options;
    if (options->interleaving == BL_CELLS_AUTO)
        options->interleaving =
            options->separation == BL_SEPARATION_Q_DELAY ? BL_CELLS_ON : BL_CELLS_OFF;
    BL_TRY(check(options, dimensions, cells, error));
    layout->is_identity =
        options->separation == BL_SEPARATION_NONE && options->interleaving != BL_CELLS_ON;
    BL_NEW(layout->slot, 2 * cells, arena, error);
    if (options->interleaving == BL_CELLS_ON && !options->stops_at_mapper)
        BL_TRY(bl_cell_permutation(cells, arena, &shuffled, error));
    for (size_t n = 0; n < 2 * cells; n++) {
        place to = mapped(options, dimensions, cells, (place){n % cells, n / cells});
        if (options->separation == BL_SEPARATION_ROW_COLUMN && !options->stops_at_mapper)
            to.cell = by_rows(to.cell, dimensions, cells);
        layout->slot[n] =
            (uint32_t)(to.part * layout->stride + (shuffled ? shuffled[to.cell] : to.cell));
    }
    return BL_OK;
}

void bl_layout_spread(const bl_layout *layout, const bl_cells *symbols, const bl_cells *cells)
{
    float *restrict const to = cells->i;
    for (size_t part = 0, count = layout->cells; part < 2; part++) {
        const float *const from = part ? symbols->q : symbols->i;
        const uint32_t *const slot = layout->slot + part * count;
        for (size_t s = 0; s < count; s++)
            to[slot[s]] = from[s];
    }
}

void bl_layout_collect(const bl_layout *layout, const bl_cells *cells, float *gains,
                       bl_cells *symbols)
{
    const size_t count = layout->cells, stride = layout->stride;
    const float *const from = cells->i, *const cell_gains = cells->gain_i;
    for (size_t part = 0; part < 2; part++) {
        float *restrict const to = part ? symbols->q : symbols->i;
        const uint32_t *const slot = layout->slot + part * count;
        for (size_t s = 0; s < count; s++)
            to[s] = from[slot[s]];
        if (cell_gains)
            for (size_t s = 0; s < count; s++)
                gains[part * stride + s] = cell_gains[slot[s] - (slot[s] >= stride) * stride];
    }
    symbols->gain_i = cell_gains ? gains : NULL;
    symbols->gain_q = cell_gains ? gains + stride : NULL;
    symbols->n0 = cells->n0;
}
