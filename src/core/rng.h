/* One task's random numbers: a stream of the counter-based generator, read in order. */
#ifndef BL_CORE_RNG_H
#define BL_CORE_RNG_H

#include "core/random.h"

#include <math.h>

typedef struct {
    bl_random random;
    uint32_t words[BL_RANDOM_GROUP];
    size_t left;
} bl_rng;

static inline bl_rng bl_rng_for(uint64_t seed, uint64_t task)
{
    return (bl_rng){.random = {seed, .point = task}};
}

/* Where random.frame and `left` had these values. */
static inline void bl_rng_return_to(bl_rng *rng, uint64_t frame, size_t left)
{
    rng->random.frame = frame - 1;
    bl_random_words_portable(&rng->random, BL_STREAM_SEARCH, rng->words, BL_RANDOM_GROUP);
    rng->random.frame = frame;
    rng->left = left;
}

/* Between 0 and 1, and never either. */
static inline double bl_rng_uniform(bl_rng *rng)
{
    if (rng->left == 0) {
        bl_random_words_portable(&rng->random, BL_STREAM_SEARCH, rng->words, BL_RANDOM_GROUP);
        rng->random.frame++;
        rng->left = BL_RANDOM_GROUP;
    }
    return (rng->words[--rng->left] + 0.5) * 0x1p-32;
}

static inline size_t bl_rng_below(bl_rng *rng, size_t count)
{
    return (size_t)(bl_rng_uniform(rng) * (double)count);
}

/* One of `count` items, given the running sums of their weights. */
static inline size_t bl_rng_choose(bl_rng *rng, const double *cumulative, size_t count)
{
    const double target = bl_rng_uniform(rng) * cumulative[count - 1];
    size_t low = 0, high = count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (cumulative[middle] > target)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static inline double bl_rng_gaussian(bl_rng *rng)
{
    const double radius = sqrt(-2 * log(bl_rng_uniform(rng)));
    return radius * cos(2 * M_PI * bl_rng_uniform(rng));
}

#endif
