/* Synchronisation in three steps. The guard interval repeats the end of its symbol, which shows the
 * timing roughly, and the frequency modulo one carrier. The pilots' signs then show the whole
 * carriers. Last, the pilots give the delay profile, and the window is set so that the paths lie in
 * its middle. */
#include "channel/burst.h"
#include "channel/estimator.h"

#include <string.h>

/* A path counts if it is this far above the noise, and no further than this below the strongest. */
#define ABOVE_NOISE 20.0
#define BELOW_PEAK 3e-3

/* sums[n]: the correlation, over all symbols, of a guard interval that begins n after a whole
 * symbol's length. */
static void correlate_guards(const bl_burst *burst, bl_complex *products, bl_complex *sums)
{
    const size_t size = burst->carriers->size, guard = burst->carriers->guard,
                 length = size + guard;
    memset(products, 0, length * sizeof *products);
    for (size_t symbol = 1; symbol <= burst->symbols; symbol++) {
        const bl_complex *const samples = burst->samples + symbol * length;
        for (size_t n = 0; n < length; n++)
            products[n] =
                bl_plus(products[n], bl_times(samples[n + size], bl_conjugate(samples[n])));
    }
    bl_complex sum = {0};
    for (size_t n = 0; n < guard; n++)
        sum = bl_plus(sum, products[n]);
    for (size_t n = 0; n < length; n++) {
        sums[n] = sum;
        sum = bl_plus(sum, bl_plus(products[(n + guard) % length], bl_scaled(products[n], -1)));
    }
}

/* A pilot's carrier has the same gain BL_PILOT_PERIOD symbols later. */
static int whole_carriers_off(const bl_burst *burst, bl_lock lock, bl_complex *earlier)
{
    const bl_carriers *const carriers = burst->carriers;
    bl_complex sums[2 * BL_MAX_FREQUENCY_OFFSET + 1] = {{0}};
    size_t best = 0;
    for (size_t symbol = 0; symbol < BL_PILOT_PERIOD; symbol++) {
        bl_burst_transform(burst, lock, symbol);
        memcpy(earlier, burst->in_frequency, carriers->size * sizeof *earlier);
        bl_burst_transform(burst, lock, symbol + BL_PILOT_PERIOD);
        for (size_t k = bl_first_pilot(carriers, symbol); k < carriers->count;
             k += bl_pilot_step(carriers)) {
            const float sent =
                bl_pilot(burst, symbol, k) * bl_pilot(burst, symbol + BL_PILOT_PERIOD, k);
            for (size_t n = 0; n < BL_COUNT(sums); n++) {
                const size_t bin = bl_bin_of(carriers, k + n - BL_MAX_FREQUENCY_OFFSET);
                sums[n] = bl_plus(sums[n], bl_scaled(bl_times(burst->in_frequency[bin],
                                                              bl_conjugate(earlier[bin])),
                                                     sent));
            }
        }
    }
    for (size_t n = 1; n < BL_COUNT(sums); n++)
        best = bl_power(sums[n]) > bl_power(sums[best]) ? n : best;
    return (int)best - BL_MAX_FREQUENCY_OFFSET;
}

/* Leaves the profile in in_time, and returns the power that the noise has there. */
static double find_delay_profile(const bl_burst *burst, bl_lock lock, double n0, bl_complex *comb)
{
    const bl_carriers *const carriers = burst->carriers;
    const size_t teeth = bl_comb_teeth(carriers);
    bl_burst head = *burst;
    head.symbols = 2 * BL_PILOT_PERIOD;
    bl_burst_demodulate(&head, lock);
    bl_estimate_comb(carriers, burst->grid, BL_PILOT_PERIOD, comb);
    memset(burst->in_frequency, 0, carriers->size * sizeof(bl_complex));
    for (size_t tooth = 0; tooth < teeth; tooth++) {
        const float taper = (float)pow(sin(M_PI * ((double)tooth + 0.5) / (double)teeth), 2);
        burst->in_frequency[bl_bin_of(carriers, tooth * carriers->pilot_spacing)] =
            bl_scaled(comb[tooth], taper);
    }
    bl_fft(BL_FFT_INVERSE, carriers->size, burst->in_frequency, burst->in_time);
    return n0 / (double)(BL_PILOT_BOOST * BL_PILOT_BOOST) * 0.375 * (double)teeth;
}

/* The comb shows each path again every size / spacing samples. The guard correlation, which is
 * large only at the true ones, weights them. Returns how much earlier than `peak` the window should
 * be. */
static size_t centre_paths(const bl_burst *burst, const bl_complex *sums, size_t peak, double noise,
                           double *before)
{
    const size_t size = burst->carriers->size, guard = burst->carriers->guard,
                 length = size + guard;
    double strongest = 0;
    for (size_t n = 0; n < size; n++)
        strongest = fmax(strongest, (double)bl_power(burst->in_time[n]));
    const double least = fmax(ABOVE_NOISE * noise, BELOW_PEAK * strongest);
    before[0] = 0; /* before[n] sums the paths up to guard - n samples ahead of the peak */
    for (size_t n = 0; n <= 2 * guard; n++) {
        const double power = (double)bl_power(burst->in_time[(n - guard) & (size - 1)]);
        before[n + 1] =
            before[n] + (power > least
                             ? power * (double)bl_power(sums[(peak + length + n - guard) % length])
                             : 0);
    }
    size_t first = 0, last = 0;
    for (size_t n = 1; n <= guard; n++) {
        const double held = before[n + guard + 1] - before[n],
                     most = before[first + guard + 1] - before[first];
        first = held > most ? n : first;
        last = held >= most && last + 1 == n ? n : BL_MAX(first, last);
    }
    return guard - (first + last) / 2;
}

bl_lock bl_burst_synchronise(const bl_burst *burst, double n0, bl_complex *scratch)
{
    const size_t length = bl_symbol_samples(burst->carriers);
    bl_complex *const sums = scratch + length;
    correlate_guards(burst, scratch, sums);
    size_t peak = 0;
    for (size_t n = 1; n < length; n++)
        peak = bl_power(sums[n]) > bl_power(sums[peak]) ? n : peak;
    const ptrdiff_t at_peak = (ptrdiff_t)(peak < length / 2 ? peak + length : peak);
    bl_lock lock = {at_peak - (ptrdiff_t)(burst->carriers->guard / 2),
                    atan2((double)sums[peak].im, (double)sums[peak].re) / (2 * M_PI)};
    lock.frequency += whole_carriers_off(burst, lock, scratch);
    const double noise = find_delay_profile(burst, lock, n0, scratch);
    lock.start = at_peak - (ptrdiff_t)centre_paths(burst, sums, peak, noise, (double *)scratch);
    return lock;
}
