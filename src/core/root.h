/* Roots and maxima of functions of one variable. */
#ifndef BL_CORE_ROOT_H
#define BL_CORE_ROOT_H

/* The root of a continuous f between `low` and `high`, to within `tolerance`. NAN if f has the same
 * sign at both ends. */
double bl_find_root(double (*f)(double x, void *context), void *context, double low, double high,
                    double tolerance);

/* The root of a rising f, looked for in growing steps from `low` up to `highest`. NAN if there is
 * none. */
double bl_find_rising_root(double (*f)(double x, void *context), void *context, double low,
                           double highest, double tolerance);

/* The maximum that is reached by walking uphill from `start`; or the bound at which f still rises.
 */
double bl_find_maximum(double (*f)(double x, void *context), void *context, double start,
                       double step, double lowest, double highest, double tolerance);

#endif
