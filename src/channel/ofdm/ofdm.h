/* A FEC block through an OFDM waveform: inverse FFT, guard interval, echoes, offsets of time and
 * frequency, noise, synchronisation, FFT and one-tap equaliser. Random QPSK stands in for the other
 * blocks' cells. */
#ifndef BL_CHANNEL_OFDM_OFDM_H
#define BL_CHANNEL_OFDM_OFDM_H

#include "channel/ofdm/estimator.h"
#include "channel/ofdm/impulse.h"
#include "core/cells.h"
#include "core/moves.h"

#define BL_MAX_OFDM_REACH ((size_t)1 << 22) /* cells */

typedef struct {
    bl_ofdm_options options;
    bl_carriers carriers;
    bl_impulse impulse;
    ptrdiff_t best_window;
    bl_estimator estimator;
    uint32_t *pilot_signs;
    size_t margin; /* symbols sent before and after the block's own */
    size_t most_symbols;
} bl_ofdm;

bl_status bl_ofdm_create(const bl_ofdm_options *options, const bl_carriers *carriers,
                         const bl_paths *paths, size_t reach, bl_arena *arena, const bl_ofdm **out,
                         bl_error *error);

/* In floats. */
size_t bl_ofdm_scratch(const bl_ofdm *ofdm);

/* Sends each cell at its time. The cells get `gains`, and an n0 that includes the interference and
 * the error of the estimates. */
void bl_ofdm_pass(const bl_ofdm *ofdm, const bl_random *random, bl_simd tier, const uint32_t *times,
                  float *gains, float *scratch, bl_cells *cells);

#endif
