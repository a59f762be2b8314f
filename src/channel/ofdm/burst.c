#include "channel/ofdm/burst.h"

#include <string.h>

void bl_burst_modulate(const bl_burst *burst, size_t start)
{
    const bl_carriers *const carriers = burst->carriers;
    const float scale = 1 / sqrtf((float)carriers->size);
    memset(burst->in_frequency, 0, carriers->size * sizeof(bl_complex));
    for (size_t symbol = 0; symbol < burst->symbols; symbol++) {
        bl_complex *const row = burst->grid + symbol * carriers->count;
        bl_complex *const guard = burst->samples + start + symbol * bl_symbol_samples(carriers);
        for (size_t k = bl_first_pilot(carriers, symbol); k < carriers->count;
             k += bl_pilot_step(carriers))
            row[k] = (bl_complex){bl_pilot(burst, symbol, k), 0};
        for (size_t k = 0; k < carriers->count; k++)
            burst->in_frequency[bl_bin_of(carriers, k)] = bl_scaled(row[k], scale);
        bl_fft(BL_FFT_INVERSE, carriers->size, burst->in_frequency, burst->in_time);
        memcpy(guard + carriers->guard, burst->in_time, carriers->size * sizeof *guard);
        memcpy(guard, guard + carriers->size, carriers->guard * sizeof *guard);
    }
}

void bl_turn_samples(bl_complex *samples, size_t count, ptrdiff_t first, double turns)
{
    enum { RUN = 128 };
    bl_complex within[RUN];
    if (turns == 0)
        return;
    for (size_t n = 0; n < RUN; n++)
        within[n] = bl_phasor((double)n * turns);
    for (size_t run = 0; run < count; run += RUN) {
        const bl_complex base = bl_phasor(((double)first + (double)run) * turns);
        for (size_t n = 0; n < BL_MIN((size_t)RUN, count - run); n++)
            samples[run + n] = bl_times(samples[run + n], bl_times(base, within[n]));
    }
}

void bl_burst_transform(const bl_burst *burst, bl_lock lock, size_t symbol)
{
    const size_t size = burst->carriers->size, shift = burst->carriers->guard / 2;
    const ptrdiff_t first = lock.start + (ptrdiff_t)(symbol * bl_symbol_samples(burst->carriers) +
                                                     burst->carriers->guard);
    bl_complex *const window =
        memcpy(burst->in_frequency, burst->samples + first, size * sizeof *window);
    bl_turn_samples(window, size, first, -lock.frequency / (double)size);
    memcpy(burst->in_time, window + shift, (size - shift) * sizeof *window);
    memcpy(burst->in_time + size - shift, window, shift * sizeof *window);
    bl_fft(BL_FFT_FORWARD, size, burst->in_time, burst->in_frequency);
}

void bl_burst_demodulate(const bl_burst *burst, bl_lock lock)
{
    const bl_carriers *const carriers = burst->carriers;
    const float scale = 1 / sqrtf((float)carriers->size);
    for (size_t symbol = 0; symbol < burst->symbols; symbol++) {
        bl_complex *const row = burst->grid + symbol * carriers->count;
        bl_burst_transform(burst, lock, symbol);
        for (size_t k = 0; k < carriers->count; k++)
            row[k] = bl_scaled(burst->in_frequency[bl_bin_of(carriers, k)], scale);
        for (size_t k = bl_first_pilot(carriers, symbol); k < carriers->count;
             k += bl_pilot_step(carriers))
            row[k] = bl_scaled(row[k], 1 / bl_pilot(burst, symbol, k));
    }
}
