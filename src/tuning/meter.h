/* Measuring a link by sending it known symbols: what the receiver should expect, the best back-off,
 * and the achievable rate. The symbols and the noise are the same in every call, so each result is
 * a smooth function of the settings. A meter belongs to one thread. */
#ifndef BL_TUNING_METER_H
#define BL_TUNING_METER_H

#include "core/monitor.h"
#include "link/chain.h"
#include "theory/rates.h"

#define BL_METER_SYMBOLS ((size_t)16384) /* a frame */

/* The back-off is optimised between these. */
#define BL_LEAST_IBO_DB (-20.0)
#define BL_MOST_IBO_DB 40.0

typedef struct bl_meter bl_meter;

/* It reports to the monitor, unless that is NULL. Once that has said to stop, or a search has
 * failed, rates are meaningless, and bl_meter_status and the functions that return a status say so.
 */
bl_status bl_meter_create(const bl_link *link, bl_simd tier, const bl_monitor *monitor,
                          bl_arena *arena, bl_meter **out, bl_error *error);
bl_status bl_meter_status(const bl_meter *meter, bl_error *error);

/* Chooses other symbols and noise for bl_meter_rate than those of seed 0. */
void bl_meter_reseed(bl_meter *meter, uint64_t seed);

/* How the link is best run at an SNR. With an amplifier that takes the link's back-off, or else
 * finds the one with the highest BICM rate. The tuning points into `arena`. */
bl_status bl_meter_tune(bl_meter *meter, double snr_db, bl_arena *arena, bl_tuning *tuning,
                        bl_error *error);

/* Sends and demaps a frame of labels. Frame 0 comes first, and takes up the tuning. */
bl_frame_view bl_meter_send(bl_meter *meter, const bl_tuning *tuning, double snr_db,
                            uint64_t frame);

typedef struct {
    bl_rates rates; /* BICM, with the link's own demapper; no CM */
    double margin;  /* half the width of its 95% interval */
} bl_measured_rate;

bl_measured_rate bl_meter_rate(bl_meter *meter, const bl_tuning *tuning, double snr_db,
                               size_t frames);

/* The SNR at which the link, tuned for it, carries a BICM rate. NAN if it never does. */
bl_status bl_meter_snr_for_rate(bl_meter *meter, double rate, size_t frames, double tolerance_db,
                                double *snr_db, bl_error *error);

/* The sum of log2(1 + e^-L), where L is each LLR in favour of its bit. `count` is a multiple of
 * BL_PADDING. */
typedef double bl_information_lost_fn(const uint8_t *bits, const float *llrs, size_t count);
BL_DECLARE_KERNEL(bl_information_lost_fn, bl_information_lost);

#endif
