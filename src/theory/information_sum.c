#include "theory/information_sum.h"

#include "core/root.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* Derivatives of the transform are taken over this step along the imaginary axis. */
#define SMALL_STEP 1e-4

/* What the integral leaves out is below this share of its largest term. */
#define NEGLIGIBLE 1e-9
enum { MOST_TERMS = 4000, MOST_STRIDES = 40 };

#define TOLERANCE_NATS 1e-5

typedef struct {
    double mean, deviation;
} moments;

/* Of S, under its law tilted by e^(-c S). */
static moments moments_at(const bl_information_sum *sum, double c)
{
    const double complex change =
        sum->log_transform(sum->law, bl_complex(c, SMALL_STEP)) - sum->log_transform(sum->law, c);
    return (moments){-sum->uses * cimag(change) / SMALL_STEP,
                     sqrt(fmax(0, -2 * sum->uses * creal(change))) / SMALL_STEP};
}

typedef struct {
    const bl_information_sum *sum;
    double g, fer;
} question;

/* F(g) is the integral of e^(s g) E e^(-s S) / (s (1 - s)) / (2 pi) along any line Re s = c. */
static double complex log_integrand(const question *q, double complex s)
{
    return s * q->g + q->sum->uses * q->sum->log_transform(q->sum->law, s) - clog(s * (1 - s));
}

static double slope_of_integrand(double c, void *context)
{
    const question *const q = context;
    return q->g - moments_at(q->sum, c).mean - 1 / c + 1 / (1 - c);
}

/* On the line through the integrand's saddle nothing cancels. The trapezoid rule adds copies of F
 * that are moved by 2 pi / step, so the step keeps them beyond the tilted law and both poles'
 * tails.
 */
static double log_f(const bl_information_sum *sum, double g)
{
    question q = {sum, .g = g};
    const double c = bl_find_root(slope_of_integrand, &q, 1e-9, 1 - 1e-9, 1e-7);
    if (isnan(c))
        return c;
    const double step = 2 * M_PI / (12 * moments_at(sum, c).deviation + 25 / fmin(c, 1 - c));
    const double peak = creal(log_integrand(&q, c));
    double total = 0.5;
    for (int n = 1; n < MOST_TERMS; n++) {
        const double complex term = cexp(log_integrand(&q, bl_complex(c, n * step)) - peak);
        total += creal(term);
        if (cabs(term) < NEGLIGIBLE)
            break;
    }
    return peak + log(total * step / M_PI);
}

double bl_normal_nats(const bl_information_sum *sum, double real_dimensions, double fer)
{
    const moments plain = moments_at(sum, 0);
    return plain.mean - plain.deviation * gsl_cdf_ugaussian_Qinv(fer) + log(real_dimensions) / 2;
}

static double log_surplus(double g, void *context)
{
    const question *const q = context;
    return log_f(q->sum, g) - log(q->fer);
}

/* The g at which F(g) = fer. It is enclosed from the normal approximation outwards. */
double bl_achievable_nats(const bl_information_sum *sum, double fer)
{
    question q = {sum, .fer = fer};
    const double guess = bl_normal_nats(sum, 1, fer);
    const double direction = log_surplus(guess, &q) > 0 ? -1 : 1;
    double near = guess, stride = 1 + moments_at(sum, 0).deviation / 8;
    for (int n = 0; n < MOST_STRIDES; n++) {
        const double far = near + direction * stride;
        if (direction * log_surplus(far, &q) >= 0)
            return bl_find_root(log_surplus, &q, fmin(near, far), fmax(near, far), TOLERANCE_NATS);
        near = far;
        stride *= 1.5;
    }
    return (double)NAN;
}

/* ln M is at most g - ln(F(g) - fer). */
static double negated_limit(double g, void *context)
{
    const question *const q = context;
    return log(fmax(1e-300, exp(log_f(q->sum, g)) - q->fer)) - g;
}

double bl_converse_nats(const bl_information_sum *sum, double fer)
{
    question q = {sum, .fer = fer};
    const double lowest = bl_achievable_nats(sum, fer);
    if (isnan(lowest))
        return lowest;
    const double best =
        bl_find_maximum(negated_limit, &q, lowest + 1, 0.5, lowest, lowest + 50, 0.02);
    return -negated_limit(best, &q);
}
