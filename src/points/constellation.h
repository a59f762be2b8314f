/* A labelled constellation of unit mean power. A label's most significant bit is bit 0: the first
 * into the mapper. */
#ifndef BL_POINTS_CONSTELLATION_H
#define BL_POINTS_CONSTELLATION_H

#include "core/arena.h"

#include <stdbool.h>

#define BL_MAX_LABEL_BITS ((size_t)16)
#define BL_MAX_POINTS ((size_t)1 << BL_MAX_LABEL_BITS)

/* Work per symbol grows with the size unless the axes separate, so the limit is then lower. */
#define BL_MAX_UNSEPARABLE_POINTS ((size_t)4096)

/* One axis of a separable constellation: the label bits that choose its level. */
typedef struct {
    size_t bits;
    size_t label_bit[BL_MAX_LABEL_BITS];
    double *levels; /* by the value of those bits, the first most significant */
} bl_axis;

typedef struct {
    size_t bits, size;
    double *i, *q;     /* by label */
    bool is_separable; /* each label bit moves the point along one axis only */
    bl_axis axes[2];   /* I and Q, if separable */
} bl_constellation;

/* Copies `size` points, given in label order at any scale. Points may coincide. */
bl_status bl_constellation_create(const double *i, const double *q, size_t size, bl_arena *arena,
                                  const bl_constellation **out, bl_error *error);

/* Square QAM whose axes both have these 2^axis_bits levels, in descending order. They are Gray
 * labelled, with even label bits on I and odd ones on Q, as in DVB-T2. */
bl_status bl_constellation_from_levels(const double *levels, size_t axis_bits, bl_arena *arena,
                                       const bl_constellation **out, bl_error *error);

/* Of the outermost point, which is also the ratio of peak to mean. */
double bl_constellation_peak_power(const bl_constellation *points);

/* Do the two have the same labels on the same points, apart from rounding? */
bool bl_constellation_equal(const bl_constellation *a, const bl_constellation *b);

/* Is it square QAM, with even or uneven levels? */
static inline bool bl_constellation_is_square(const bl_constellation *points)
{
    return points->is_separable && points->axes[0].bits == points->axes[1].bits;
}

static inline size_t bl_gray(size_t rank)
{
    return rank ^ rank >> 1;
}

static inline size_t bl_label_bit(size_t label, size_t bit, size_t bits)
{
    return label >> (bits - 1 - bit) & 1;
}

/* The smallest b with 2^b >= size. */
static inline size_t bl_bits_for(size_t size)
{
    size_t bits = 0;
    while ((size_t)1 << bits < size)
        bits++;
    return bits;
}

#endif
