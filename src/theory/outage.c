#include "theory/outage.h"

#include "core/decibel.h"
#include "core/root.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>

enum { NODES = 64 };

/* Amplitudes are in units of the scatter's deviation on each axis. They are within this of the
 * direct path's, but for a probability of e^-50. */
#define REACH 10.0

typedef struct {
    double direct, probability;
    const gsl_integration_glfixed_table *rule;
} rice_fading;

/* r exp(-(r^2 + direct^2) / 2) I0(r direct) */
static double density(double amplitude, void *context)
{
    const double direct = ((const rice_fading *)context)->direct, miss = amplitude - direct;
    return amplitude * exp(-miss * miss / 2) * gsl_sf_bessel_I0_scaled(amplitude * direct);
}

/* The probability of a lower amplitude over the one that is wanted, minus 1. */
static double surplus(double amplitude, void *context)
{
    const rice_fading *const fading = context;
    const double below =
        gsl_integration_glfixed(&(gsl_function){density, context}, fmax(0, fading->direct - REACH),
                                amplitude, fading->rule);
    return below / fading->probability - 1;
}

double bl_fade_margin_db(double k_factor, double probability)
{
    gsl_integration_glfixed_table *const rule = gsl_integration_glfixed_table_alloc(NODES);
    if (!rule)
        return (double)NAN;
    rice_fading fading = {sqrt(2 * k_factor), probability, rule};
    const double amplitude = bl_find_root(surplus, &fading, fmax(0, fading.direct - REACH),
                                          fading.direct + REACH, 1e-11);
    gsl_integration_glfixed_table_free(rule);
    return bl_to_db(2 * (k_factor + 1) / (amplitude * amplitude));
}
