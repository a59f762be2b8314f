/* What a phase detector learns from one unknown symbol in Gaussian noise. */
#ifndef BL_RECEIVER_DETECTOR_MOMENTS_H
#define BL_RECEIVER_DETECTOR_MOMENTS_H

#include "receiver/phase_loop.h"

/* Of the detector's output at zero phase error. slope^2 / variance is its information on the phase;
 * for the optimal detector both equal the Fisher information J. */
typedef struct {
    double slope, variance;
} bl_detector_moments;

bl_detector_moments bl_detector_moments_of(const bl_phase_detector *detector, double n0,
                                           bl_simd tier);

#endif
