#include "optimizer/objective.h"

#include <nlopt.h>
#include <string.h>

bl_status bl_climber_create(const bl_shape *shape, bl_machine machine, bl_arena *arena,
                            bl_climber *climber, bl_error *error)
{
    *climber = (bl_climber){0};
    BL_NEW(climber->i, shape->size, arena, error);
    BL_NEW(climber->q, shape->size, arena, error);
    BL_NEW(climber->by_point.i, shape->size, arena, error);
    BL_NEW(climber->by_point.q, shape->size, arena, error);
    BL_NEW(climber->folded, shape->parameters, arena, error);
    BL_NEW(climber->scaled, shape->parameters, arena, error);
    BL_NEW(climber->best, shape->parameters, arena, error);
    return bl_rate_workspace_create(shape->size, machine, arena, &climber->rates, error);
}

static double radius_at(const bl_shape *shape, const double *x)
{
    return shape->per_radius == 2 ? sqrt(x[0] * x[0] + x[1] * x[1]) : fabs(x[0]);
}

static double sinc(double r)
{
    return r > 0 ? sin(r) / r : 1;
}

/* The fold scales by cos r along a radius and by sin(r) / r across it. */
static void pull_back_fold(const bl_shape *shape, const double *x, double *gradient)
{
    for (size_t p = 0; p < shape->lengths; p += shape->per_radius) {
        const double r = radius_at(shape, x + p);
        double along = 0;
        if (r > 0)
            for (size_t c = p; c < p + shape->per_radius; c++)
                along += gradient[c] * x[c] / (r * r);
        for (size_t c = p; c < p + shape->per_radius; c++)
            gradient[c] = gradient[c] * sinc(r) + along * x[c] * (cos(r) - sinc(r));
    }
}

/* The root of the mean or of the peak power of the climber's points. */
static double amplitude(const bl_climber *climber, size_t size, bl_power_limit limit)
{
    double sum = 0, peak = 0;
    for (size_t k = 0; k < size; k++) {
        const double power = climber->i[k] * climber->i[k] + climber->q[k] * climber->q[k];
        sum += power;
        peak = BL_MAX(peak, power);
    }
    return sqrt(limit == BL_POWER_PEAK ? peak : sum / (double)size);
}

void bl_design_to_search(const bl_problem *problem, bl_climber *climber, bl_design design)
{
    const bl_shape *const shape = problem->shape;
    shape->family->place(shape, design, climber->i, climber->q);
    const double scale = 1 / amplitude(climber, shape->size, problem->limit);
    for (size_t p = 0; p < shape->lengths; p += shape->per_radius) {
        /* Just short of the limit, where a radius still has a gradient. */
        const double r = 0.999999 * scale * radius_at(shape, design.x + p);
        const double factor =
            problem->limit == BL_POWER_PEAK && r > 0 ? scale * asin(r) / r : scale;
        for (size_t c = p; c < p + shape->per_radius; c++)
            design.x[c] *= factor;
    }
}

/* The fold of a peak limit: each radius r becomes sin r. */
void bl_design_to_plain(const bl_problem *problem, bl_design design)
{
    const bl_shape *const shape = problem->shape;
    if (problem->limit != BL_POWER_PEAK)
        return;
    for (size_t p = 0; p < shape->lengths; p += shape->per_radius) {
        const double factor = sinc(radius_at(shape, design.x + p));
        for (size_t c = p; c < p + shape->per_radius; c++)
            design.x[c] *= factor;
    }
}

/* Scaling to unit power takes out the part of the gradient that would only enlarge the points. */
static void pull_back_scaling(const bl_climber *climber, size_t size)
{
    const bl_gradient g = climber->by_point;
    double along = 0, power = 0;
    for (size_t k = 0; k < size; k++) {
        along += g.i[k] * climber->i[k] + g.q[k] * climber->q[k];
        power += climber->i[k] * climber->i[k] + climber->q[k] * climber->q[k];
    }
    for (size_t k = 0; k < size; k++) {
        g.i[k] -= along / power * climber->i[k];
        g.q[k] -= along / power * climber->q[k];
    }
}

