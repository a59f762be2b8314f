/* Paths as a filter on the samples, and what an FFT window makes of them. */
#ifndef BL_CHANNEL_OFDM_IMPULSE_H
#define BL_CHANNEL_OFDM_IMPULSE_H

#include "channel/ofdm/paths.h"

/* A delay between samples is a windowed sinc that reaches this far each way. */
#define BL_SINC_REACH ((size_t)16)

/* Tap d is the gain at a delay of d samples. The first path is at BL_SINC_REACH. */
typedef struct {
    size_t length;
    bl_complex *taps;
    size_t block;         /* of the fast convolution */
    bl_complex *spectrum; /* of the taps at that size, over the size */
} bl_impulse;

bl_status bl_impulse_create(const bl_paths *paths, bl_arena *arena, bl_impulse *impulse,
                            bl_error *error);

/* Filters `count` samples in place. `scratch` holds two blocks. */
void bl_impulse_filter(const bl_impulse *impulse, bl_complex *samples, size_t count,
                       bl_complex *scratch);

/* A window that is `late` samples late takes in whole symbols at delays from `late` to late +
 * guard. Of a path outside those it takes a share c, and the share 1 - c^2 of its power, pilots
 * included, interferes. */
double bl_impulse_interference(const bl_impulse *impulse, const bl_carriers *carriers,
                               ptrdiff_t late);

/* The window with the least interference: if all paths fit, the one with them in its middle. */
ptrdiff_t bl_impulse_best_window(const bl_impulse *impulse, const bl_carriers *carriers);

/* The gain of each FFT bin, with delays counted from the middle of the guard interval. */
void bl_impulse_response(const bl_impulse *impulse, const bl_carriers *carriers, ptrdiff_t late,
                         bl_complex *scratch, bl_complex *gains);

#endif
