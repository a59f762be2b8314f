/* A memoryless amplifier. Amplitudes are relative to saturation, at the input and at the output. */
#ifndef BL_CHANNEL_SATELLITE_AMPLIFIER_H
#define BL_CHANNEL_SATELLITE_AMPLIFIER_H

#include "channel/channel.h"

typedef struct {
    double amplitude, phase;
} bl_response;

typedef struct bl_amplifier {
    /* Gives the responses to `count` input amplitudes. */
    void (*respond)(const bl_channel *channel, const double *inputs, size_t count,
                    bl_response *out);
    bool only_clips; /* so the waveform computes it, and needs no table */
} bl_amplifier;

#endif
