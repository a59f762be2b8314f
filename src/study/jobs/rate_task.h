/* What the jobs that compute achievable rates have in common. */
#ifndef BL_STUDY_JOBS_RATE_TASK_H
#define BL_STUDY_JOBS_RATE_TASK_H

#include "study/jobs/job.h"
#include "theory/capacity.h"

/* Checks that the point has an SNR or a rate that 2^bits points can carry, and adds its columns. */
bl_status bl_rate_task_prepare(const bl_task *task, size_t bits, bl_error *error);

/* Refuses a link whose rate can be neither computed nor measured. */
bl_status bl_rate_task_check(const bl_task *task, bl_error *error);

/* The rate that the point asks for in bit per symbol, or NAN if it gives an SNR. */
double bl_rate_task_target(const bl_settings *settings, size_t bits);

/* A constellation at the point's SNR, or at the one where it carries the point's rate. */
typedef struct {
    double esn0_db, peak_snr_db; /* NAN if it never does */
    bl_rates rates;
    double margin;                    /* of a measured rate */
    double csat_n_db, ibo_db, obo_db; /* with an amplifier */
} bl_operating_point;

bl_status bl_rate_task_operate(const bl_task *task, const bl_constellation *points,
                               bl_operating_point *out, bl_error *error);

/* Sets those columns. */
void bl_rate_task_store(const bl_task *task, size_t bits, const bl_operating_point *at);

#define BL_DESIGN_COLUMNS                                                                         \
    BL_RATE("start_bicm", IN_DATA), BL_RATE("start_cm", IN_DATA), BL_DECIBELS("gain_db", ALWAYS), \
        BL_REAL("seconds", "s", ALWAYS)

/* Sets what the baseline of a design carries, and how much more SNR it needs for the result's rate.
 */
bl_status bl_rate_task_compare(const bl_task *task, const bl_constellation *baseline,
                               const bl_operating_point *result, bool is_peak, bl_error *error);

/* Names what a design's gain is over, and adds the column for any reference. */
bl_status bl_design_task_prepare(const bl_task *task, const char *baseline, bl_error *error);

/* Sets a design that has its result beside the present reference, and drops its journal. */
bl_status bl_design_task_finish(const bl_task *task, bl_error *error);

static inline bl_measure bl_measure_in(const bl_settings *settings)
{
    return settings->objective == BL_OBJECTIVE_CM ? BL_MEASURE_CM : BL_MEASURE_BICM;
}

#endif
