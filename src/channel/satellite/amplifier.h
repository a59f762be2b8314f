/* Memoryless amplifiers. Amplitudes are relative to saturation, at the input and at the output. */
#ifndef BL_CHANNEL_SATELLITE_AMPLIFIER_H
#define BL_CHANNEL_SATELLITE_AMPLIFIER_H

#include "text/text.h"

#define BL_MAX_AMPLIFIER_ROWS ((size_t)10000)

/* A measured amplifier, moved so that its largest output, and the input that gives it, are 0 dB. */
typedef struct {
    size_t rows;
    double *input_db, *output_db, *phase_deg;
} bl_amplifier_table;

/* The header input_db,output_db,phase_deg (the last may be left out), or the same in other words
 * and units; then rows of rising input. */
bl_status bl_amplifier_table_read(const char *path, bl_arena *arena, const bl_amplifier_table **out,
                                  bl_error *error);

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
