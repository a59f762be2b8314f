#include "rare/common/estimate.h"

#include <gsl/gsl_cdf.h>

/* Where no event is seen, so many could have been expected: -ln 0.025. */
#define MISSED_EVENTS 3.7

void bl_add_failure(const bl_trial_source *source, double weight, size_t bit_errors,
                    size_t packet_errors, double term[BL_UNIT_COUNT])
{
    term[BL_OF_FRAMES] += weight;
    term[BL_OF_BITS] += weight * (double)bit_errors / (double)source->link->payload_bits;
    if (source->packets)
        term[BL_OF_PACKETS] += weight * (double)packet_errors / (double)source->packets;
}

void bl_sums_add_term(bl_sums *sums, const double term[BL_UNIT_COUNT])
{
    sums->terms++;
    for (size_t u = 0; u < BL_UNIT_COUNT; u++) {
        sums->sums[u] += term[u];
        sums->squares[u] += term[u] * term[u];
        sums->largest[u] = fmax(sums->largest[u], term[u]);
    }
}

void bl_sums_add(bl_sums *sums, const bl_sums *more)
{
    sums->terms += more->terms;
    for (size_t u = 0; u < BL_UNIT_COUNT; u++) {
        sums->sums[u] += more->sums[u];
        sums->squares[u] += more->squares[u];
        sums->largest[u] = fmax(sums->largest[u], more->largest[u]);
    }
    sums->least_variance += more->least_variance;
    sums->unseen += more->unseen;
    sums->unseen_by_dead += more->unseen_by_dead;
    for (size_t s = 0; s < BL_SET_SIZES; s++)
        sums->by_size[s] += more->by_size[s];
    sums->heavy_failures += more->heavy_failures;
    sums->heavy_weight += more->heavy_weight;
    sums->trials += more->trials;
    sums->seconds += more->seconds;
}

double bl_sums_unseen_limit(const bl_sums *sums)
{
    const double unseen = sums->unseen > 0 ? sums->unseen : sums->unseen_by_dead;
    return fmin(1, MISSED_EVENTS * unseen / (sums->terms * sums->terms));
}

bl_estimate bl_sums_estimate(const bl_sums *sums, bl_unit unit)
{
    const double n = sums->terms, mean = sums->sums[unit] / n;
    if (!(mean > 0))
        return (bl_estimate){0, 0, bl_sums_unseen_limit(sums)};
    const double seen = (sums->squares[unit] / (mean * mean) - n) / (n - 1);
    const double variance = fmax(seen, sums->least_variance / n);
    const double factor = exp(gsl_cdf_tdist_Pinv(0.975, n - 1) * sqrt(variance / n));
    return (bl_estimate){fmin(1, mean), mean / factor,
                         fmin(1, mean * factor + sums->largest[unit] / n)};
}

bl_estimate bl_estimate_sum(bl_estimate a, bl_estimate b)
{
    const double value = fmin(1, a.value + b.value);
    return (bl_estimate){value, value - hypot(a.value - a.low, b.value - b.low),
                         fmin(1, value + hypot(a.high - a.value, b.high - b.value))};
}
