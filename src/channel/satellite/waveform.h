/* Root-raised-cosine pulses, an amplifier and the matched filter: from symbols back to symbols.
 *
 * A frame is treated as periodic, so it has no edges. White noise before the matched filter is
 * white noise after it, so the caller adds that to the symbols. Each of the sampling phases is one
 * short filter at the symbol rate, in each direction. */
#ifndef BL_CHANNEL_SATELLITE_WAVEFORM_H
#define BL_CHANNEL_SATELLITE_WAVEFORM_H

#include "channel/satellite/transponder.h"

/* The filter works on this many taps, and this many symbols, at a time. */
#define BL_TAP_GROUP ((size_t)64)
#define BL_FILTER_BLOCK ((size_t)128)

#define BL_GAIN_STEPS 2048

typedef struct {
    size_t phases, length;    /* samples a symbol; taps of each phase, a multiple of BL_TAP_GROUP */
    float *shaping, *matched; /* [phase][tap] */
    /* The amplifier's complex gain at the input amplitude r, for r / (1 + r) from 0 to 1 in
     * BL_GAIN_STEPS steps. NULL for an amplifier that only clips. */
    float *gain_i, *gain_q;
} bl_waveform;

/* Makes the pulses and the table of gains for a channel whose kind has an amplifier. */
bl_status bl_waveform_create(const bl_channel *channel, bl_arena *arena, const bl_waveform **out,
                             bl_error *error);

/* The floats of scratch that a pass needs. */
size_t bl_waveform_scratch(const bl_waveform *waveform, size_t symbols);

/* `drive` is the amplitude at the amplifier's input for symbols of unit power. `output_power`,
 * unless NULL, gets the amplifier's mean output. */
typedef void bl_waveform_pass_fn(const bl_waveform *waveform, float drive, const bl_cells *cells,
                                 float *scratch, double *output_power);
BL_DECLARE_KERNEL(bl_waveform_pass_fn, bl_waveform_pass);

#endif
