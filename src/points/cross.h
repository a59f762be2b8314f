/* Cross QAM of 2^bits points, for odd bits from 5 up.
 *
 * It starts as a rectangle of 8S by 4S points on the odd integers. On each axis the coded bits
 * choose a level within a period and the uncoded bits choose the period, each by a Gray code. A
 * label is the uncoded bits of I and of Q, then the coded bits of I and of Q. A folding moves the
 * points with |I| > 6S. */
#ifndef BL_POINTS_CROSS_H
#define BL_POINTS_CROSS_H

#include "core/names.h"
#include "points/constellation.h"

#include <stdint.h>

/* The four of patent ES 2 713 703, in which each column and row shares its coded bits; the
 * rectangle itself; and the usual quasi-Gray cross, made from a Gray rectangle. */
typedef enum {
    BL_FOLDING_1,
    BL_FOLDING_2,
    BL_FOLDING_3,
    BL_FOLDING_4,
    BL_FOLDING_NONE,
    BL_FOLDING_GRAY
} bl_folding;

extern const bl_names bl_folding_names;

typedef struct {
    bl_folding folding;
    uint64_t coded_bits; /* of each symbol; 0 for the default */
} bl_cross_options;

/* By default as many as a folding allows, up to 6; and all of the quasi-Gray cross. */
size_t bl_cross_coded_bits(size_t bits, bl_cross_options options);

bl_status bl_cross_create(size_t bits, bl_cross_options options, bl_arena *arena,
                          const bl_constellation **out, bl_error *error);

/* The quasi-Gray cross, with all its bits coded. */
bl_status bl_usual_cross(size_t bits, bl_arena *arena, const bl_constellation **out,
                         bl_error *error);

#endif
