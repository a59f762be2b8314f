/* The law of a message in sum-product, as a mixture of binary symmetric channels with fixed
 * crossover probabilities. One that lies between two of those is shared so as to keep its
 * information. A density holds that mixture for several SNRs at once, one in each lane. */
#ifndef BL_EVOLUTION_DENSITY_H
#define BL_EVOLUTION_DENSITY_H

#include "core/simd.h"

#define BL_DENSITY_LANES ((size_t)8)

/* Level 0 says nothing of its bit, and the last is certain. */
#define BL_DENSITY_LEVELS ((size_t)32)

/* Of one size on every tier, so that they all give the same bits. */
typedef float bl_lanes __attribute__((vector_size(BL_DENSITY_LANES * sizeof(float)),
                                      aligned(BL_DENSITY_LANES * sizeof(float))));

typedef struct {
    bl_lanes mass[BL_DENSITY_LEVELS];
} bl_density;

/* The levels, and what any two of them give at a bit and at a check. */
typedef struct bl_density_rules bl_density_rules;

bl_status bl_density_rules_create(bl_simd tier, bl_arena *arena, const bl_density_rules **out,
                                  bl_error *error);

/* Adds a channel of some crossover probability, up to 1/2, to one lane. */
void bl_density_add(const bl_density_rules *rules, double crossover, double weight, size_t lane,
                    bl_density *density);

/* With all its mass on one level. */
bl_density bl_density_at(size_t level);

/* Of the sum of two independent LLRs, and of their box-plus. `out` may be either input. */
void bl_density_sum(const bl_density_rules *rules, const bl_density *a, const bl_density *b,
                    bl_density *out);
void bl_density_box_plus(const bl_density_rules *rules, const bl_density *a, const bl_density *b,
                         bl_density *out);

/* These add to each lane of `sums`: the probability of a wrong decision, and the doubt that is left
 * of the bit, which is one bit less the information. */
void bl_density_add_error(const bl_density_rules *rules, const bl_density *density, double *sums);
void bl_density_add_doubt(const bl_density_rules *rules, const bl_density *density, double *sums);

#endif
