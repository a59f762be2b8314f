#include "modem/demappers/interpolated.h"

#include <math.h>
#include <string.h>

/* In units of the noise's deviation on one axis. */
#define STEP 0.5
#define MARGIN 4.0

bl_status bl_llr_grid_create(size_t bits, bl_arena *arena, bl_llr_grid *grid, bl_error *error)
{
    const size_t width = bl_round_up(bits, BL_GRID_GROUP);
    *grid = (bl_llr_grid){bits, width / BL_GRID_GROUP, .n0 = (double)NAN};
    BL_NEW(grid->nodes, BL_GRID_MAX_SIDE * BL_GRID_MAX_SIDE * width, arena, error);
    BL_NEW(grid->points, (size_t)2 << bits, arena, error);
    BL_NEW(grid->row, (2 + bits) * BL_GRID_MAX_SIDE, arena, error);
    return BL_OK;
}

static void fill_nodes(const bl_llr_grid *grid, const bl_mapper *mapper, bl_simd tier,
                       float *scratch)
{
    const size_t side = grid->side, stride = bl_round_up(side, BL_PADDING);
    const bl_cells row = {side, stride, grid->row, grid->row + stride, .n0 = grid->n0};
    float *const planes = grid->row + 2 * stride, *node = grid->nodes;
    for (size_t x = 0; x < stride; x++)
        row.i[x] = ((float)x - (float)(side - 1) / 2) / grid->scale;
    for (size_t y = 0; y < side; y++) {
        for (size_t x = 0; x < stride; x++)
            row.q[x] = row.i[y];
        BL_KERNEL(bl_demap, tier)(mapper, BL_DEMAPPER_EXACT, &row, NULL, scratch, planes);
        for (size_t x = 0; x < side; x++, node += grid->groups * BL_GRID_GROUP)
            for (size_t b = 0; b < grid->bits; b++)
                node[b] = planes[b * stride + x];
    }
}

static void refresh(bl_llr_grid *grid, const bl_mapper *mapper, bl_simd tier, double n0,
                    float *scratch)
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
    fill_nodes(grid, mapper, tier, scratch);
}

void bl_demap_by_grid(bl_llr_grid *grid, const bl_mapper *mapper, bl_simd tier,
                      const bl_cells *cells, float *scratch, float *planes)
{
    refresh(grid, mapper, tier, cells->n0, scratch);
    if (grid->side)
        BL_KERNEL(bl_interpolate_llrs, tier)(grid, cells, planes);
    else
        BL_KERNEL(bl_demap, tier)(mapper, BL_DEMAPPER_EXACT, cells, NULL, scratch, planes);
}
