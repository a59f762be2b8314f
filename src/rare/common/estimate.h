/* Estimates that are means of independent terms: replicas, or weighted frames. */
#ifndef BL_RARE_COMMON_ESTIMATE_H
#define BL_RARE_COMMON_ESTIMATE_H

#include "rare/common/trial_source.h"

/* What an error rate is a share of. */
typedef enum { BL_OF_FRAMES, BL_OF_BITS, BL_OF_PACKETS, BL_UNIT_COUNT } bl_unit;

/* A value and its 95% interval. */
typedef struct {
    double value, low, high;
} bl_estimate;

#define BL_NO_ESTIMATE ((bl_estimate){(double)NAN, (double)NAN, (double)NAN})

/* The floor is also added up by the size (a,b) of its sets, for so many sizes. */
#define BL_SET_SIZES ((size_t)48)

/* It holds doubles alone, so that a journal can keep it as it is. Starts as {0}. */
typedef struct {
    double terms;
    double sums[BL_UNIT_COUNT], squares[BL_UNIT_COUNT], largest[BL_UNIT_COUNT];
    /* Sums over the terms: of the least that each one's variance over its squared mean can be, and
     * of the error rate that it could have missed. */
    double least_variance, unseen;
    double unseen_by_dead;               /* stands in for `unseen` if every replica has died out */
    double heavy_failures, heavy_weight; /* those that a floor has left to the waterfall */
    double by_size[BL_SET_SIZES];
    double trials, seconds;
} bl_sums;

/* Adds to a term what a failed frame of some weight gives each unit. */
void bl_add_failure(const bl_trial_source *source, double weight, size_t bit_errors,
                    size_t packet_errors, double term[BL_UNIT_COUNT]);

void bl_sums_add_term(bl_sums *sums, const double term[BL_UNIT_COUNT]);
void bl_sums_add(bl_sums *sums, const bl_sums *more);

/* The most that failures can add to the mean if none of their kind is among the terms. */
double bl_sums_unseen_limit(const bl_sums *sums);

/* The terms are skewed, so Student's interval is taken in the logarithm of their mean. Large
 * terms are seen too seldom even for that, so its top allows for one more like the largest. */
bl_estimate bl_sums_estimate(const bl_sums *sums, bl_unit unit);

/* The sum of two independent estimates. */
bl_estimate bl_estimate_sum(bl_estimate a, bl_estimate b);

#endif
