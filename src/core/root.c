#include "core/root.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

enum { MOST_STEPS = 200 };

double bl_find_root(double (*f)(double x, void *context), void *context, double low, double high,
                    double tolerance)
{
    /* Checked here because GSL's own check would abort the program. */
    const double at_low = f(low, context), at_high = f(high, context);
    if (!isfinite(at_low) || !isfinite(at_high) || at_low * at_high > 0)
        return (double)NAN;
    gsl_function function = {f, context};
    gsl_root_fsolver *const solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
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
