/* The static paths of a multipath channel. */
#ifndef BL_CHANNEL_OFDM_PATHS_H
#define BL_CHANNEL_OFDM_PATHS_H

#include "channel/ofdm/carriers.h"
#include "core/fft.h"
#include "text/document.h"

#define BL_MAX_PATHS ((size_t)1000)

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

/* Shifts the delays, finds the carriers' powers and scales the gains, as bl_paths describes. */
bl_status bl_paths_normalise(const bl_ofdm_options *ofdm, bl_paths *paths, bl_arena *arena,
                             bl_error *error);

#endif
