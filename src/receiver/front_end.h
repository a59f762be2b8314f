/* What a receiver does to its cells before it demaps them: it divides by the gain that it has
 * learnt of an amplifier, and follows the carrier's phase. */
#ifndef BL_RECEIVER_FRONT_END_H
#define BL_RECEIVER_FRONT_END_H

#include "core/moves.h"
#include "receiver/phase_loop.h"

/* How a user wants a link to be tuned. */
typedef struct {
    double ibo_db;                    /* an amplifier's back-off; NAN if it is to be optimised */
    bool predistorts, uses_centroids; /* with an amplifier */
    bl_loop_options loop;
} bl_tuning_options;

/* How a link is run at one SNR. tuning/meter.h finds it. */
typedef struct {
    const bl_mapper *sender, *receiver;
    const bl_constellation *expected; /* the receiver's points */
    double ibo_db, obo_db;            /* NAN without an amplifier */
    double gain_i, gain_q;            /* from the expected points to the matched filter's output */
    double distortion;                /* the power there that the gain does not explain */
    bool has_loop;
    bl_loop loop;
} bl_tuning;

/* The mean Es/N0 that arrives: with an amplifier, Csat/N less the output back-off. */
double bl_tuned_esn0_db(const bl_tuning *tuning, double snr_db);

/* The noise that the demapper is told of, when the channel's is n0. */
double bl_tuned_n0(const bl_tuning *tuning, double n0);

/* Gives the tuning a loop that is designed for a channel noise of n0. */
void bl_tune_loop(const bl_loop_options *options, double n0, bl_simd tier, bl_tuning *tuning);

/* With a loop, `scratch` holds 2 cells->stride floats. The loop goes on from `track`. If that is
 * NULL, it starts in lock, with an error drawn from its steady state. */
void bl_front_end_apply(const bl_tuning *tuning, const bl_random *random, bl_simd tier,
                        float *scratch, bl_track *track, bl_cells *cells);

#endif
