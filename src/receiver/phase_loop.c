#include "receiver/phase_loop.h"

#include <math.h>

/* The outer ring is the points within this share of the largest radius. */
#define RING_WIDTH 0.02

const bl_names bl_detector_names = BL_NAME_LIST("optimal", "decision-directed", "viterbi-viterbi");

bl_phase_detector bl_phase_detector_for(const bl_loop_options *options,
                                        const bl_constellation *points, const bl_mapper *mapper)
{
    bl_phase_detector detector = {options->detector, mapper, .power = options->vv_power};
    const double outer = (1 - RING_WIDTH) * sqrt(bl_constellation_peak_power(points));
    for (size_t k = 0; k < points->size; k++)
        detector.periods += hypot(points->i[k], points->q[k]) >= outer;
    double i = 0, q = 0;
    for (size_t k = 0; k < points->size; k++) {
        /* Noise hides the inner rings' harmonics long before the outer ring's. */
        if (hypot(points->i[k], points->q[k]) >= outer) {
            const double angle = (double)detector.periods * atan2(points->q[k], points->i[k]);
            i += cos(angle);
            q += sin(angle);
        }
    }
    detector.evenness = hypot(i, q) / (double)detector.periods;
    detector.offset_i = (float)cos(atan2(q, i));
    detector.offset_q = (float)sin(atan2(q, i));
    return detector;
}

bl_status bl_loop_check(const bl_loop_options *options, const bl_constellation *points,
                        bl_error *error)
{
    if (options->is_on && options->detector == BL_DETECTOR_VITERBI_VITERBI &&
        bl_phase_detector_for(options, points, NULL).evenness < 0.9)
        return BL_REFUSE(
            error,
            "detector: viterbi-viterbi needs outermost points that are evenly spaced on a ring");
    return BL_OK;
}

/* A loop that removes the share g of its error in each block of B symbols has the noise bandwidth
 * B_L T = g / (2 B (2 - g)). The detector's noise then gives the variance 2 B_L T variance /
 * slope^2, and the carrier's walk adds B step^2 / (g (2 - g)). */
bl_loop bl_loop_design(const bl_loop_options *options, bl_phase_detector detector, double slope,
                       double variance)
{
    const double block = (double)BL_LOOP_BLOCK, step = options->phase_noise_deg * M_PI / 180;
    const double share = 4 * block * options->bandwidth / (1 + 2 * block * options->bandwidth);
    if (!(slope > 0))
        return (bl_loop){detector, 0, step, HUGE_VAL, 0};
    return (bl_loop){detector, share / (block * slope), step,
                     2 * options->bandwidth * variance / (slope * slope) +
                         block * step * step / (share * (2 - share)),
                     slope * slope / variance};
}

void bl_track_phase(const bl_loop *loop, bl_simd tier, const float *steps, const bl_cells *cells,
                    bl_track *track)
{
    for (size_t first = 0; first < cells->count; first += BL_LOOP_BLOCK) {
        float cosine = 1, sine = 0, outputs[BL_LOOP_BLOCK];
        for (size_t s = first; s < first + BL_LOOP_BLOCK; s++) {
            if (s == first || loop->step > 0) {
                track->error += loop->step * (double)steps[s];
                cosine = (float)cos(track->error);
                sine = (float)sin(track->error);
            }
            const float i = cells->i[s], q = cells->q[s];
            cells->i[s] = cosine * i - sine * q;
            cells->q[s] = cosine * q + sine * i;
            track->squares += track->error * track->error;
        }
        track->largest = fmax(track->largest, fabs(track->error));
        BL_KERNEL(bl_detect_phase, tier)
        (&loop->detector, cells->i + first, cells->q + first, BL_LOOP_BLOCK, cells->n0, outputs);
        double sum = 0;
        for (size_t s = 0; s < BL_LOOP_BLOCK; s++)
            sum += (double)outputs[s];
        track->error -= loop->gain * sum;
    }
}
