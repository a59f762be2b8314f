#include "theory/outage.h"

#include "core/decibel.h"
#include "core/root.h"
#include "theory/shannon.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>
#include <string.h>

enum { NODES = 64 };

/* A block's capacity is kept in so many bins, from 0 to what the whole codeword needs. */
enum { BINS = 2048 };

/* The SNR of each bin is interpolated between capacities this far apart. */
#define GRID_DB 0.25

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

static double probability_below(rice_fading *fading, double amplitude)
{
    const double lowest = fmax(0, fading->direct - REACH);
    const double highest = fmax(lowest, fmin(amplitude, fading->direct + REACH));
    return gsl_integration_glfixed(&(gsl_function){density, fading}, lowest, highest, fading->rule);
}

/* The probability of a lower amplitude over the one that is wanted, minus 1. */
static double surplus(double amplitude, void *context)
{
    rice_fading *const fading = context;
    return probability_below(fading, amplitude) / fading->probability - 1;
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

typedef struct {
    const bl_outage_request *request;
    rice_fading fading;
    double edge_db[BINS]; /* the SNR at the top of each bin; infinite if it is never reached */
    double block[BINS], sum[BINS];
} outage_search;

static double capacity_at(const bl_outage_request *request, double snr_db)
{
    if (!request->capacity)
        return bl_shannon_rate(snr_db);
    const bl_rates rates = bl_capacity_at(request->capacity, snr_db, request->measure);
    return bl_rate_of(&rates, request->measure);
}

/* The logarithm of a capacity is nearly a straight line in dB. No signal beats the Shannon limit.
 */
static void find_edges(outage_search *s)
{
    const double width = s->request->rate * (double)s->request->blocks / BINS;
    double snr_db = bl_shannon_esn0_db(width) - GRID_DB;
    double below = 0, above = capacity_at(s->request, snr_db);
    for (size_t bin = 0; bin < BINS; bin++) {
        const double edge = width * (double)(bin + 1);
        while (above < edge && above > below * (1 + 1e-9) && snr_db < 3 * BL_HIGHEST_SNR_DB) {
            snr_db += GRID_DB;
            below = above;
            above = capacity_at(s->request, snr_db);
        }
        s->edge_db[bin] =
            above < edge ? HUGE_VAL : snr_db - GRID_DB * log(above / edge) / log(above / below);
    }
}

/* Bins above the last do not matter, so it can be done in place from the top. */
static void convolve(double *with, const double *other)
{
    for (size_t bin = BINS; bin-- > 0;) {
        double mass = 0;
        for (size_t part = 0; part <= bin; part++)
            mass += with[part] * other[bin - part];
        with[bin] = mass;
    }
}

/* Each block lies at the middle of its bin, so their sum lies blocks / 2 above its own. */
static double outage_margin(double esn0_db, void *context)
{
    outage_search *const s = context;
    double below = 0, outage = 0;
    for (size_t bin = 0; bin < BINS; bin++) {
        const double power = bl_from_db(s->edge_db[bin] - esn0_db);
        const double up_to =
            probability_below(&s->fading, sqrt(2 * (s->request->k_factor + 1) * power));
        s->block[bin] = fmax(0, up_to - below);
        below = up_to;
    }
    memset(s->sum, 0, sizeof s->sum);
    s->sum[0] = 1;
    for (size_t rest = s->request->blocks; rest > 0; rest /= 2) {
        if (rest % 2)
            convolve(s->sum, s->block);
        if (rest > 1)
            convolve(s->block, s->block);
    }
    const double limit = BINS - (double)s->request->blocks / 2;
    for (size_t bin = 0; bin < BINS; bin++)
        outage += s->sum[bin] * fmin(1, fmax(0, limit - (double)bin + 0.5));
    return log(s->request->probability) - log(fmax(1e-300, outage));
}

bl_status bl_outage_esn0_db(const bl_outage_request *request, double *esn0_db, bl_error *error)
{
    enum { BELOW_CAPACITY_DB = 10, HIGHEST_DB = 300 };
    BL_SCRATCH scratch = {0};
    outage_search *s;
    BL_NEW(s, 1, &scratch, error);
    gsl_integration_glfixed_table *const rule = gsl_integration_glfixed_table_alloc(NODES);
    *esn0_db = (double)NAN;
    if (!rule)
        return BL_OK;
    s->request = request;
    s->fading = (rice_fading){sqrt(2 * request->k_factor), .rule = rule};
    find_edges(s);
    *esn0_db = bl_find_rising_root(
        outage_margin, s, bl_shannon_esn0_db(request->rate) - BELOW_CAPACITY_DB, HIGHEST_DB, 1e-4);
    gsl_integration_glfixed_table_free(rule);
    return BL_OK;
}
