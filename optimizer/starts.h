/* Gray-labelled patterns to start from, and steps between basins, for families whose parameters are
 * the points themselves: x[2 k] and x[2 k + 1]. */
#ifndef BL_OPTIMIZER_STARTS_H
#define BL_OPTIMIZER_STARTS_H

#include "core/rng.h"

size_t bl_pattern_count(void);

/* 2^bits points in the first quadrant. Pattern 0 is uniform QAM. */
void bl_pattern_quadrant(size_t pattern, size_t bits, double *x);

/* A random point near point k of `size`, and not k itself. `i` and `q` are `stride` apart. */
size_t bl_random_neighbour(const double *i, const double *q, size_t stride, size_t size, size_t k,
                           bl_rng *rng);

/* `spacing` is the distance over which points feel each other. */
void bl_mutate_points(size_t bits, double spacing, bl_rng *rng, double *x);

#endif
