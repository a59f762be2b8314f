/* One task's random numbers: a stream of the counter-based generator, read in order. */
#ifndef BL_OPTIMIZER_GENERATOR_H
#define BL_OPTIMIZER_GENERATOR_H

#include "core/random.h"

#include <math.h>

typedef struct {
    bl_random random;
    uint32_t words[BL_RANDOM_GROUP];
    size_t left;
} bl_generator;

static inline bl_generator bl_generator_for(uint64_t seed, uint64_t task)
{
    return (bl_generator){.random = {seed, .point = task}};
}

/* Where random.frame and `left` had these values. */
static inline void bl_generator_return_to(bl_generator *generator, uint64_t frame, size_t left)
{
    generator->random.frame = frame - 1;
    bl_random_words_portable(&generator->random, BL_STREAM_SEARCH, generator->words,
                             BL_RANDOM_GROUP);
    generator->random.frame = frame;
    generator->left = left;
}

/* Between 0 and 1, and never either. */
static inline double bl_generator_uniform(bl_generator *generator)
{
    if (generator->left == 0) {
        bl_random_words_portable(&generator->random, BL_STREAM_SEARCH, generator->words,
                                 BL_RANDOM_GROUP);
        generator->random.frame++;
        generator->left = BL_RANDOM_GROUP;
    }
    return (generator->words[--generator->left] + 0.5) * 0x1p-32;
}

static inline size_t bl_generator_below(bl_generator *generator, size_t count)
{
    return (size_t)(bl_generator_uniform(generator) * (double)count);
}

static inline double bl_generator_gaussian(bl_generator *generator)
{
    const double radius = sqrt(-2 * log(bl_generator_uniform(generator)));
    return radius * cos(2 * M_PI * bl_generator_uniform(generator));
}

#endif
