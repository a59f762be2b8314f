#include "rare/floor/strength.h"

#include <gsl/gsl_sf_erf.h>
#include <math.h>

/* The rest of the frame, and unequal LLRs within the set, scatter the theta that one frame needs.
 * That scatter blurs what a decoding tells, but its tail is short, and little of it lifts the
 * floor.
 */
#define SCATTER 0.07
#define SCATTER_IN_TAIL 0.025

/* A Gaussian tail lies this far below its exponential bound, at the usual depths. */
#define TAIL_FACTOR 0.1

bl_strength bl_first_strength(double cost, double odd_checks_per_bit, bl_belief *slope)
{
    const double exposure = odd_checks_per_bit / 2, deviation = 0.02 + 0.3 * exposure;
    return (bl_strength){cost, exposure, slope, {0, deviation * deviation}};
}

/* Of the theta that one frame needs. */
static bl_belief needed_theta(const bl_strength *s, double scatter)
{
    return (bl_belief){0.5 + s->exposure * s->slope->mean + s->offset.mean,
                       s->exposure * s->exposure * s->slope->variance + s->offset.variance +
                           scatter * scatter};
}

double bl_likeliest_theta(const bl_strength *strength)
{
    const bl_belief needed = needed_theta(strength, SCATTER_IN_TAIL);
    return fmax(0.5, needed.mean / (1 + 8 * strength->cost * needed.variance));
}

double bl_telling_theta(const bl_strength *strength)
{
    return (bl_likeliest_theta(strength) + 3 * needed_theta(strength, 0).mean) / 4;
}

double bl_expected_failure(const bl_strength *strength)
{
    const bl_belief needed = needed_theta(strength, SCATTER_IN_TAIL);
    const double theta = bl_likeliest_theta(strength), luck = fmax(0, needed.mean - theta);
    return TAIL_FACTOR *
           exp(-4 * strength->cost * theta * theta - luck * luck / (2 * needed.variance));
}

static void shift_belief(bl_belief *belief, double weight, double push, double narrowing)
{
    const double covariance = weight * belief->variance;
    belief->mean += covariance * push;
    belief->variance -= covariance * covariance * narrowing;
}

/* The mean and variance of a Gaussian that is cut off on one side follow from its hazard. */
void bl_learn_strength(bl_strength *strength, double theta, bool has_failed)
{
    const bl_belief needed = needed_theta(strength, SCATTER);
    const double deviation = sqrt(needed.variance), side = has_failed ? -1 : 1;
    const double surprise = fmin(4, fmax(-8, side * (theta - needed.mean) / deviation));
    const double hazard = gsl_sf_hazard(surprise);
    const double push = side * hazard / deviation;
    const double narrowing = hazard * (hazard - surprise) / needed.variance;
    shift_belief(strength->slope, strength->exposure, push, narrowing);
    shift_belief(&strength->offset, 1, push, narrowing);
}
