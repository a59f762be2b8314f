/* The interpolated demapper. Without fading, a symbol's LLRs depend only on where it arrives. So
 * the exact ones are computed once for each noise level, on a square grid of step sigma / 2, and a
 * symbol takes them from its four neighbours. Its cost then does not depend on the number of
 * points. */
#ifndef BL_MODEM_DEMAPPERS_INTERPOLATED_H
#define BL_MODEM_DEMAPPERS_INTERPOLATED_H

#include "modem/mapper.h"

/* At an SNR that would need more nodes than this on a side, the exact demapper runs instead. */
#define BL_GRID_MAX_SIDE ((size_t)384)

/* A node's LLRs come in groups of this many. */
#define BL_GRID_GROUP ((size_t)8)

/* One thread's. */
typedef struct {
    size_t bits, groups;
    size_t side;  /* 0 if there is no grid for this noise */
    float scale;  /* nodes per unit; the origin is in the middle */
    float *nodes; /* [q][i][group] */
    double n0;
    float *points; /* those that it was computed for */
    float *row;    /* scratch: the i, the q and the planes of one row of nodes */
    float *terms;  /* scratch for enumeration */
} bl_llr_grid;

typedef void bl_interpolate_llrs_fn(const bl_llr_grid *grid, const bl_cells *cells, float *planes);
BL_DECLARE_KERNEL(bl_interpolate_llrs_fn, bl_interpolate_llrs);

#endif
