/* A measured amplifier from a user's file. */
#ifndef BL_CHANNEL_SATELLITE_AMPLIFIER_FILE_H
#define BL_CHANNEL_SATELLITE_AMPLIFIER_FILE_H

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

#endif
