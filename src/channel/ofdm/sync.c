/* Synchronisation in three steps. The guard interval repeats the end of its symbol, which shows the
 * timing roughly, and the frequency modulo one carrier. The pilots' signs then show the whole
 * carriers. Last, the pilots give the delay profile, and the window is set so that the paths lie in
 * its middle. */
#include "channel/ofdm/burst.h"
#include "channel/ofdm/estimator.h"

#include <stdlib.h>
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

static float taper(size_t n, size_t count)
{
    return (float)pow(sin(M_PI * ((double)n + 0.5) / (double)count), 2);
}

/* Powers by delay from the correlation's peak, modulo the FFT's size. */
typedef struct {
    const bl_carriers *carriers;
    float *paths; /* from the pilots, which show each path again every size / spacing samples */
    float *gaps;  /* the signal's autocorrelation, which shows how far apart the paths truly are */
    const bl_complex *sums;
    size_t peak;
    double least; /* of a path that counts */
} profile;

static void keep_powers(const bl_burst *burst, float *powers)
{
    bl_fft(BL_FFT_INVERSE, burst->carriers->size, burst->in_frequency, burst->in_time);
    for (size_t n = 0; n < burst->carriers->size; n++)
        powers[n] = bl_power(burst->in_time[n]);
}

static void find_profile(const bl_burst *burst, bl_lock lock, double n0, profile *p)
{
    const bl_carriers *const carriers = burst->carriers;
    const size_t teeth = bl_comb_teeth(carriers);
    bl_burst head = *burst;
    head.symbols = 2 * BL_PILOT_PERIOD;
    bl_burst_demodulate(&head, lock);
    bl_estimate_comb(carriers, burst->grid, BL_PILOT_PERIOD, burst->in_time);
    memset(burst->in_frequency, 0, carriers->size * sizeof(bl_complex));
    for (size_t tooth = 0; tooth < teeth; tooth++)
        burst->in_frequency[bl_bin_of(carriers, tooth * carriers->pilot_spacing)] =
            bl_scaled(burst->in_time[tooth], taper(tooth, teeth));
    keep_powers(burst, p->paths);
    for (size_t k = 0; k < carriers->count; k++) {
        float power = 0;
        for (size_t symbol = 0; symbol < head.symbols; symbol++)
            power += bl_power(burst->grid[symbol * carriers->count + k]);
        burst->in_frequency[bl_bin_of(carriers, k)] =
            (bl_complex){power * taper(k, carriers->count), 0};
    }
    keep_powers(burst, p->gaps);
    p->least = ABOVE_NOISE * n0 / (double)(BL_PILOT_BOOST * BL_PILOT_BOOST) * 0.375 * (double)teeth;
    for (size_t n = 0; n < carriers->size; n++)
        p->least = BL_MAX(p->least, BELOW_PEAK * (double)p->paths[n]);
}

static double at_delay(const profile *p, const float *powers, ptrdiff_t delay)
{
    return (double)powers[(size_t)delay & (p->carriers->size - 1)];
}

static double guard_correlation(const profile *p, ptrdiff_t delay)
{
    const size_t length = bl_symbol_samples(p->carriers);
    return (double)bl_power(p->sums[(p->peak + 2 * length + (size_t)delay) % length]);
}

/* The power of a path `lag` after the strongest; 0 if it is more likely the image of one on the
 * other side. */
static double true_power(const profile *p, ptrdiff_t strongest, ptrdiff_t lag)
{
    const ptrdiff_t period = (ptrdiff_t)((p->carriers->size + p->carriers->pilot_spacing / 2) /
                                         p->carriers->pilot_spacing);
    const ptrdiff_t image = lag > 0 ? lag - period : lag + period;
    const double power = at_delay(p, p->paths, strongest + lag);
    const double own = at_delay(p, p->gaps, lag) * guard_correlation(p, strongest + lag);
    return power > p->least && labs(lag) < period &&
                   own >= at_delay(p, p->gaps, image) * guard_correlation(p, strongest + image)
               ? power
               : 0;
}

/* Interference is least where as much power lies before the window as after it. Returns the middle
 * of that range. */
static ptrdiff_t centre_paths(const profile *p)
{
    const ptrdiff_t guard = (ptrdiff_t)p->carriers->guard, reach = guard + guard / 2;
    ptrdiff_t strongest = 0;
    for (ptrdiff_t delay = -guard; delay <= guard; delay++)
        if (at_delay(p, p->paths, delay) * guard_correlation(p, delay) >
            at_delay(p, p->paths, strongest) * guard_correlation(p, strongest))
            strongest = delay;
    ptrdiff_t first = -guard, last = -guard;
    double before = 0, after = 0;
    for (ptrdiff_t lag = 1; lag <= reach; lag++) {
        after += true_power(p, strongest, lag);
        before += lag > guard ? true_power(p, strongest, -lag) : 0;
    }
    for (ptrdiff_t start = -guard; start < 0 && before <= after + p->least / 2; start++) {
        first = before < after - p->least / 2 ? start + 1 : first;
        last = start;
        before += true_power(p, strongest, start);
        after -= true_power(p, strongest, start + guard + 1);
    }
    return strongest + (first + BL_MAX(first, last)) / 2;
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
    profile paths = {burst->carriers, (float *)scratch, (float *)scratch + burst->carriers->size,
                     sums, .peak = peak};
    find_profile(burst, lock, n0, &paths);
    lock.start = BL_MIN(at_peak + centre_paths(&paths), (ptrdiff_t)(2 * length));
    return lock;
}
