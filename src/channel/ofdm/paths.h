/* The static paths of a multipath channel. */
#ifndef BL_CHANNEL_OFDM_PATHS_H
#define BL_CHANNEL_OFDM_PATHS_H

#include "channel/ofdm/carriers.h"
#include "core/fft.h"
#include "text/document.h"

#define BL_MAX_PATHS ((size_t)1000)

typedef struct {
    double echo_delay; /* of the 0 dB echo, as a share of the guard interval */
    const char *file;
} bl_path_options;

/* The first delay is 0. The gains are scaled so that the mean power of the carriers is 1. */
typedef struct {
    size_t count;
    double *delays; /* in samples */
    double *re, *im;
    double longest;
    double *powers;    /* |H|^2 of each carrier */
    bool lacks_phases; /* a file gave several paths and no phases, as a power-delay profile does */
} bl_paths;

/* Makes `count` paths of no gain and no delay, with room for one more. */
bl_status bl_paths_allocate(size_t count, bl_arena *arena, bl_paths **paths, bl_error *error);

/* Reads the delays and gains of a table. It has the columns delay_us; amplitude or power_db; and,
 * if it likes, phase_deg or phase_rad. Or it has those of EN 300 744: tau_us, rho and theta_rad,
 * which is the negative of the phase. docs/files.md has the other words and units. */
bl_status bl_paths_read(const bl_document *document, const bl_ofdm_options *ofdm, bl_arena *arena,
                        bl_paths **out, bl_error *error);

typedef bl_status bl_paths_fn(const bl_path_options *options, const bl_ofdm_options *ofdm,
                              bl_arena *arena, const bl_paths **out, bl_error *error);

bl_paths_fn bl_direct_path, bl_f1_paths, bl_p1_paths, bl_echo_paths, bl_file_paths;

#endif
