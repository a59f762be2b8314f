/* A straight line through a short stretch of a waterfall, and where it meets a frame error rate. */
#ifndef BL_SIM_WATERFALL_H
#define BL_SIM_WATERFALL_H

#include "sim/counts.h"

#include <stdbool.h>
#include <stddef.h>

#define BL_MAX_PROBES 256

/* The frames that were run at one SNR. */
typedef struct {
    double snr_db;
    bl_counts counts;
} bl_probe;

typedef struct {
    double snr_db;
    bl_interval interval; /* 95% */
} bl_crossing;

/* Fits probit(FER) = a + b SNR by maximum likelihood. False if the probes do not show, at 95%, that
 * the line falls. */
bool bl_waterfall_crossing(const bl_probe *probes, size_t count, double fer, bl_crossing *out);

#endif
