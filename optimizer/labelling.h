/* Giving labels to fixed sites. `site[label]` is a permutation. */
#ifndef BL_OPTIMIZER_LABELLING_H
#define BL_OPTIMIZER_LABELLING_H

#include "optimizer/family.h"

#define BL_LABELLING_METHODS ((size_t)32)

/* A labelling of `sites` in which neighbours differ in few bits. `sigma` is the noise on each axis,
 * relative to the sites' mean power. */
bl_status bl_make_labelling(const bl_points *sites, size_t method, double sigma, bl_rng *rng,
                            size_t *site, bl_error *error);

/* The `mutate` of a family that moves labels: it exchanges those of a few points. */
void bl_mutate_labelling(const bl_shape *shape, double spacing, bl_rng *rng, bl_design design);

#endif
