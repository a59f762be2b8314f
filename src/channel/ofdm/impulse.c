#include "channel/ofdm/impulse.h"

#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_trig.h>
#include <string.h>

/* With this Kaiser window, the error within the band is below -75 dB. */
#define KAISER_BETA 8.3

static double windowed_sinc(double t)
{
    const double u = t / (double)BL_SINC_REACH;
    return fabs(u) < 1 ? gsl_sf_sinc(t) * gsl_sf_bessel_I0(KAISER_BETA * sqrt(1 - u * u)) /
                             gsl_sf_bessel_I0(KAISER_BETA)
                       : 0;
}

bl_status bl_impulse_create(const bl_paths *paths, bl_arena *arena, bl_impulse *impulse,
                            bl_error *error)
{
    *impulse = (bl_impulse){(size_t)paths->longest + 2 * BL_SINC_REACH + 1, .block = 1024};
    while (impulse->block < 4 * impulse->length)
        impulse->block *= 2;
    BL_NEW(impulse->taps, impulse->block, arena, error);
    BL_NEW(impulse->spectrum, impulse->block, arena, error);
    for (size_t p = 0; p < paths->count; p++) {
        const bl_complex gain = {(float)paths->re[p], (float)paths->im[p]};
        for (size_t first = (size_t)paths->delays[p], d = first; d <= first + 2 * BL_SINC_REACH;
             d++)
            impulse->taps[d] =
                bl_plus(impulse->taps[d],
                        bl_scaled(gain, (float)windowed_sinc((double)d - (double)BL_SINC_REACH -
                                                             paths->delays[p])));
    }
    bl_fft(BL_FFT_FORWARD, impulse->block, impulse->taps, impulse->spectrum);
    for (size_t k = 0; k < impulse->block; k++)
        impulse->spectrum[k] = bl_scaled(impulse->spectrum[k], 1 / (float)impulse->block);
    return BL_OK;
}

/* Overlap-save, from the last block to the first, so that no input is overwritten before it is
 * read. */
void bl_impulse_filter(const bl_impulse *impulse, bl_complex *samples, size_t count,
                       bl_complex *scratch)
{
    const size_t block = impulse->block, step = block - impulse->length;
    bl_complex *const in_time = scratch, *const in_frequency = scratch + block;
    for (size_t end = count; end > 0; end -= BL_MIN(step, end)) {
        const size_t read = BL_MIN(block, end), written = BL_MIN(step, end);
        memset(in_time, 0, (block - read) * sizeof *in_time);
        memcpy(in_time + block - read, samples + end - read, read * sizeof *in_time);
        bl_fft(BL_FFT_FORWARD, block, in_time, in_frequency);
        for (size_t k = 0; k < block; k++)
            in_frequency[k] = bl_times(in_frequency[k], impulse->spectrum[k]);
        bl_fft(BL_FFT_INVERSE, block, in_frequency, in_time);
        memcpy(samples + end - written, in_time + block - written, written * sizeof *in_time);
    }
}

static float share_taken(const bl_carriers *carriers, ptrdiff_t late, size_t delay)
{
    const ptrdiff_t within = (ptrdiff_t)delay - late,
                    outside = BL_MAX(-within, within - (ptrdiff_t)carriers->guard);
    return outside <= 0 ? 1 : fmaxf(0, 1 - (float)outside / (float)carriers->size);
}

double bl_impulse_interference(const bl_impulse *impulse, const bl_carriers *carriers,
                               ptrdiff_t late)
{
    double power = 0, total = 0;
    for (size_t d = 0; d < impulse->length; d++) {
        total += (double)bl_power(impulse->taps[d]);
        const float share = share_taken(carriers, late, d);
        power += (double)(bl_power(impulse->taps[d]) * (1 - share * share));
    }
    return power / total *
           (1 + (double)(BL_PILOT_BOOST * BL_PILOT_BOOST - 1) / (double)bl_pilot_step(carriers));
}

ptrdiff_t bl_impulse_best_window(const bl_impulse *impulse, const bl_carriers *carriers)
{
    const ptrdiff_t excess = (ptrdiff_t)impulse->length - 1 - (ptrdiff_t)carriers->guard;
    ptrdiff_t best = excess / 2;
    double least = bl_impulse_interference(impulse, carriers, best);
    for (ptrdiff_t late = 0; late <= excess; late += 1 + excess / 1024) {
        const double power = bl_impulse_interference(impulse, carriers, late);
        best = power < least ? late : best;
        least = fmin(least, power);
    }
    return best;
}

void bl_impulse_response(const bl_impulse *impulse, const bl_carriers *carriers, ptrdiff_t late,
                         bl_complex *scratch, bl_complex *gains)
{
    memset(scratch, 0, carriers->size * sizeof *scratch);
    for (size_t d = 0; d < impulse->length; d++) {
        bl_complex *const tap =
            &scratch[(d - (size_t)late - carriers->guard / 2) & (carriers->size - 1)];
        *tap = bl_plus(*tap, bl_scaled(impulse->taps[d], share_taken(carriers, late, d)));
    }
    bl_fft(BL_FFT_FORWARD, carriers->size, scratch, gains);
}
