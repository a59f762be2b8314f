/* Error rates that are too low to count. The waterfall is found by splitting. The floor has two
 * parts: the sets that a search lists, by importance sampling; and other traps, by splitting. An
 * estimate depends on the link, the seed and what is asked, and not on the threads, the ranks, or
 * the estimates made before it. */
#ifndef BL_RARE_ESTIMATOR_H
#define BL_RARE_ESTIMATOR_H

#include "rare/floor/floor.h"
#include "rare/waterfall/ladder.h"

/* What a link's estimates share. Its parts are made when they are first needed. */
typedef struct {
    bl_trial_source source;
    bl_arena *arena;
    bool looks_for_floors;
    size_t trap_frames; /* the most plain frames from which a replica of traps may start */
    bl_ladder *ladder;
    bl_code_sets *sets;
    bl_traps traps;
    double resumed_seconds; /* what the steps that it found in journals had taken */
    bool is_resuming;       /* its latest step was one of those */
} bl_rare_estimator;

/* Sets estimator->ladder. The estimator must stay where it is from then on. */
bl_status bl_rare_estimator_start(bl_rare_estimator *estimator, bl_error *error);

/* Has it spent so many seconds since `start`, by bl_seconds? Never while it finds stored steps. */
bool bl_rare_estimator_is_late(const bl_rare_estimator *estimator, double start, double seconds);

/* The estimate at one SNR, which can be made more precise step by step. Each step is kept in the
 * monitor's journal, and not taken again. */
typedef struct {
    double snr_db;
    bl_floor *floor; /* NULL where there is no search, or where the next field stands in */
    double floor_limits[BL_UNIT_COUNT]; /* from a lower SNR, where the floor was harmless; or 0 */
    /* Unless NAN, the waterfall is known to be negligible, and lies below this. */
    double waterfall_limit;
    bl_ladder *traps;        /* NULL where the waterfall keeps its trapped frames */
    bool has_doubtful_traps; /* too few were found to be followed */
    bl_sums of_waterfall, of_floor, of_traps;
} bl_rare_point;

typedef struct {
    double snr_db;
    double negligible; /* an FER that need not be told from 0 */
    /* Unless NULL, a point at a lower SNR whose floor bounds this one's, which is not estimated. */
    const bl_rare_point *lower;
} bl_point_request;

/* Takes the first steps. The SNR is not below the ladder's first rung. */
bl_status bl_rare_point_start(bl_rare_estimator *estimator, bl_point_request request,
                              bl_arena *arena, bl_rare_point *point, bl_error *error);

/* The same for the floor alone, before the outer code. The link must have a floor search. */
bl_status bl_inner_floor_start(bl_rare_estimator *estimator, bl_point_request request,
                               bl_arena *arena, bl_rare_point *point, bl_error *error);

/* Adds to the part that is less sure. `was_possible` is false if that part is at its limit. */
bl_status bl_rare_point_refine(bl_rare_estimator *estimator, bl_rare_point *point, bl_unit unit,
                               bool *was_possible, bl_error *error);

/* The floor leaves its heavy failures to the waterfall. If they add up to far more than that has
 * seen, they are lost to both: this gives their FER, and otherwise 0. The upper limit of the floor
 * allows for them, but its value does not. */
double bl_escaped_fer(const bl_rare_point *point);

bl_estimate bl_waterfall_of(const bl_rare_point *point, bl_unit unit);
bl_estimate bl_listed_floor_of(const bl_rare_point *point, bl_unit unit);
bl_estimate bl_unlisted_floor_of(const bl_rare_point *point, bl_unit unit);
bl_estimate bl_floor_of(const bl_rare_point *point, bl_unit unit);
bl_estimate bl_total_of(const bl_rare_point *point, bl_unit unit);

/* The frames that were decoded for its listed floor. Those of splitting serve lower SNRs too. */
double bl_floor_trials(const bl_rare_point *point);

/* Do plain frames show that an estimate of FER is wrong? They do if their errors would be a chance
 * of under 1 in 200 even at the nearer end of its interval. */
bool bl_count_contradicts(const bl_counts *counts, bl_estimate fer);

#endif
