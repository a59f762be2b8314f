#include "modem/demappers/interpolated.h"

#include "modem/demappers/enumeration.h"

#include <math.h>
#include <string.h>

/* In units of the noise's deviation on one axis. */
#define STEP 0.5
#define MARGIN 4.0

static const char *objection(const bl_modem *modem)
{
    if (modem->rotation || modem->options.has_gains)
        return "demapper: interpolated takes no rotation, fading, erasures or OFDM";
    return NULL;
}

/* Up to 8 points, and on separate axes, enumeration is as quick as the grid. */
static bool is_preferred(const bl_modem *modem)
{
    const bl_constellation *const points = modem->options.points;
    return !objection(modem) && modem->options.is_read_coarsely && points->size > 8 &&
           !points->is_separable;
}

static bl_status create_workspace(const bl_modem *modem, bl_arena *arena, void **workspace,
                                  bl_error *error)
{
    const size_t bits = modem->options.points->bits, width = bl_round_up(bits, BL_GRID_GROUP);
    bl_llr_grid *grid;
    BL_NEW(grid, 1, arena, error);
    *grid = (bl_llr_grid){bits, width / BL_GRID_GROUP, .n0 = (double)NAN};
    BL_NEW(grid->nodes, BL_GRID_MAX_SIDE * BL_GRID_MAX_SIDE * width, arena, error);
    BL_NEW(grid->points, (size_t)2 << bits, arena, error);
    BL_NEW(grid->row, (2 + bits) * BL_GRID_MAX_SIDE, arena, error);
    BL_NEW(grid->terms, bl_symbol_scratch(modem->options.points), arena, error);
    *workspace = grid;
    return BL_OK;
}

static void fill_nodes(const bl_llr_grid *grid, const bl_mapper *mapper, bl_simd tier)
{
    const size_t side = grid->side, stride = bl_round_up(side, BL_PADDING);
    const bl_cells row = {side, stride, grid->row, grid->row + stride, .n0 = grid->n0};
    float *const planes = grid->row + 2 * stride, *node = grid->nodes;
    bl_enumerate_symbols_fn *const enumerate = BL_KERNEL(bl_enumerate_symbols, tier);
    for (size_t x = 0; x < stride; x++)
        row.i[x] = ((float)x - (float)(side - 1) / 2) / grid->scale;
    for (size_t y = 0; y < side; y++) {
        for (size_t x = 0; x < stride; x++)
            row.q[x] = row.i[y];
        enumerate(mapper, BL_SUM_OF_TERMS, &row, NULL, grid->terms, planes);
        for (size_t x = 0; x < side; x++, node += grid->groups * BL_GRID_GROUP)
            for (size_t b = 0; b < grid->bits; b++)
                node[b] = planes[b * stride + x];
    }
}

/* Computes the grid, unless it is for this noise and these points already. */
static void refresh(bl_llr_grid *grid, const bl_mapper *mapper, bl_simd tier, double n0)
{
    const size_t size = (size_t)1 << grid->bits, bytes = size * sizeof(float);
    if (n0 == grid->n0 && memcmp(grid->points, mapper->i, bytes) == 0 &&
        memcmp(grid->points + size, mapper->q, bytes) == 0)
        return;
    grid->n0 = n0;
    memcpy(grid->points, mapper->i, bytes);
    memcpy(grid->points + size, mapper->q, bytes);
    const double sigma = sqrt(n0 / 2);
    double reach = 0;
    for (size_t k = 0; k < 2 * size; k++)
        reach = BL_MAX(reach, fabs((double)grid->points[k]));
    const double side = 1 + 2 * ceil((reach / sigma + MARGIN) / STEP);
    grid->side = side <= (double)BL_GRID_MAX_SIDE ? (size_t)side : 0;
    grid->scale = (float)(1 / (STEP * sigma));
    fill_nodes(grid, mapper, tier);
}

/* The grid knows no priors, so the later rounds of iterative demapping enumerate. */
static void demap(const bl_modem *modem, void *workspace, const bl_reception *reception,
                  float *llr_planes)
{
    bl_llr_grid *const grid = workspace;
    if (!reception->priors)
        refresh(grid, reception->expected, reception->tier, reception->symbols->n0);
    if (!reception->priors && grid->side)
        BL_KERNEL(bl_interpolate_llrs, reception->tier)(grid, reception->symbols, llr_planes);
    else
        bl_enumerate(modem, BL_SUM_OF_TERMS, grid->terms, reception, llr_planes);
}

const bl_demapper bl_demapper_interpolated = {
    .is_preferred = is_preferred,
    .objection = objection,
    .create_workspace = create_workspace,
    .demap = demap,
    .is_shortcut = true,
};
