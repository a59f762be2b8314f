/* The outputs of a channel with known gains, by quadrature: each with the point that was sent, and
 * what it tells of that point. The grid has a step of sigma / 2, and reaches 7 sigma from a point.
 */
#ifndef BL_THEORY_OUTPUTS_H
#define BL_THEORY_OUTPUTS_H

#include "channel/fading_law.h"
#include "points/constellation.h"

typedef struct {
    double weight; /* its probability */
    /* Given the output, the probability of the point that was sent, and of each of its label bits.
     */
    double of_point, of_bit[BL_MAX_LABEL_BITS];
} bl_output;

typedef struct {
    void (*see)(void *context, const bl_output *output);
    void *context;
} bl_output_visitor;

/* The points are plain, and at most BL_MAX_UNSEPARABLE_POINTS. */
bl_status bl_visit_outputs(const bl_constellation *points, const bl_fading_law *law, double esn0_db,
                           bl_output_visitor visitor, bl_error *error);

#endif
