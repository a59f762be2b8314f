/* What a phase detector learns from one unknown symbol in Gaussian noise. */
#include "receiver/phase_loop.h"

#include <math.h>

#define REACH 6.0 /* sigmas */
enum { WIDEST = 256 };

/* A grid of noise values around each point. The slope needs no differences: turning x changes
 * ln p(y | x) by 2 Im(y x*) / N0 per radian, so it is the mean of that times the output.
 *
 * Decisions jump, which a grid follows only to first order. So the grid is fine, and turned and
 * shifted differently for each point, so that its errors average out; the more points, the coarser
 * it may be. */
bl_detector_moments bl_detector_moments_of(const bl_phase_detector *detector, double n0,
                                           bl_simd tier)
{
    const size_t size = (size_t)1 << detector->points->bits;
    const size_t side = size <= 8     ? WIDEST
                        : size <= 64  ? WIDEST / 2
                        : size <= 256 ? WIDEST / 4
                                      : WIDEST / 8;
    const double sigma = sqrt(n0 / 2), step = 2 * REACH / (double)side, golden = (sqrt(5) - 1) / 2;
    double mass = 0, mean = 0, square = 0, slope = 0;
    for (size_t k = 0; k < size; k++) {
        const double x_i = (double)detector->points->i[k], x_q = (double)detector->points->q[k];
        const double shift = fmod((double)(k + 1) * golden, 1), c = cos(2 * M_PI * shift),
                     s = sin(2 * M_PI * shift);
        double offsets[WIDEST], weights[WIDEST];
        for (size_t n = 0; n < side; n++) {
            offsets[n] = ((double)n + shift) * step - REACH;
            weights[n] = exp(-offsets[n] * offsets[n] / 2);
        }
        for (size_t row = 0; row < side; row++) {
            float i[WIDEST], q[WIDEST], outputs[WIDEST];
            for (size_t n = 0; n < side; n++) {
                i[n] = (float)(x_i + sigma * (c * offsets[n] - s * offsets[row]));
                q[n] = (float)(x_q + sigma * (s * offsets[n] + c * offsets[row]));
            }
            BL_KERNEL(bl_detect_phase, tier)(detector, i, q, side, n0, outputs);
            for (size_t n = 0; n < side; n++) {
                const double weight = weights[n] * weights[row], output = (double)outputs[n];
                mass += weight;
                mean += weight * output;
                square += weight * output * output;
                slope += weight * output * 2 * ((double)q[n] * x_i - (double)i[n] * x_q) / n0;
            }
        }
    }
    /* The optimal detector's slope equals its variance, which stays accurate where both are tiny.
     */
    const double variance = square / mass - pow(mean / mass, 2);
    return (bl_detector_moments){detector->kind == BL_DETECTOR_OPTIMAL ? variance : slope / mass,
                                 variance};
}
