/* Threshold searches whose answer is known: on formulas, and on uncoded links. */
#ifndef BL_TESTS_KNOWN_CURVES_H
#define BL_TESTS_KNOWN_CURVES_H

#include "sim/threshold.h"
#include "tests/support.h"

#include <gsl/gsl_cdf.h>

typedef struct known_curve known_curve;

/* A falling curve, and what has been seen of the searches on it. */
struct known_curve {
    double (*fer_at)(const known_curve *curve, double snr_db);
    double width_db;      /* of a waterfall that is centred on 0 dB */
    double height, slope; /* of a floor: its FER at 0 dB, and its decades per dB */
    double end_db;        /* where a floor falls away as the waterfall did; 0 if it never does */
    double frames, frames_until_floor;
    size_t floors;
};

static inline double with_floor(const known_curve *curve, double snr_db, double waterfall)
{
    double floor = fmin(1, curve->height * pow(10, -curve->slope * snr_db));
    if (curve->end_db > 0)
        floor *= gsl_cdf_ugaussian_Q((snr_db - curve->end_db) / curve->width_db);
    return waterfall + (1 - waterfall) * floor;
}

static inline double gaussian_waterfall(const known_curve *curve, double snr_db)
{
    return with_floor(curve, snr_db, gsl_cdf_ugaussian_Q(snr_db / curve->width_db));
}

static inline double logistic_waterfall(const known_curve *curve, double snr_db)
{
    return with_floor(curve, snr_db, 1 / (1 + exp(snr_db / curve->width_db)));
}

/* A perfect code under one Rayleigh gain a frame. */
static inline double rayleigh_outage(const known_curve *curve, double snr_db)
{
    (void)curve;
    return -expm1(-pow(10, -snr_db / 10));
}

/* One BPSK bit a frame on AWGN. Its FER is never above 1/2. */
static inline double single_bit(const known_curve *curve, double snr_db)
{
    (void)curve;
    return gsl_cdf_ugaussian_Q(sqrt(2 * pow(10, snr_db / 10)));
}

static inline double true_threshold(const known_curve *curve, double fer)
{
    double low = -90, high = 90;
    while (high - low > 1e-9) {
        const double middle = (low + high) / 2;
        if (curve->fer_at(curve, middle) > fer)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* The gaps between errors are geometric. */
static inline bl_status draw_frames(void *context, double snr_db, const bl_stop_rule *rule,
                                    bl_counts *counts, bl_error *unused)
{
    (void)unused;
    known_curve *const curve = context;
    const double fer = curve->fer_at(curve, snr_db);
    while (!bl_stop_reason(rule, counts)) {
        const double gap = fer == 0 ? HUGE_VAL : 1 + floor(log(1 - uniform()) / log1p(-fer));
        const double left = (double)(rule->max_frames - counts->frames);
        counts->frames += (uint64_t)fmin(gap, left);
        counts->frame_errors += gap <= left;
        curve->frames += fmin(gap, left);
    }
    return BL_OK;
}

static inline bl_status note_floor(void *context, const bl_probe *probe, bl_error *unused)
{
    (void)probe, (void)unused;
    known_curve *const curve = context;
    curve->floors++;
    curve->frames_until_floor = curve->frames;
    return BL_OK;
}

/* With the command's default rules. */
static inline bl_threshold search_curve(known_curve *curve, double fer, double precision_db,
                                        const bl_monitor *monitor, double start_db)
{
    const bl_threshold_goal goal = {fer, precision_db, {100, (uint64_t)(1e5 / fer), NAN}};
    bl_threshold found;
    curve->frames = 0;
    OK(bl_threshold_search((bl_frame_source){draw_frames, curve, note_floor}, &goal, start_db,
                           monitor, &found, &error));
    return found;
}

typedef struct {
    size_t covered, finished, floors;
    double mean_cost; /* in frames, times the target FER */
} tally;

static inline tally tally_curve(known_curve curve, double fer, double precision_db, size_t searches)
{
    const double truth = true_threshold(&curve, fer);
    tally sum = {0};
    for (size_t n = 0; n < searches; n++) {
        const bl_threshold found = search_curve(&curve, fer, precision_db, NULL, -2 - uniform());
        sum.covered +=
            found.crossing.interval.low <= truth && truth <= found.crossing.interval.high;
        sum.finished += strcmp(found.stop, "precision") == 0;
        sum.mean_cost += curve.frames * fer / (double)searches;
    }
    sum.floors = curve.floors;
    return sum;
}

/* The same through the threshold job, for the seeds from 1. */
static inline tally tally_link(const char *settings, double truth_db, size_t searches)
{
    const bl_results *r = job("threshold", "%s threads=1 seed=1:1:%zu", settings, searches);
    tally sum = {0};
    for (size_t row = 0; row < searches; row++) {
        sum.covered += AT(r, row, "low_db") <= truth_db && truth_db <= AT(r, row, "high_db");
        sum.finished += strcmp(bl_results_text(r, row, "stop"), "precision") == 0;
        sum.floors += strstr(bl_results_text(r, row, "warning"), "floor") != NULL;
        sum.mean_cost += AT(r, row, "frames") * AT(r, row, "fer") / (double)searches;
    }
    return sum;
}

/* The FER is the mean of 1 - (1 - Q(sqrt(t Es/N0)))^100 over an exponential power t. */
#define BLOCK_FADING "constellation=qpsk frame_bits=100 channel=rayleigh fading_block=50 fer=0.1"
#define BLOCK_FADING_DB 17.855

#endif
