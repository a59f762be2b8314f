#include "receiver/front_end.h"

#include <string.h>

double bl_tuned_esn0_db(const bl_tuning *tuning, double snr_db)
{
    return isnan(tuning->obo_db) ? snr_db : snr_db - tuning->obo_db;
}

double bl_tuned_n0(const bl_tuning *tuning, double n0)
{
    return (n0 + tuning->distortion) /
           (tuning->gain_i * tuning->gain_i + tuning->gain_q * tuning->gain_q);
}

void bl_tune_loop(const bl_loop_options *options, double n0, bl_simd tier, bl_tuning *tuning)
{
    const bl_phase_detector detector =
        bl_phase_detector_for(options, tuning->expected, tuning->receiver);
    /* Above 80 dB a float no longer resolves the noise, and the slope has long been constant. */
    const double noise = bl_tuned_n0(tuning, n0), resolved = fmax(noise, 1e-8);
    const bl_detector_moments moments = bl_detector_moments_of(&detector, resolved, tier);
    const double scale = options->detector == BL_DETECTOR_OPTIMAL ? resolved / noise : 1;
    tuning->has_loop = true;
    tuning->loop =
        bl_loop_design(options, detector, scale * moments.slope, scale * moments.variance);
}

/* Divides by the tuning's gain. */
static void equalise(const bl_tuning *tuning, bl_cells *cells)
{
    const double power = tuning->gain_i * tuning->gain_i + tuning->gain_q * tuning->gain_q;
    const float c = (float)(tuning->gain_i / power), s = (float)(tuning->gain_q / power);
    float *restrict const i = cells->i, *restrict const q = cells->q;
    for (size_t n = 0, stride = cells->stride; n < stride; n++) {
        const float along = c * i[n] + s * q[n];
        q[n] = c * q[n] - s * i[n];
        i[n] = along;
    }
    cells->n0 = bl_tuned_n0(tuning, cells->n0);
}

static void follow_phase(const bl_loop *loop, const bl_random *random, bl_simd tier, float *scratch,
                         bl_track *track, const bl_cells *cells)
{
    float *const steps = scratch, *const spare = scratch + cells->stride;
    memset(scratch, 0, 2 * cells->stride * sizeof *scratch);
    bl_draw_add_gaussian(random, tier, BL_STREAM_PHASE, 1, steps, spare, cells->stride);
    bl_track in_lock = {.error = (double)spare[0] * sqrt(fmin(loop->variance, M_PI * M_PI))};
    bl_track_phase(loop, tier, steps, cells, track ? track : &in_lock);
}

void bl_front_end_apply(const bl_tuning *tuning, const bl_random *random, bl_simd tier,
                        float *scratch, bl_track *track, bl_cells *cells)
{
    if (!isnan(tuning->ibo_db))
        equalise(tuning, cells);
    if (tuning->has_loop)
        follow_phase(&tuning->loop, random, tier, scratch, track, cells);
}
