/* Where a falling curve of frame error rates meets a target, from the frames at a few SNRs. */
#ifndef BL_SIM_WATERFALL_H
#define BL_SIM_WATERFALL_H

#include "sim/counts.h"

#include <stddef.h>

#define BL_MAX_PROBES 512

/* The frames that were run at one SNR. */
typedef struct {
    double snr_db;
    uint64_t frames, frame_errors, iterations;
    double seconds;
} bl_probe;

typedef struct {
    double snr_db;
    bl_interval interval; /* 95% */
} bl_crossing;

/* The probes that enclose a crossing. Either is NULL while there is none. */
typedef struct {
    const bl_probe *low, *high;
} bl_window;

/* Of probes in order of SNR, the last that is surely above `fer`, and the next that is surely below
 * it. The crossing lies between them whatever the shape of the curve. */
bl_window bl_waterfall_window(const bl_probe *probes, size_t count, double fer);

/* The crossing within a window. Its interval allows for a bend of any sharpness, in either
 * direction; where the probes show no slope, it is the whole window. A limit is NAN if the window
 * lacks that end, and so then is the crossing. */
bl_crossing bl_waterfall_crossing(bl_window window, double fer);

#endif
