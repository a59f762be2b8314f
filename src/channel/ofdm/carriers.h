/* The OFDM grid: carriers, scattered pilots and the frequency interleaver.
 *
 * It has the sizes of DVB-T2's normal carrier mode, but only scattered pilots: in symbol l, every
 * carrier k with k = spacing (l mod 4) modulo 4 spacing. Cells fill one symbol after another, each
 * in a pseudo-random order of its other carriers. */
#ifndef BL_CHANNEL_OFDM_CARRIERS_H
#define BL_CHANNEL_OFDM_CARRIERS_H

#include "channel/options.h"
#include "core/names.h"

#define BL_PILOT_PERIOD ((size_t)4) /* symbols */
#define BL_PILOT_BOOST (4.0F / 3)

extern const bl_names bl_knowledge_names;

typedef struct {
    size_t size, guard; /* in samples */
    size_t count, pilot_spacing;
    size_t cells;         /* in each symbol */
    uint32_t *carrier_of; /* by a cell's time, modulo BL_PILOT_PERIOD symbols */
} bl_carriers;

bl_status bl_ofdm_check(const bl_ofdm_options *options, bl_error *error);

static inline size_t bl_carrier_count(const bl_ofdm_options *options)
{
    return options->fft_size / 1024 * 852 + 1;
}

/* A sample lasts 7/64 us in a channel of 8 MHz. */
static inline double bl_samples_per_us(const bl_ofdm_options *options)
{
    return options->bandwidth_mhz * 8 / 7;
}

/* With several `sets`, the band is cut into so many parts, and cell t goes to part t mod sets. */
bl_status bl_carriers_create(const bl_ofdm_options *options, size_t sets, bl_arena *arena,
                             bl_carriers *carriers, bl_error *error);

static inline size_t bl_first_pilot(const bl_carriers *carriers, size_t symbol)
{
    return symbol % BL_PILOT_PERIOD * carriers->pilot_spacing;
}

static inline size_t bl_pilot_step(const bl_carriers *carriers)
{
    return BL_PILOT_PERIOD * carriers->pilot_spacing;
}

/* Where carrier k is in the FFT. */
static inline size_t bl_bin_of(const bl_carriers *carriers, size_t k)
{
    return (k + carriers->size - carriers->count / 2) & (carriers->size - 1);
}

#endif
