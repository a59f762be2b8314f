/* What a node makes of two densities: a sum over the pairs of their levels. */
#ifndef BL_EVOLUTION_NODE_RULE_H
#define BL_EVOLUTION_NODE_RULE_H

#include "evolution/density.h"

#include <stdint.h>

/* In either order: (0, 0), (0, 1), ..., (1, 1), (1, 2), ... */
#define BL_LEVEL_PAIRS (BL_DENSITY_LEVELS * (BL_DENSITY_LEVELS + 1) / 2)

/* A level's terms are added up in so many sums, none of which waits for another. */
#define BL_NODE_SUMS ((size_t)4)

/* A pair of levels gives a share of its mass to a level. */
typedef struct {
    uint32_t pair;
    float share;
} bl_node_term;

/* Lists are padded with terms of no share. */
typedef struct {
    bl_node_term terms[BL_DENSITY_LEVELS][2 * BL_LEVEL_PAIRS + BL_NODE_SUMS];
    size_t count[BL_DENSITY_LEVELS];
} bl_node_rule;

typedef void bl_combine_densities_fn(const bl_node_rule *rule, const bl_density *a,
                                     const bl_density *b, bl_density *out);
BL_DECLARE_KERNEL(bl_combine_densities_fn, bl_combine_densities);

#endif
