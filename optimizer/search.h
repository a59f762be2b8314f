/* The search for the best of many local maxima.
 *
 * Every start is climbed. Then, round by round, the better half of them hop: a mutation, a short
 * climb, and the result is kept unless it is clearly worse. Work is counted in evaluations and each
 * task has its own random numbers, so the result does not depend on the threads or the clock. */
#ifndef BL_OPTIMIZER_SEARCH_H
#define BL_OPTIMIZER_SEARCH_H

#include "core/monitor.h"
#include "optimizer/objective.h"

typedef struct {
    double effort; /* 0 climbs from the first start only */
    uint64_t seed;
    bl_machine machine;
    const bl_monitor *monitor;
} bl_search_options;

typedef struct {
    bl_design design; /* as bl_objective takes it */
    double rate;
    double *history; /* the rate after each step that raised it */
    size_t steps;
} bl_candidate;

/* `known`, unless NULL, is one more start. */
bl_status bl_search(const bl_problem *problem, const bl_search_options *options,
                    const bl_candidate *known, bl_arena *arena, bl_candidate *best,
                    bl_error *error);

/* Climbs to the limit of precision. */
bl_status bl_polish(const bl_problem *problem, bl_machine machine, bl_arena *arena,
                    bl_candidate *candidate, bl_error *error);

#endif