double bl_objective(const bl_problem *problem, bl_climber *climber, bl_design design,
                    double *gradient)
{
    const bl_shape *const shape = problem->shape;
    const bool is_folded = problem->limit == BL_POWER_PEAK && shape->lengths > 0;
    const bl_design plain = {
        memcpy(climber->folded, design.x, shape->parameters * sizeof *design.x), design.site};
    bl_design_to_plain(problem, plain);
    shape->family->place(shape, plain, climber->i, climber->q);
    climber->evaluations++;

    /* Scaling the noise does for scaling the points. An axis has half the power, and is used twice.
     */
    const double size = is_folded ? 1 : amplitude(climber, shape->size, problem->limit);
    const double axes = shape->is_axis ? 2 : 1;
    if (!(size > 0 && isfinite(size)))
        return 0;
    const bl_points points = {shape->bits, climber->i, climber->q, shape->is_mirrored};
    const bl_rates rates =
        bl_rates_of(climber->rates, &points, axes * problem->n0 * size * size, problem->law,
                    problem->measure, gradient ? &climber->by_point : NULL);
    if (gradient) {
        if (!is_folded)
            pull_back_scaling(climber, shape->size);
        shape->family->pull_back(shape, plain, &climber->by_point, gradient);
        if (is_folded)
            pull_back_fold(shape, design.x, gradient);
        for (size_t p = 0; p < shape->parameters; p++)
            gradient[p] *= axes;
    }
    return axes * bl_rate_of(&rates, problem->measure);
}

/* The climb looks at its progress over this many evaluations. */
enum { WINDOW = 6, CORRECTIONS = 16 };

typedef struct {
    const bl_problem *problem;
    bl_climber *climber;
    bl_climb climb;
    bl_design design;
    nlopt_opt solver;
    /* NLopt sees parameters in units of the noise, and the rate summed over the points, which makes
     * the curvature about 1 at every size and SNR. */
    double unit, gain;
    double best, recent[WINDOW];
    size_t evaluations;
} ascent;

static double evaluate(unsigned count, const double *scaled, double *gradient, void *context)
{
    ascent *const a = context;
    for (size_t p = 0; p < count; p++)
        a->design.x[p] = scaled[p] * a->unit;
    const double rate = bl_objective(a->problem, a->climber, a->design, gradient);
    if (gradient)
        for (size_t p = 0; p < count; p++)
            gradient[p] *= a->unit * a->gain;
    if (rate > a->best) {
        a->best = rate;
        memcpy(a->climber->best, a->design.x, count * sizeof *a->design.x);
    }
    if (a->climb.history && a->evaluations < a->climb.most_evaluations)
        a->climb.history[a->evaluations] = a->best;

    double *const oldest = &a->recent[a->evaluations++ % WINDOW];
    const double progress = a->evaluations > WINDOW ? a->best - *oldest : HUGE_VAL;
    *oldest = a->best;
    if (a->evaluations >= a->climb.most_evaluations || progress < a->climb.tolerance * WINDOW ||
        a->best + 3 * progress < a->climb.to_beat)
        nlopt_force_stop(a->solver);
    return rate * a->gain;
}

bl_status bl_ascend(const bl_problem *problem, bl_climber *climber, bl_climb climb,
                    bl_design design, double *rate, bl_error *error)
{
    const bl_shape *const shape = problem->shape;
    if (shape->parameters == 0) {
        *rate = bl_objective(problem, climber, design, NULL);
        if (climb.history)
            climb.history[0] = *rate;
        return BL_OK;
    }
    ascent a = {problem,
                climber,
                climb,
                design,
                nlopt_create(NLOPT_LD_LBFGS, (unsigned)shape->parameters),
                .unit = fmin(0.5, sqrt(problem->n0)),
                .gain = (double)shape->parameters,
                .best = -HUGE_VAL};
    if (!a.solver)
        return BL_FAIL(error, "out of memory");
    for (size_t p = 0; p < shape->parameters; p++)
        climber->scaled[p] = design.x[p] / a.unit;
    nlopt_set_max_objective(a.solver, evaluate, &a);
    nlopt_set_vector_storage(a.solver, CORRECTIONS);
    /* Its status only says why it stopped: near a maximum, a line search that fails is normal. */
    double ignored;
    nlopt_optimize(a.solver, climber->scaled, &ignored);
    nlopt_destroy(a.solver);
    if (a.best == -HUGE_VAL)
        return BL_FAIL(error, "NLopt did not start");
    memcpy(design.x, climber->best, shape->parameters * sizeof *design.x);
    *rate = a.best;
    return BL_OK;
}
