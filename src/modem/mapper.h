/* Labels to points, and received points to LLRs. */
#ifndef BL_MODEM_MAPPER_H
#define BL_MODEM_MAPPER_H

#include "core/cells.h"
#include "core/simd.h"
#include "points/constellation.h"

#include <stdint.h>

/* reduced is for rotations, per-axis for uncoded bits, and interpolated is
 * modem/demappers/interpolated.h. bl_demap takes them, and auto, as exact. */
typedef enum {
    BL_DEMAPPER_AUTO,
    BL_DEMAPPER_EXACT,
    BL_DEMAPPER_MAX_LOG,
    BL_DEMAPPER_REDUCED,
    BL_DEMAPPER_PER_AXIS,
    BL_DEMAPPER_INTERPOLATED
} bl_demapper_kind;

bl_names bl_demapper_names(void);

/* Points that are demapped together: a whole constellation, or one axis of a separable one. */
typedef struct {
    size_t bits;
    size_t label_bit[BL_MAX_LABEL_BITS];
    const float *i, *q; /* one is NULL for an axis */
} bl_point_set;

/* A constellation in the form that the kernels read. Its arrays are padded to BL_PADDING. */
typedef struct {
    size_t bits;
    const float *i, *q;
    bl_point_set sets[2];
    size_t set_count;
    size_t widest_set; /* in bits */
} bl_mapper;

bl_status bl_mapper_create(const bl_constellation *points, bl_arena *arena, const bl_mapper **out,
                           bl_error *error);

/* Fills cells->i and cells->q, padding included, from planes of label bits. */
typedef void bl_map_fn(const bl_mapper *mapper, const uint8_t *planes, const bl_cells *cells);
BL_DECLARE_KERNEL(bl_map_fn, bl_map);

/* The floats of scratch that the demapper needs for a set of this many bits. */
size_t bl_demapper_scratch(size_t bits);

/* Fills planes of LLRs, ln P(0)/P(1). They are always finite. Exact ones level off between 68 and
 * 90, where the less likely value is beyond the range of a float.
 *
 * `priors`, unless NULL, are planes of what is known of each bit from elsewhere. A bit's LLR then
 * uses the priors of the other bits of its symbol, and not its own. */
typedef void bl_demap_fn(const bl_mapper *mapper, bl_demapper_kind kind, const bl_cells *cells,
                         const float *priors, float *scratch, float *planes);
BL_DECLARE_KERNEL(bl_demap_fn, bl_demap);

/* The sum of log2(1 + e^-L), where L is each LLR in favour of its bit. `count` is a multiple of
 * BL_PADDING. */
typedef double bl_information_lost_fn(const uint8_t *bits, const float *llrs, size_t count);
BL_DECLARE_KERNEL(bl_information_lost_fn, bl_information_lost);

#endif
