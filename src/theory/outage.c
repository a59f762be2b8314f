#include "theory/outage.h"

#include "core/decibel.h"
#include "core/root.h"
#include "theory/shannon.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>

enum { NODES = 64 };

/* The powers that stand for a block's fading, and the steps in which sums of capacities are kept.
 */
enum { POWERS = 4096, STEPS = 1024 };

/* The points' capacity is interpolated in a table. Below that it is in proportion to the SNR. */
#define TABLE_START_DB (-40.0)
#define TABLE_STEP_DB 0.25
enum { TABLE_SIZE = 640 };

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

/* The law of the summed capacity of some blocks. Step j is at j width. Sums beyond the last step
 * are dropped, as they are no outage. */
typedef struct {
    double blocks, width;
    double mass[STEPS + 2];
} capacity_law;

typedef struct {
    const bl_outage_request *request;
    double power_db[POWERS], weight[POWERS];
    double log_capacity[TABLE_SIZE];
    size_t table_size;
    double ceiling; /* of one block's capacity */
} outage_search;

/* The trapezoid rule in the logarithm of the amplitude. */
static void list_powers(outage_search *s)
{
    rice_fading fading = {.direct = sqrt(2 * s->request->k_factor)};
    const double lowest = fmax(1e-9, fading.direct - REACH);
    const double step = log((fading.direct + REACH) / lowest) / POWERS;
    for (size_t p = 0; p < POWERS; p++) {
        const double amplitude = lowest * exp(step * ((double)p + 0.5));
        s->power_db[p] = bl_to_db(amplitude * amplitude / (2 * (s->request->k_factor + 1)));
        s->weight[p] = density(amplitude, &fading) * amplitude * step;
    }
}

/* The table ends where the capacity no longer grows. */
static void tabulate_capacity(outage_search *s)
{
    const bl_outage_request *const r = s->request;
    s->ceiling = 0;
    while (s->table_size < TABLE_SIZE) {
        const double before = s->ceiling;
        const double snr_db = TABLE_START_DB + TABLE_STEP_DB * (double)s->table_size;
        const bl_rates rates = bl_capacity_at(r->capacity, snr_db, r->measure);
        s->ceiling = bl_rate_of(&rates, r->measure);
        s->log_capacity[s->table_size++] = log(s->ceiling);
        if (s->ceiling > r->rate && s->ceiling - before < 1e-8)
            break;
    }
}

static double capacity_at(const outage_search *s, double snr_db)
{
    if (!s->request->capacity)
        return bl_shannon_rate(snr_db);
    const double place = (snr_db - TABLE_START_DB) / TABLE_STEP_DB;
    if (place < 0)
        return exp(s->log_capacity[0]) * bl_from_db(snr_db - TABLE_START_DB);
    if (place >= (double)(s->table_size - 1))
        return s->ceiling;
    const double *const around = s->log_capacity + (size_t)place;
    return exp(around[0] + (place - floor(place)) * (around[1] - around[0]));
}

/* Step STEPS is at the most that the blocks can carry, or at what the whole codeword needs. */
static capacity_law empty_law(const outage_search *s, double blocks)
{
    const double needed = s->request->rate * (double)s->request->blocks;
    return (capacity_law){blocks, .width = fmin(needed, blocks * s->ceiling) / STEPS};
}

/* A value is shared between two steps so as to keep its mean. */
static void add_mass(capacity_law *law, double value, double mass)
{
    const double place = value / law->width;
    if (place >= STEPS + 1)
        return;
    const size_t step = (size_t)place;
    law->mass[step] += mass * ((double)step + 1 - place);
    law->mass[step + 1] += mass * (place - (double)step);
}

static capacity_law sum_of(const outage_search *s, const capacity_law *a, const capacity_law *b)
{
    capacity_law sum = empty_law(s, a->blocks + b->blocks);
    for (size_t m = 0; m <= STEPS + 1; m++)
        for (size_t n = 0; n <= STEPS + 1 && a->mass[m] > 1e-100; n++)
            add_mass(&sum, (double)m * a->width + (double)n * b->width, a->mass[m] * b->mass[n]);
    return sum;
}

/* The blocks are gathered by the binary digits of their number, from the top. */
static double outage_margin(double esn0_db, void *context)
{
    const outage_search *const s = context;
    capacity_law one = empty_law(s, 1);
    for (size_t p = 0; p < POWERS; p++)
        add_mass(&one, capacity_at(s, esn0_db + s->power_db[p]), s->weight[p]);
    capacity_law all = one;
    for (int digit = ilogb((double)s->request->blocks) - 1; digit >= 0; digit--) {
        all = sum_of(s, &all, &all);
        if (s->request->blocks >> digit & 1)
            all = sum_of(s, &all, &one);
    }
    double outage = all.mass[STEPS] / 2;
    for (size_t step = 0; step < STEPS; step++)
        outage += all.mass[step];
    return log(s->request->probability) - log(fmax(1e-300, outage));
}

bl_status bl_outage_esn0_db(const bl_outage_request *request, double *esn0_db, bl_error *error)
{
    enum { BELOW_CAPACITY_DB = 10, HIGHEST_DB = 300 };
    BL_SCRATCH scratch = {0};
    const double unfaded_db =
        request->capacity ? bl_capacity_esn0_db(request->capacity, request->rate, request->measure)
                          : bl_shannon_esn0_db(request->rate);
    if (request->blocks == 1 || isnan(unfaded_db)) {
        *esn0_db = unfaded_db + bl_fade_margin_db(request->k_factor, request->probability);
        return BL_OK;
    }
    outage_search *s;
    BL_NEW(s, 1, &scratch, error);
    s->request = request;
    s->ceiling = HUGE_VAL;
    list_powers(s);
    if (request->capacity)
        tabulate_capacity(s);
    *esn0_db =
        bl_find_rising_root(outage_margin, s, unfaded_db - BELOW_CAPACITY_DB, HIGHEST_DB, 1e-4);
    return BL_OK;
}
