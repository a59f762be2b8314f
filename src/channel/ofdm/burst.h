/* A run of OFDM symbols, between its carriers and its samples. */
#ifndef BL_CHANNEL_OFDM_BURST_H
#define BL_CHANNEL_OFDM_BURST_H

#include "channel/ofdm/carriers.h"
#include "core/fft.h"

/* The pilots' signs repeat after this many symbols. */
#define BL_PILOT_SIGN_PERIOD ((size_t)64)

typedef struct {
    const bl_carriers *carriers;
    const uint32_t *pilot_signs; /* random words, by carrier plus symbol */
    size_t symbols;
    bl_complex *grid;                   /* [symbol][carrier] */
    bl_complex *samples;                /* one symbol's length more at each end */
    bl_complex *in_time, *in_frequency; /* an FFT's worth of scratch each */
} bl_burst;

/* Where the receiver takes the burst to be. */
typedef struct {
    ptrdiff_t start;  /* the sample at which symbol 0 begins */
    double frequency; /* its offset, in carriers */
} bl_lock;

static inline size_t bl_symbol_samples(const bl_carriers *carriers)
{
    return carriers->size + carriers->guard;
}

static inline float bl_pilot(const bl_burst *burst, size_t symbol, size_t carrier)
{
    return burst->pilot_signs[carrier + symbol % BL_PILOT_SIGN_PERIOD] & 1 ? -BL_PILOT_BOOST
                                                                           : BL_PILOT_BOOST;
}

/* Puts the pilots into the grid, and the grid into the samples from `start` on. The FFT is unitary.
 */
void bl_burst_modulate(const bl_burst *burst, size_t start);

/* Multiplies sample n by e^(2 pi j (first + n) turns). */
void bl_turn_samples(bl_complex *samples, size_t count, ptrdiff_t first, double turns);

/* Fills in_frequency from one symbol. A path in the middle of the guard interval has no delay
 * there. */
void bl_burst_transform(const bl_burst *burst, bl_lock lock, size_t symbol);

/* Fills the grid from the samples, and divides each pilot by what was sent. */
void bl_burst_demodulate(const bl_burst *burst, bl_lock lock);

/* sync.c. Finds a burst of at least 9 symbols that starts within half a symbol of the second
 * symbol's length of samples, and is up to BL_MAX_FREQUENCY_OFFSET carriers off. `scratch` holds
 * two symbols' samples. */
#define BL_MAX_FREQUENCY_OFFSET 32
bl_lock bl_burst_synchronise(const bl_burst *burst, double n0, bl_complex *scratch);

#endif
