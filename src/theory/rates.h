/* Achievable rates of equiprobable points on AWGN, in bit per symbol.
 *
 *     CM = I(X; Y)        BICM = sum over label bits b of I(B_b; Y)
 *
 * Both are sums over one grid of step sigma / 2, where sigma is the noise on each axis. Each
 * point's Gaussian is cut off at 6.5 sigma, so the cost is linear in the number of points. */
#ifndef BL_THEORY_RATES_H
#define BL_THEORY_RATES_H

#include "modem/constellation.h"

typedef struct {
    double cm, bicm;
    double bit[BL_MAX_LABEL_BITS];
} bl_rates;

/* The rates of one real axis with 2^bits levels, given by label, and noise of variance n0 / 2.
 * `gradient`, unless NULL, gets the derivative of BICM by each level. */
bl_rates bl_axis_rates(const double *levels, size_t bits, double n0, double *gradient);

#endif
