/* The channel's gains from the scattered pilots. Straight lines in time give a comb of gains in
 * every symbol. A Wiener filter, for echoes anywhere in the guard interval, fills the carriers
 * between its teeth. */
#ifndef BL_CHANNEL_OFDM_ESTIMATOR_H
#define BL_CHANNEL_OFDM_ESTIMATOR_H

#include "channel/ofdm/carriers.h"
#include "core/fft.h"

typedef struct {
    float *weights;    /* [a carrier's distance from the first tooth that it uses][tooth] */
    double noise_gain; /* an estimate's error, over N0 */
} bl_estimator;

bl_status bl_estimator_create(const bl_carriers *carriers, bl_arena *arena, bl_estimator *estimator,
                              bl_error *error);

static inline size_t bl_comb_teeth(const bl_carriers *carriers)
{
    return (carriers->count - 1) / carriers->pilot_spacing + 1;
}

/* `grid` is [symbol][carrier], with each pilot divided by what was sent. It must reach
 * BL_PILOT_PERIOD - 1 symbols to each side of this one. */
void bl_estimate_comb(const bl_carriers *carriers, const bl_complex *grid, size_t symbol,
                      bl_complex *comb);

/* The delays in the comb must be counted from the middle of the guard interval. */
bl_complex bl_estimate_gain(const bl_estimator *estimator, const bl_carriers *carriers,
                            const bl_complex *comb, size_t carrier);

#endif
