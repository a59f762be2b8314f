#include "evolution/node_rule.h"

/* Every level keeps this mass, so that no product is a denormal number, which would be slow. */
#define LEAST_MASS 1e-15F

/* Rounding errors in the total mass would grow with each iteration, so it is set to 1. */
void BL_TIERED(bl_combine_densities)(const bl_node_rule *rule, const bl_density *a,
                                     const bl_density *b, bl_density *out)
{
    bl_lanes pairs[BL_LEVEL_PAIRS], total = {0};
    for (size_t first = 0, pair = 0; first < BL_DENSITY_LEVELS; first++) {
        pairs[pair++] = a->mass[first] * b->mass[first];
        for (size_t second = first + 1; second < BL_DENSITY_LEVELS; second++)
            pairs[pair++] = a->mass[first] * b->mass[second] + a->mass[second] * b->mass[first];
    }
    for (size_t level = 0; level < BL_DENSITY_LEVELS; level++) {
        const bl_node_term *const terms = rule->terms[level];
        bl_lanes sums[BL_NODE_SUMS] = {{0}};
        for (size_t t = 0; t < rule->count[level]; t += BL_NODE_SUMS)
            for (size_t s = 0; s < BL_NODE_SUMS; s++)
                sums[s] += terms[t + s].share * pairs[terms[t + s].pair];
        out->mass[level] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        total += out->mass[level];
    }
    const bl_lanes scale = 1 / total;
    for (size_t level = 0; level < BL_DENSITY_LEVELS; level++)
        out->mass[level] = out->mass[level] * scale + LEAST_MASS;
}
