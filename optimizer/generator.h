/* One task's random numbers: a stream of the counter-based generator, read in order. */
#ifndef BL_OPTIMIZER_GENERATOR_H
#define BL_OPTIMIZER_GENERATOR_H

#include "core/random.h"

#include <math.h>

typedef struct {
    bl_random random;
    uint32_t words[BL_RANDOM_GROUP];
    size_t left;
} bl_dice;

static inline bl_dice bl_dice_for(uint64_t seed, uint64_t task)
{
    return (bl_dice){.random = {seed, .point = task}};
}

/* Where random.frame and `left` had these values. */
static inline void bl_dice_return_to(bl_dice *dice, uint64_t frame, size_t left)
{
    dice->random.frame = frame - 1;
    bl_random_words_portable(&dice->random, BL_STREAM_SEARCH, dice->words, BL_RANDOM_GROUP);
    dice->random.frame = frame;
    dice->left = left;
}

/* Between 0 and 1, and never either. */
static inline double bl_dice_uniform(bl_dice *dice)
{
    if (dice->left == 0) {
        bl_random_words_portable(&dice->random, BL_STREAM_SEARCH, dice->words, BL_RANDOM_GROUP);
        dice->random.frame++;
        dice->left = BL_RANDOM_GROUP;
    }
    return (dice->words[--dice->left] + 0.5) * 0x1p-32;
}

static inline size_t bl_dice_below(bl_dice *dice, size_t count)
{
    return (size_t)(bl_dice_uniform(dice) * (double)count);
}

static inline double bl_dice_gaussian(bl_dice *dice)
{
    const double radius = sqrt(-2 * log(bl_dice_uniform(dice)));
    return radius * cos(2 * M_PI * bl_dice_uniform(dice));
}

#endif
