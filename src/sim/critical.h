/* Comparing variants of a coded link by the SNR at which each of a fixed set of frames starts to
 * decode, averaged. The same payloads and noise serve every variant, so hundredths of a dB show
 * with a hundred frames, where error rates would need a million. */
#ifndef BL_SIM_CRITICAL_H
#define BL_SIM_CRITICAL_H

#include "core/monitor.h"
#include "sim/runner.h"

typedef struct {
    bl_machine machine;
    uint64_t seed;
    size_t frames;
    const bl_monitor *monitor; /* or NULL */
} bl_frame_set;

/* One measurement, which sees only BL_CRITICAL_REACH_DB either side of `near_db`. */
bl_status bl_critical_snr_near(const bl_link *link, bl_frame_set frames, double near_db,
                               double *snr_db, bl_error *error);

/* Measures until it is centred, starting from *snr_db. NAN if the code does not work within 20 dB.
 */
bl_status bl_critical_snr(const bl_link *link, bl_frame_set frames, double *snr_db,
                          bl_error *error);

/* A first guess: a little above where the link carries its code's rate; and the back-off that gives
 * the highest rate there. NAN if it never carries it. */
bl_status bl_critical_snr_guess(const bl_link *link, bl_simd tier, const bl_monitor *monitor,
                                double *snr_db, double *ibo_db, bl_error *error);

/* Gives a coded link whose back-off is to be optimised the one at which its code works best, and
 * leaves any other link as it is. The highest rate is not enough: an amplifier shifts information
 * among the label bits, and a code that was matched to them can lose 0.2 dB. */
bl_status bl_settle_back_off(const bl_link **link, bl_machine machine, const bl_monitor *monitor,
                             bl_arena *arena, bl_error *error);

#endif
