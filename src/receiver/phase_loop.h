/* Carrier recovery without pilots: phase detectors, and a first-order loop around one. */
#ifndef BL_RECEIVER_PHASE_LOOP_H
#define BL_RECEIVER_PHASE_LOOP_H

#include "modem/mapper.h"

/* The loop corrects the phase once in this many symbols, far more often than it can follow it. */
#define BL_LOOP_BLOCK ((size_t)16)

typedef enum {
    BL_DETECTOR_OPTIMAL,
    BL_DETECTOR_DECISION_DIRECTED,
    BL_DETECTOR_VITERBI_VITERBI
} bl_detector_kind;

extern const bl_names bl_detector_names;

typedef struct {
    bool is_on;
    bl_detector_kind detector;
    uint64_t vv_power;
    double bandwidth;       /* B_L T, one-sided */
    double phase_noise_deg; /* the deviation of the carrier's step from one symbol to the next */
} bl_loop_options;

/* For a received y, with x the points:
 *
 *     optimal             the derivative of ln p(y) by the phase: 2 Im(y E[x | y]*) / N0
 *     decision-directed   Im(y x*) for the nearest x
 *     viterbi-viterbi     |y|^power sin(periods arg y - offset)
 */
typedef struct {
    bl_detector_kind kind;
    const bl_mapper *points;
    size_t periods; /* the number of points on the outer ring */
    size_t power;
    float offset_i, offset_q; /* the offset that makes its mean 0, as a unit vector */
    double evenness;          /* 1 if the outer points are evenly spaced */
} bl_phase_detector;

bl_status bl_loop_check(const bl_loop_options *options, const bl_constellation *points,
                        bl_error *error);

bl_phase_detector bl_phase_detector_for(const bl_loop_options *options,
                                        const bl_constellation *points, const bl_mapper *mapper);

/* `count` is a multiple of BL_LOOP_BLOCK. */
typedef void bl_detect_phase_fn(const bl_phase_detector *detector, const float *i, const float *q,
                                size_t count, double n0, float *outputs);
BL_DECLARE_KERNEL(bl_detect_phase_fn, bl_detect_phase);

/* Of a detector's output for an unknown symbol in Gaussian noise, at zero phase error. slope^2 /
 * variance is its information on the phase; for the optimal detector both equal the Fisher
 * information J. */
typedef struct {
    double slope, variance;
} bl_detector_moments;

bl_detector_moments bl_detector_moments_of(const bl_phase_detector *detector, double n0,
                                           bl_simd tier);

typedef struct {
    bl_phase_detector detector;
    double gain;        /* radians per unit of a block's summed outputs */
    double step;        /* the phase noise, in radians */
    double variance;    /* of the phase error, by linear theory; infinite if the loop cannot lock */
    double information; /* the detector's slope^2 / variance */
} bl_loop;

/* `slope` and `variance` are those of the detector's output at the working SNR. */
bl_loop bl_loop_design(const bl_loop_options *options, bl_phase_detector detector, double slope,
                       double variance);

/* The phase error, and its record. */
typedef struct {
    double error;
    double squares, largest; /* over the symbols so far */
} bl_track;

/* Turns each cell by the phase error of its moment. `steps` has a standard Gaussian per cell. */
void bl_track_phase(const bl_loop *loop, bl_simd tier, const float *steps, const bl_cells *cells,
                    bl_track *track);

#endif
