/* Symbols whose last bits are coded and whose first are not. The coded bits choose a subset of the
 * points. Once they are decoded, the nearest point of that subset gives the others. */
#ifndef BL_MODEM_SUBSETS_H
#define BL_MODEM_SUBSETS_H

#include "modem/mapper.h"

/* The distinct levels of an axis, in classes. All the points at a level have the same coded bits of
 * that axis, and so have all the levels of a class. */
typedef struct {
    bl_point_set bits; /* those coded bits */
    size_t split;      /* classes for each of their values: 1 or 2 */
    size_t *class_start;
    float *levels, *log_shares; /* ln of the points at a level, over the most at any */
} bl_subset_axis;

typedef struct {
    size_t bits, coded_bits;
    const float *i, *q; /* the mapper's */
    bool has_axes;      /* each coded bit follows from I alone or from Q alone */
    bl_subset_axis axes[2];
} bl_subsets;

bl_status bl_subsets_create(const bl_constellation *points, const bl_mapper *mapper,
                            size_t coded_bits, bl_arena *arena, const bl_subsets **out,
                            bl_error *error);

/* Fills the planes of the uncoded bits, given those of the coded ones. */
typedef void bl_decide_uncoded_fn(const bl_subsets *subsets, const bl_cells *cells,
                                  uint8_t *planes);
BL_DECLARE_KERNEL(bl_decide_uncoded_fn, bl_decide_uncoded);

#endif
