/* Bilinear interpolation. Here the lanes are the bits of one symbol, until they are transposed into
 * planes. */
#include "core/vector.h"
#include "modem/demappers/interpolated.h"

#define GROUP BL_GRID_GROUP
#define EACH_OF_GROUP(n) _Pragma("GCC unroll 8") for (size_t n = 0; n < GROUP; n++)

typedef float llr_group
    __attribute__((vector_size(GROUP * sizeof(float)), aligned(sizeof(float)), may_alias));

/* Where BL_PADDING symbols lie: the node below and to the left, and the way from there to the next.
 */
typedef struct {
    int32_t node[BL_PADDING];
    float across[BL_PADDING], up[BL_PADDING];
} places;

/* A symbol outside the grid counts as on its edge. */
V_INLINE vi32 split(const bl_llr_grid *grid, const float *coordinates, float *fraction)
{
    const float half = (float)(grid->side - 1) / 2;
    const vf32 position = vf32_clip(vf32_load(coordinates) * grid->scale, half - 0x1p-8F) + half;
    const vi32 whole = __builtin_convertvector(position, vi32);
    vf32_store(fraction, position - __builtin_convertvector(whole, vf32));
    return whole;
}

V_INLINE void locate(const bl_llr_grid *grid, const float *i, const float *q, places *out)
{
    for (size_t s = 0; s < BL_PADDING; s += V_FLOATS) {
        const vi32 node = split(grid, i + s, out->across + s) +
                          split(grid, q + s, out->up + s) * (int32_t)grid->side;
        memcpy(out->node + s, &node, sizeof node);
    }
}

/* Exchanges the corner blocks of 4 by 4; interleaving rows twice then transposes each block. */
V_INLINE void transpose(llr_group rows[GROUP])
{
    llr_group halves[GROUP], pairs[GROUP];
    for (size_t r = 0; r < 4; r++) {
        halves[r] = __builtin_shufflevector(rows[r], rows[r + 4], 0, 1, 2, 3, 8, 9, 10, 11);
        halves[r + 4] = __builtin_shufflevector(rows[r], rows[r + 4], 4, 5, 6, 7, 12, 13, 14, 15);
    }
    for (size_t n = 0; n < 4; n++) {
        const size_t r = n + (n & 2);
        pairs[r] = __builtin_shufflevector(halves[r], halves[r + 2], 0, 8, 1, 9, 4, 12, 5, 13);
        pairs[r + 2] =
            __builtin_shufflevector(halves[r], halves[r + 2], 2, 10, 3, 11, 6, 14, 7, 15);
    }
    for (size_t r = 0; r < GROUP; r += 2) {
        rows[r] = __builtin_shufflevector(pairs[r], pairs[r + 1], 0, 8, 1, 9, 4, 12, 5, 13);
        rows[r + 1] = __builtin_shufflevector(pairs[r], pairs[r + 1], 2, 10, 3, 11, 6, 14, 7, 15);
    }
}

V_INLINE void interpolate(const bl_llr_grid *grid, const places *at, size_t group, size_t stride,
                          float *planes)
{
    const size_t right = grid->groups, above = grid->side * right,
                 bits = grid->bits - group * GROUP;
    const llr_group *const nodes = (const llr_group *)grid->nodes + group;
    for (size_t s = 0; s < BL_PADDING; s += GROUP) {
        llr_group llrs[GROUP];
        EACH_OF_GROUP (n) {
            const llr_group *const node = nodes + (size_t)at->node[s + n] * right;
            const llr_group low = node[0] + at->across[s + n] * (node[right] - node[0]);
            const llr_group high =
                node[above] + at->across[s + n] * (node[above + right] - node[above]);
            llrs[n] = low + at->up[s + n] * (high - low);
        }
        transpose(llrs);
        EACH_OF_GROUP (b)
            if (b < bits)
                *(llr_group *)(planes + b * stride + s) = llrs[b];
    }
}

void BL_TIERED(bl_interpolate_llrs)(const bl_llr_grid *grid, const bl_cells *cells, float *planes)
{
    const size_t stride = cells->stride;
    for (size_t s = 0; s < stride; s += BL_PADDING) {
        places at;
        locate(grid, cells->i + s, cells->q + s, &at);
        for (size_t group = 0; group < grid->groups; group++)
            interpolate(grid, &at, group, stride, planes + group * GROUP * stride + s);
    }
}
