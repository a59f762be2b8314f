/* The rate of a design under a power limit, and climbing to its nearest maximum. */
#ifndef BL_OPTIMIZER_OBJECTIVE_H
#define BL_OPTIMIZER_OBJECTIVE_H

#include "optimizer/family.h"

typedef enum { BL_POWER_MEAN, BL_POWER_PEAK } bl_power_limit;

typedef struct {
    const bl_shape *shape;
    bl_measure measure;
    bl_power_limit limit;
    double n0; /* relative to the power that is limited */
    const bl_fading_law *law;
} bl_problem;

/* One thread's memory. */
typedef struct {
    bl_rate_workspace *rates;
    double *i, *q;
    bl_gradient by_point;
    double *folded, *scaled, *best; /* parameters */
    size_t evaluations;
} bl_climber;

bl_status bl_climber_create(const bl_shape *shape, bl_machine machine, bl_arena *arena,
                            bl_climber *climber, bl_error *error);

/* The rate in bit per complex symbol; and its derivative by each parameter, unless `gradient` is
 * NULL.
 *
 * Under a mean limit the points are scaled to unit power. Under a peak limit each radius r becomes
 * sin r: the limit is then an ordinary maximum at pi / 2, and needs no constraint. */
double bl_objective(const bl_problem *problem, bl_climber *climber, bl_design design,
                    double *gradient);

/* Between the parameters that bl_objective takes and those that a family places directly. Either
 * may change the scale. */
void bl_design_to_search(const bl_problem *problem, bl_climber *climber, bl_design design);
void bl_design_to_plain(const bl_problem *problem, bl_design design);

typedef struct {
    size_t most_evaluations;
    double tolerance; /* stop when a step gains less, in bit */
    double to_beat;   /* stop when the climb is too slow to get there; -HUGE_VAL for never */
    double *history;  /* NULL, or room for the best rate after each evaluation */
} bl_climb;

/* L-BFGS. Leaves the best parameters that it met in `design`, and their rate in *rate. */
bl_status bl_ascend(const bl_problem *problem, bl_climber *climber, bl_climb climb,
                    bl_design design, double *rate, bl_error *error);

#endif
