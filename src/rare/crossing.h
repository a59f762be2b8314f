/* The SNR at which an estimated error rate meets a target.
 *
 * Estimates at a few SNRs are joined by straight lines in their logarithm. The interval runs from
 * where the lower limits cross the target to where the upper ones do. The SNRs are rungs of the
 * ladder where they can be, since the replicas pass those anyway. */
#ifndef BL_RARE_CROSSING_H
#define BL_RARE_CROSSING_H

#include "rare/estimator.h"
#include "sim/waterfall.h"

/* Above this, errors are as quick to count. */
#define BL_HIGHEST_RARE_TARGET 0.05

typedef struct {
    double target;
    bl_unit unit;
    double precision_db;        /* half the width of the interval */
    double max_trials, seconds; /* either ends the search; the second may be NAN */
} bl_rare_goal;

typedef struct {
    bl_crossing crossing; /* NAN where the estimates do not tell */
    /* At the crossing, these are of frames, whatever the goal's unit. */
    bl_estimate fer, floor;
    double waterfall_fer, unlisted_fer;
    bool has_doubtful_traps; /* as in bl_rare_point */
    char sets[BL_SETS_TEXT_SIZE];
    double replicas, trials;
    const char *stop; /* "precision", "trials", "time" or "no-crossing" */
} bl_rare_crossing;

bl_status bl_find_rare_crossing(bl_rare_estimator *estimator, const bl_rare_goal *goal,
                                bl_rare_crossing *out, bl_error *error);

#endif
