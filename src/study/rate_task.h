/* What the jobs that compute achievable rates have in common. */
#ifndef BL_STUDY_RATE_TASK_H
#define BL_STUDY_RATE_TASK_H

#include "study/job.h"
#include "theory/capacity.h"

/* Checks that the point has an SNR or a rate that 2^bits points can carry, and adds its columns. */
bl_status bl_rate_task_prepare(const bl_task *task, size_t bits, bl_error *error);

/* The rate that the point asks for in bit per symbol, or NAN if it gives an SNR. */
double bl_rate_task_target(const bl_settings *settings, size_t bits);

/* A constellation at the point's SNR, or at the one where it carries the point's rate. */
typedef struct {
    double esn0_db, peak_snr_db; /* NAN if it never does */
    bl_rates rates;
} bl_operating_point;

bl_status bl_rate_task_operate(const bl_task *task, const bl_constellation *points,
                               bl_operating_point *out, bl_error *error);

/* Sets those columns; or only the BICM rate and that of each bit. */
void bl_rate_task_store(const bl_task *task, size_t bits, const bl_operating_point *at);

void bl_rate_task_store_bicm(const bl_task *task, size_t bits, const bl_rates *rates);

static inline bl_measure bl_measure_in(const bl_settings *settings)
{
    return settings->objective == BL_OBJECTIVE_CM ? BL_MEASURE_CM : BL_MEASURE_BICM;
}

#endif
