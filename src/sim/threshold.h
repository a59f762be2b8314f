/* The SNR at which a link has a given frame error rate. */
#ifndef BL_SIM_THRESHOLD_H
#define BL_SIM_THRESHOLD_H

#include "core/monitor.h"
#include "sim/waterfall.h"

/* The search gives up this far, in dB, from where it started. */
#define BL_THRESHOLD_REACH_DB 100

typedef struct {
    /* Adds one batch of frames to `counts`, stopping where the rule is met. */
    bl_status (*run_batch)(void *context, double snr_db, const bl_stop_rule *rule,
                           bl_counts *counts, bl_error *error);
    void *context;
    /* Called once, as soon as a probe is seen to lie on an error floor; or NULL. */
    bl_status (*found_floor)(void *context, const bl_probe *probe, bl_error *error);
} bl_frame_source;

typedef struct {
    double fer;
    double precision_db; /* half the width of the interval */
    /* At least `errors` frame errors close to the answer; at most this many frames and seconds in
     * all. */
    bl_stop_rule rule;
} bl_threshold_goal;

typedef struct {
    bl_crossing crossing; /* NAN where the frames do not tell */
    bl_counts spent;      /* frames, frame errors, iterations and seconds, over all SNRs */
    const char *stop;     /* "precision", "frames", "time", or "no-crossing" */
} bl_threshold;

bl_status bl_threshold_search(bl_frame_source source, const bl_threshold_goal *goal,
                              double start_db, const bl_monitor *monitor, bl_threshold *out,
                              bl_error *error);

#endif
