/* Achievable rates of equiprobable points, in bit per symbol, and their gradients.
 *
 *     CM = I(X; Y)        BICM = sum over label bits b of I(B_b; Y)
 *
 * On AWGN both are sums over one grid of step sigma / 2, where sigma is the noise on each axis.
 * Each point's Gaussian is cut off at 6.5 sigma, so the cost is linear in the number of points at
 * any SNR. With fading that the receiver knows, they are means of those over the channel's power.
 * Results do not depend on the tier or the threads. */
#ifndef BL_THEORY_RATES_H
#define BL_THEORY_RATES_H

#include "channel/fading_law.h"
#include "core/simd.h"
#include "points/constellation.h"

typedef enum { BL_MEASURE_BICM, BL_MEASURE_CM, BL_MEASURE_BOTH } bl_measure;

typedef struct {
    double cm, bicm; /* 0 if not asked for */
    double bit[BL_MAX_LABEL_BITS];
} bl_rates;

static inline double bl_rate_of(const bl_rates *rates, bl_measure measure)
{
    return measure == BL_MEASURE_CM ? rates->cm : rates->bicm;
}

/* Points by label, as they are: nothing scales them. */
typedef struct {
    size_t bits;
    const double *i, *q;
    /* Mirroring in either axis maps the points, and the two halves that each bit makes, onto
     * themselves. One quadrant of the grid then serves for all four, and the gradient is right only
     * when summed over mirror images. */
    bool is_mirrored;
} bl_points;

typedef struct {
    double *i, *q; /* by label */
} bl_gradient;

/* The memory for one evaluation at a time. */
typedef struct bl_rate_workspace bl_rate_workspace;

/* For up to `size` points, which is at most BL_MAX_UNSEPARABLE_POINTS. */
bl_status bl_rate_workspace_create(size_t size, bl_machine machine, bl_arena *arena,
                                   bl_rate_workspace **out, bl_error *error);

/* `gradient`, unless NULL, gets the derivatives of bl_rate_of by each coordinate. */
bl_rates bl_rates_of(bl_rate_workspace *workspace, const bl_points *points, double n0,
                     const bl_fading_law *law, bl_measure measure, const bl_gradient *gradient);

#endif
