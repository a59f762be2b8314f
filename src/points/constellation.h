/* A labelled constellation, of unit mean power for each complex symbol. A label's most significant
 * bit is bit 0: the first into the mapper. */
#ifndef BL_POINTS_CONSTELLATION_H
#define BL_POINTS_CONSTELLATION_H

#include "core/arena.h"

#include <stdbool.h>

#define BL_MAX_LABEL_BITS ((size_t)16)
#define BL_MAX_POINTS ((size_t)1 << BL_MAX_LABEL_BITS)

/* Real dimensions: two for each complex symbol. */
#define BL_MAX_DIMENSIONS ((size_t)8)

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
    size_t dimensions;
    union { /* coordinates, by label */
        double *along[BL_MAX_DIMENSIONS];
        struct {
            double *i, *q;
        };
    };
    double *probabilities; /* by label; NULL if they are equal */
    bool is_separable;     /* it is plain, and each label bit moves the point along one axis only */
    bl_axis axes[2];       /* I and Q, if separable */
} bl_constellation;

/* Points in label order. Their coordinates, and any probabilities, may be at any scale. */
typedef struct {
    size_t size, dimensions;
    const double *along[BL_MAX_DIMENSIONS];
    const double *probabilities; /* or NULL */
} bl_point_list;

/* Copies the points, which may coincide. */
bl_status bl_constellation_from_list(const bl_point_list *list, bl_arena *arena,
                                     const bl_constellation **out, bl_error *error);

/* The same for plain points: equally likely, and in two dimensions. */
bl_status bl_constellation_create(const double *i, const double *q, size_t size, bl_arena *arena,
                                  const bl_constellation **out, bl_error *error);

/* Refuses points that are not plain. Whatever reads only `i` and `q` calls it first, and names
 * itself as the `user`. */
bl_status bl_require_plain_points(const bl_constellation *points, const char *user,
                                  bl_error *error);

/* Square QAM whose axes both have these 2^axis_bits levels, in descending order. They are Gray
 * labelled, with even label bits on I and odd ones on Q, as in DVB-T2. */
bl_status bl_constellation_from_levels(const double *levels, size_t axis_bits, bl_arena *arena,
                                       const bl_constellation **out, bl_error *error);

/* From the points w of one quadrant. The labels take w, conj(w), -conj(w) and -w in turn, so that
 * bit 0 is the sign of I and bit 1 that of Q, as in DVB and NR. */
bl_status bl_constellation_from_quadrant(const double *i, const double *q, size_t count,
                                         bl_arena *arena, const bl_constellation **out,
                                         bl_error *error);

/* The same labels with I and Q exchanged. ATSC 3.0 has bit 0 on Q, and bit 1 on I. */
bl_status bl_constellation_exchange_axes(const bl_constellation *points, bl_arena *arena,
                                         const bl_constellation **out, bl_error *error);

/* The power of the outermost point for each complex symbol, which is also the ratio of peak to
 * mean. */
double bl_constellation_peak_power(const bl_constellation *points);

/* Do the two have the same labels on the same points, equally likely, apart from rounding? */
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
