#include "theory/sphere.h"

#include "core/root.h"
#include "theory/shannon.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_gamma.h>

/* Each integrand is followed until it has fallen by so many nats. */
#define DEPTH 50.0

enum { NODES = 128 };

typedef struct {
    bl_sphere_code code;
    const gsl_integration_glfixed_table *rule;
    double log_words;  /* the cone has e^-log_words of the sphere, */
    double half_angle; /* and this angle */
    double amplitude;  /* of a codeword, in deviations of the noise */
} cone;

/* An integrand's parameters. */
typedef struct {
    const cone *of;
    double angle;
} at_angle;

static double integral(double (*f)(double, void *), at_angle parameters, double from, double to)
{
    return gsl_integration_glfixed(&(gsl_function){f, &parameters}, from, to, parameters.of->rule);
}

/* The angle to a random word has the density sin^(n - 2) / B((n - 1) / 2, 1/2). */
static double log_density(const cone *c, double angle)
{
    const double n = c->code.dimensions;
    return (n - 2) * log(sin(angle)) - gsl_sf_lnbeta((n - 1) / 2, 0.5);
}

static double where_density_ends(const cone *c, double angle)
{
    return asin(sin(angle) * exp(-DEPTH / (c->code.dimensions - 2)));
}

static double relative_density(double angle, void *context)
{
    const at_angle *const top = context;
    return pow(sin(angle) / sin(top->angle), top->of->code.dimensions - 2);
}

/* ln(the share of the sphere within this angle, over the share that the cone should have) */
static double surplus_share(double log_angle, void *context)
{
    const cone *const c = context;
    const double angle = exp(log_angle);
    return c->log_words + log_density(c, angle) +
           log(integral(relative_density, (at_angle){c, angle}, where_density_ends(c, angle),
                        angle));
}

/* The noise across the codeword has the length r, of the chi law with n - 1 degrees. That along it
 * must then fall short of r cot(angle) - amplitude. */
static double leaves_at_length(double r, void *context)
{
    const at_angle *const edge = context;
    const double degrees = edge->of->code.dimensions - 1;
    const double log_chi = (degrees - 1) * log(r) - r * r / 2 - (degrees / 2 - 1) * M_LN2 -
                           gsl_sf_lngamma(degrees / 2);
    return exp(log_chi) * gsl_cdf_ugaussian_P(r / tan(edge->angle) - edge->of->amplitude);
}

/* In a narrow cone the second factor is nearly a step, so the integral is split around it. */
static double leaves_cone(const cone *c, double angle)
{
    const at_angle edge = {c, angle};
    const double typical = sqrt(c->code.dimensions - 1), reach = sqrt(2 * DEPTH);
    const double highest = typical + reach, lowest = fmax(0, typical - reach);
    const double from = fmin(highest, fmax(lowest, (c->amplitude - reach) * tan(angle)));
    const double middle = fmin(highest, fmax(from, (c->amplitude + reach) * tan(angle)));
    return (from < middle ? integral(leaves_at_length, edge, from, middle) : 0) +
           (middle < highest ? integral(leaves_at_length, edge, middle, highest) : 0);
}

static double weighted_leaving(double angle, void *context)
{
    const cone *const c = ((const at_angle *)context)->of;
    return leaves_cone(c, angle) * exp(c->log_words + log_density(c, angle));
}

static double margin(cone *c, double snr_db, double (*fer_of)(const cone *))
{
    c->amplitude = sqrt(c->code.dimensions * bl_from_db(snr_db));
    return log(c->code.fer) - log(fmax(1e-300, fer_of(c)));
}

static double cone_fer(const cone *c)
{
    return leaves_cone(c, c->half_angle);
}

/* By parts, the union bound is the mean of the cones' FERs over the angles within this cone. */
static double union_fer(const cone *c)
{
    return integral(weighted_leaving, (at_angle){c, c->half_angle},
                    where_density_ends(c, c->half_angle), c->half_angle);
}

static double cone_margin(double snr_db, void *context)
{
    return margin(context, snr_db, cone_fer);
}

static double union_margin(double snr_db, void *context)
{
    return margin(context, snr_db, union_fer);
}

static double find_snr_db(bl_sphere_code code, double log_words,
                          double (*margin_at)(double, void *))
{
    enum { BELOW_CAPACITY_DB = 30, HIGHEST_DB = 200 };
    gsl_integration_glfixed_table *const rule = gsl_integration_glfixed_table_alloc(NODES);
    if (!rule)
        return (double)NAN;
    cone c = {code, rule, .log_words = log_words};
    c.half_angle = exp(bl_find_root(surplus_share, &c, -DEPTH, log(M_PI_2), 1e-12));
    const double lowest_db =
        bl_shannon_esn0_db(2 * code.bits / code.dimensions) - BELOW_CAPACITY_DB;
    const double snr_db = isnan(c.half_angle)
                              ? c.half_angle
                              : bl_find_rising_root(margin_at, &c, lowest_db, HIGHEST_DB, 1e-5);
    gsl_integration_glfixed_table_free(rule);
    return snr_db;
}

double bl_cone_snr_db(bl_sphere_code code)
{
    return find_snr_db(code, code.bits * M_LN2, cone_margin);
}

double bl_random_sphere_snr_db(bl_sphere_code code)
{
    return find_snr_db(code, code.bits * M_LN2 + log1p(-exp2(-code.bits)), union_margin);
}
