/* The steps of every satellite channel: the waveform of waveform.h, which has the pulses, the
 * amplifier and the matched filter, and then noise. Saturation has unit power, so the SNR is
 * Csat/N. A kind adds only its amplifier: rapp.c is the pattern. */
#ifndef BL_CHANNEL_SATELLITE_TRANSPONDER_H
#define BL_CHANNEL_SATELLITE_TRANSPONDER_H

#include "channel/satellite/amplifier.h"

bl_status bl_transponder_fit(bl_channel *channel, bl_arena *arena, bl_error *error);
bl_status bl_transponder_create_workspace(const bl_channel *channel, bl_arena *arena,
                                          void **workspace, bl_error *error);
void bl_transponder_apply(const bl_channel *channel, void *workspace, const bl_passage *passage,
                          bl_cells *cells);

#define BL_TRANSPONDER_STEPS                                                        \
    .fit = bl_transponder_fit, .create_workspace = bl_transponder_create_workspace, \
    .apply = bl_transponder_apply

#endif
