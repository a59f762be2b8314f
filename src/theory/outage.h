/* Fading that holds each gain for a whole codeword, or a large part of it. No code then works while
 * the gains are too low, which sets the limit at a frame error rate. */
#ifndef BL_THEORY_OUTAGE_H
#define BL_THEORY_OUTAGE_H

#include "theory/capacity.h"

#define BL_MAX_OUTAGE_BLOCKS 256

/* How far below its mean, in dB, Rice fading takes the power with this probability. `k_factor` is a
 * ratio, and 0 for Rayleigh fading. */
double bl_fade_margin_db(double k_factor, double probability);

typedef struct {
    size_t blocks; /* of equal length and independent gains */
    double k_factor, rate, probability;
    bl_capacity *capacity; /* of the points without fading; NULL for any signal */
    bl_measure measure;
} bl_outage_request;

/* The Es/N0 at which the blocks' mean capacity falls short of the rate with that probability. */
bl_status bl_outage_esn0_db(const bl_outage_request *request, double *esn0_db, bl_error *error);

#endif
