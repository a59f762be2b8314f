/* Solving f(x) = 0. */
#ifndef BL_CORE_ROOT_H
#define BL_CORE_ROOT_H

/* The root of a continuous f between `low` and `high`, to within `tolerance`. NAN if f has the same
 * sign at both ends. */
double bl_find_root(double (*f)(double x, void *context), void *context, double low, double high,
                    double tolerance);

#endif
