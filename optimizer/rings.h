/* The rings of an APSK constellation, from a description or from its points. */
#ifndef BL_OPTIMIZER_RINGS_H
#define BL_OPTIMIZER_RINGS_H

#include "points/constellation.h"

#define BL_MAX_RINGS 64

typedef struct {
    size_t size;
    size_t *ring;  /* by site */
    double *angle; /* by site */
    size_t rings;  /* innermost first */
    size_t points[BL_MAX_RINGS];
    double radius[BL_MAX_RINGS];
    size_t grid[BL_MAX_RINGS]; /* rings that share one grid of angles turn together */
} bl_rings;

/* "4+8/4+16": points per ring, with / between neighbours that share a grid. A grid of n angles has
 * them at odd multiples of pi / n, and its outer rings take theirs evenly from it. Each ring's
 * radius gives its points about the area that the others have. */
bl_status bl_rings_parse(const char *text, bl_arena *arena, bl_rings *out, bl_error *error);

/* The sites are the points, in label order. */
bl_status bl_rings_detect(const bl_constellation *points, bl_arena *arena, bl_rings *out,
                          bl_error *error);

/* "2.6,2.99,5.6": the radii of the second and later rings over the first's. */
bl_status bl_rings_set_ratios(bl_rings *rings, const char *ratios, bl_error *error);

#endif
