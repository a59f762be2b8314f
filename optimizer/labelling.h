/* Giving labels to fixed sites. `site[label]` is a permutation. */
#ifndef BL_OPTIMIZER_LABELLING_H
#define BL_OPTIMIZER_LABELLING_H

#include "optimizer/rng.h"
#include "theory/rates.h"

#define BL_LABELLING_METHODS ((size_t)32)

/* A labelling of `sites` in which neighbours differ in few bits. `sigma` is the noise on each axis,
 * relative to the sites' mean power. */
bl_status bl_make_labelling(const bl_points *sites, size_t method, double sigma, bl_rng *rng,
                            size_t *site, bl_error *error);

/* Exchanges the labels of a few points. `points` are by label, as `site` places them now. */
void bl_mutate_labelling(const bl_points *points, bl_rng *rng, size_t *site);

#endif
