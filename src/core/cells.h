/* One frame of complex symbols on its way from the mapper, through the channel, to the demapper. */
#ifndef BL_CORE_CELLS_H
#define BL_CORE_CELLS_H

#include <stddef.h>

/* What the receiver takes them to be: i = gain_i Re x + noise and q = gain_q Im x + noise, with
 * noise of variance n0 / 2 on each. */
typedef struct {
    size_t count;
    size_t stride; /* the length of each array and plane: count, padded to BL_PADDING */
    float *i, *q;  /* q is i + stride */
    const float *gain_i, *gain_q; /* NULL for a gain of 1 */
    double n0;
} bl_cells;

#endif
