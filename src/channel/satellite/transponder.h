/* The steps of every satellite channel: the waveform of waveform.h, which has the pulses, the
 * amplifier and the matched filter, and then noise. Saturation has unit power, so the SNR is
 * Csat/N. A kind adds only its amplifier: rapp.c is the pattern. */
#ifndef BL_CHANNEL_SATELLITE_TRANSPONDER_H
#define BL_CHANNEL_SATELLITE_TRANSPONDER_H

#include "channel/channel.h"

/* Amplitudes are relative to saturation, at the input and at the output. */
typedef struct {
    double amplitude, phase;
} bl_response;

typedef struct bl_amplifier {
    /* Gives the responses to `count` input amplitudes. */
    void (*respond)(const bl_channel *channel, const double *inputs, size_t count,
                    bl_response *out);
    bool only_clips; /* so the waveform computes it, and needs no table */
    /* Any setting that its amplitude depends on: its key, its symbol, and its place in the options.
     */
    const char *key, *symbol;
    size_t offset;
} bl_amplifier;

extern const bl_channel_steps bl_transponder_steps;

#endif
