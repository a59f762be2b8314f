#include "core/root.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <gsl/gsl_roots.h>
#include <math.h>

enum { MOST_STEPS = 200 };

double bl_find_root(double (*f)(double x, void *context), void *context, double low, double high,
                    double tolerance)
{
    /* No root between the ends is an answer here, where GSL would take it for an error. */
    const double at_low = f(low, context), at_high = f(high, context);
    if (!isfinite(at_low) || !isfinite(at_high) || at_low * at_high > 0)
        return (double)NAN;
    gsl_function function = {f, context};
    gsl_root_fsolver *const solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver)
        return (double)NAN;
    gsl_root_fsolver_set(solver, &function, low, high);
    for (int step = 0; step < MOST_STEPS; step++) {
        gsl_root_fsolver_iterate(solver);
        if (gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) <= tolerance)
            break;
    }
    const double root = gsl_root_fsolver_root(solver);
    gsl_root_fsolver_free(solver);
    return root;
}

double bl_find_rising_root(double (*f)(double x, void *context), void *context, double low,
                           double highest, double tolerance)
{
    double step = 4;
    while (low + step < highest && f(low + step, context) < 0) {
        low += step;
        step *= 2;
    }
    return bl_find_root(f, context, low, fmin(low + step, highest), tolerance);
}

static double negated(double x, void *context)
{
    const gsl_function *const function = context;
    return -GSL_FN_EVAL(function, x);
}

double bl_find_maximum(double (*f)(double x, void *context), void *context, double start,
                       double step, double lowest, double highest, double tolerance)
{
    gsl_function given = {f, context}, cost = {negated, &given};
    double middle = fmax(lowest + step, fmin(start, highest - step)), low = middle - step,
           high = middle + step;
    double at_low = negated(low, &given), at_middle = negated(middle, &given),
           at_high = negated(high, &given);
    while (at_low < at_middle || at_high < at_middle) {
        if (at_low < at_high) {
            if (low <= lowest)
                return low;
            high = middle, at_high = at_middle, middle = low, at_middle = at_low;
            low = fmax(lowest, low - step);
            at_low = negated(low, &given);
        } else {
            if (high >= highest)
                return high;
            low = middle, at_low = at_middle, middle = high, at_middle = at_high;
            high = fmin(highest, high + step);
            at_high = negated(high, &given);
        }
    }
    if (!(at_middle < at_low && at_middle < at_high)) /* flat, which GSL would take for an error */
        return middle;
    gsl_min_fminimizer *const solver = gsl_min_fminimizer_alloc(gsl_min_fminimizer_goldensection);
    if (!solver)
        return (double)NAN;
    gsl_min_fminimizer_set_with_values(solver, &cost, middle, at_middle, low, at_low, high,
                                       at_high);
    for (int n = 0;
         n < MOST_STEPS &&
         gsl_min_fminimizer_x_upper(solver) - gsl_min_fminimizer_x_lower(solver) > 2 * tolerance;
         n++)
        if (gsl_min_fminimizer_iterate(solver) != GSL_SUCCESS)
            break;
    middle = gsl_min_fminimizer_x_minimum(solver);
    gsl_min_fminimizer_free(solver);
    return middle;
}
