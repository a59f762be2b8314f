/* From labels to points. */
#ifndef BL_MODEM_MAPPER_H
#define BL_MODEM_MAPPER_H

#include "core/cells.h"
#include "core/simd.h"
#include "points/constellation.h"

#include <stdint.h>

/* Points that are demapped together: a whole constellation, or one axis of a separable one. */
typedef struct {
    size_t bits;
    size_t label_bit[BL_MAX_LABEL_BITS];
    const float *i, *q; /* one is NULL for an axis */
} bl_point_set;

/* A constellation in the form that the kernels read. BL_PADDING items follow each array. */
typedef struct {
    size_t bits;
    const float *i, *q;
    bl_point_set sets[2];
    size_t set_count;
} bl_mapper;

bl_status bl_mapper_create(const bl_constellation *points, bl_arena *arena, const bl_mapper **out,
                           bl_error *error);

/* Fills cells->i and cells->q, padding included, from planes of label bits. */
typedef void bl_map_fn(const bl_mapper *mapper, const uint8_t *planes, const bl_cells *cells);
BL_DECLARE_KERNEL(bl_map_fn, bl_map);

#endif
