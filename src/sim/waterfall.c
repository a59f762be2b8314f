#include "sim/waterfall.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_randist.h>
#include <math.h>

enum { SCORING_STEPS = 12 };

/* Fitted probits are held within this, where weights are still well above zero. */
#define PROBIT_LIMIT 8.0

#define Z_95 1.959964

/* A probe is surely on one side of a FER at this many standard deviations. A search looks at
 * hundreds of counts, so 2 would not do. */
#define Z_SURE 3.5

static double deviance_term(double count, double expected)
{
    return count > 0 ? 2 * count * log(count / expected) : 0;
}

/* By how many standard deviations the probe lies above a FER: the signed root of the binomial
 * deviance, which is close to normal even for a few errors. */
static double deviations_above(const bl_probe *probe, double fer)
{
    const double frames = (double)probe->frames, errors = (double)probe->frame_errors;
    const double deviance =
        deviance_term(errors, frames * fer) + deviance_term(frames - errors, frames * (1 - fer));
    return copysign(sqrt(fmax(0, deviance)), errors - frames * fer);
}

bl_window bl_waterfall_window(const bl_probe *probes, size_t count, double fer)
{
    bl_window window = {0};
    for (const bl_probe *probe = probes; probe < probes + count; probe++) {
        const double deviations = deviations_above(probe, fer);
        if (deviations >= Z_SURE)
            window = (bl_window){.low = probe};
        else if (deviations <= -Z_SURE && !window.high)
            window.high = probe;
    }
    return window;
}

/* probit(FER) = a + b (SNR - origin_db) */
typedef struct {
    double origin_db, a, b;
    double var_a, cov_ab, var_b;
} line;

/* By maximum likelihood. Each step of Fisher scoring is a weighted least-squares fit. */
static line fit_line(const bl_probe *probes, const bl_probe *last)
{
    const size_t count = (size_t)(last - probes) + 1;
    line fit = {.origin_db = probes[0].snr_db};
    double x[BL_MAX_PROBES], probit[BL_MAX_PROBES], response[BL_MAX_PROBES], weight[BL_MAX_PROBES];
    for (size_t p = 0; p < count; p++) {
        x[p] = probes[p].snr_db - fit.origin_db;
        probit[p] = gsl_cdf_ugaussian_Pinv(((double)probes[p].frame_errors + 0.5) /
                                           ((double)probes[p].frames + 1));
    }
    double chi_square = 0;
    for (size_t step = 0; step < SCORING_STEPS; step++) {
        for (size_t p = 0; p < count; p++) {
            const double frames = (double)probes[p].frames;
            const double fitted = gsl_cdf_ugaussian_P(probit[p]);
            const double density = gsl_ran_ugaussian_pdf(probit[p]);
            response[p] = probit[p] + ((double)probes[p].frame_errors / frames - fitted) / density;
            weight[p] = frames * density * density / (fitted * gsl_cdf_ugaussian_Q(probit[p]));
        }
        gsl_fit_wlinear(x, 1, weight, 1, response, 1, count, &fit.a, &fit.b, &fit.var_a,
                        &fit.cov_ab, &fit.var_b, &chi_square);
        for (size_t p = 0; p < count; p++)
            probit[p] = fmax(-PROBIT_LIMIT, fmin(PROBIT_LIMIT, fit.a + fit.b * x[p]));
    }

    /* If the residual shows at 95% that the probes are not on a line, the variances grow by
     * Finney's heterogeneity factor. */
    const double freedom = (double)count - 2;
    if (freedom > 0 && chi_square > gsl_cdf_chisq_Pinv(0.95, freedom)) {
        fit.var_a *= chi_square / freedom;
        fit.cov_ab *= chi_square / freedom;
        fit.var_b *= chi_square / freedom;
    }
    return fit;
}

/* Fieller's interval holds the x for which (a + b x - target)^2 <= z^2 variance(a + b x). It has no
 * ends unless the line surely falls. The crossing is NAN if it does not fall at all. */
static bl_crossing cross_line(line fit, double fer)
{
    const double offset = fit.a - gsl_cdf_ugaussian_Pinv(fer), z2 = Z_95 * Z_95;
    const double square = fit.b * fit.b - z2 * fit.var_b, linear = offset * fit.b - z2 * fit.cov_ab;
    const double root = sqrt(linear * linear - square * (offset * offset - z2 * fit.var_a));
    bl_crossing crossing = {fit.b < 0 ? fit.origin_db - offset / fit.b : (double)NAN,
                            {-HUGE_VAL, HUGE_VAL}};
    if (fit.b < 0 && square > 0 && root >= 0)
        crossing.interval = (bl_interval){fit.origin_db + (-linear - root) / square,
                                          fit.origin_db + (-linear + root) / square};
    return crossing;
}

/* Of the frames between the window's ends. */
static double mean_inner_snr(bl_window window)
{
    double sum = 0, frames = 0;
    for (const bl_probe *probe = window.low + 1; probe < window.high; probe++) {
        sum += (double)probe->frames * probe->snr_db;
        frames += (double)probe->frames;
    }
    return sum / frames;
}

/* The line through the window's low end and the probes after it, as far as they lie below that
 * line's own high limit. Those beyond may be round a bend, and would tilt it. */
static bl_crossing cross_from_low_end(bl_window window, double fer)
{
    for (const bl_probe *last = window.high - 1;; last--) {
        const bl_crossing crossing = cross_line(fit_line(window.low, last), fer);
        if (last->snr_db <= crossing.interval.high || last == window.low + 1)
            return crossing;
    }
}

/* The same from the other side. */
static bl_crossing cross_from_high_end(bl_window window, double fer)
{
    for (const bl_probe *first = window.low + 1;; first++) {
        const bl_crossing crossing = cross_line(fit_line(first, window.high), fer);
        if (first->snr_db >= crossing.interval.low || first == window.high - 1)
            return crossing;
    }
}

/* One line goes through the inner probes and the low end, and another through them and the high
 * end. A curve that is convex, or concave, lies between two such chords: under one and over the
 * other's extension. So the interval is the union of theirs. */
bl_crossing bl_waterfall_crossing(bl_window window, double fer)
{
    const bl_interval ends = {window.low ? window.low->snr_db : (double)NAN,
                              window.high ? window.high->snr_db : (double)NAN};
    const bl_crossing whole = {(ends.low + ends.high) / 2, ends};
    if (!window.low || !window.high || window.low + 1 == window.high)
        return whole;
    const bl_crossing left = cross_from_low_end(window, fer),
                      right = cross_from_high_end(window, fer);
    const bl_interval interval = {fmax(ends.low, fmin(left.interval.low, right.interval.low)),
                                  fmin(ends.high, fmax(left.interval.high, right.interval.high))};
    /* The estimate comes from the line that needs no extending. */
    const double snr_db = left.snr_db < mean_inner_snr(window) ? left.snr_db : right.snr_db;
    return interval.low < snr_db && snr_db < interval.high ? (bl_crossing){snr_db, interval}
                                                           : whole;
}
