/* Memoryless amplifiers. Amplitudes are relative to saturation, at the input and at the output. */
#ifndef BL_CHANNEL_SATELLITE_AMPLIFIER_H
#define BL_CHANNEL_SATELLITE_AMPLIFIER_H

#include "channel/satellite/amplifier_file.h"

typedef struct {
    double smoothness; /* Rapp's p */
    double am_pm_deg;  /* Saleh's turn at saturation */
    const char *path;
    const bl_amplifier_table *table; /* that file, once it is loaded */
} bl_amplifier_options;

typedef struct {
    double amplitude, phase;
} bl_response;

/* The responses to `count` input amplitudes. */
typedef void bl_amplifier_fn(const bl_amplifier_options *options, const double *inputs,
                             size_t count, bl_response *out);

bl_amplifier_fn bl_hard_limiter, bl_saleh_amplifier, bl_rapp_amplifier, bl_measured_amplifier;

#endif
