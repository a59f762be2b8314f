#include "sim/waterfall.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_randist.h>
#include <math.h>

enum { SCORING_STEPS = 12 };

/* Fitted probits are held within this, where weights are still well above zero. */
#define PROBIT_LIMIT 8.0

/* In place of 1.96. The search picks its probes by their outcomes, which steepens the line a
 * little: on curves with a known answer, 1.96 covers it 94% of the time and this 95%. */
#define Z_SELECTED 2.05

bool bl_waterfall_crossing(const bl_probe *probes, size_t count, double fer, bl_crossing *out)
{
    if (count < 2)
        return false;
    double x[BL_MAX_PROBES], probit[BL_MAX_PROBES], response[BL_MAX_PROBES], weight[BL_MAX_PROBES];
    for (size_t p = 0; p < count; p++) {
        const bl_counts counts = probes[p].counts;
        x[p] = probes[p].snr_db - probes[0].snr_db;
        probit[p] = gsl_cdf_ugaussian_Pinv(((double)counts.frame_errors + 0.5) /
                                           ((double)counts.frames + 1));
    }
    /* Fisher scoring: each step is a weighted least-squares fit. */
    double a = 0, b = 0, var_a = 0, cov_ab = 0, var_b = 0, residual = 0;
    for (size_t step = 0; step < SCORING_STEPS; step++) {
        for (size_t p = 0; p < count; p++) {
            const double frames = (double)probes[p].counts.frames;
            const double fitted = gsl_cdf_ugaussian_P(probit[p]);
            const double density = gsl_ran_ugaussian_pdf(probit[p]);
            response[p] =
                probit[p] + ((double)probes[p].counts.frame_errors / frames - fitted) / density;
            weight[p] = frames * density * density / (fitted * gsl_cdf_ugaussian_Q(probit[p]));
        }
        gsl_fit_wlinear(x, 1, weight, 1, response, 1, count, &a, &b, &var_a, &cov_ab, &var_b,
                        &residual);
        for (size_t p = 0; p < count; p++)
            probit[p] = fmax(-PROBIT_LIMIT, fmin(PROBIT_LIMIT, a + b * x[p]));
    }

    /* Fieller's interval: the x for which (a + b x - target)^2 <= z^2 variance(a + b x). */
    const double offset = a - gsl_cdf_ugaussian_Pinv(fer), z2 = Z_SELECTED * Z_SELECTED;
    const double square = b * b - z2 * var_b, linear = offset * b - z2 * cov_ab;
    const double root = sqrt(linear * linear - square * (offset * offset - z2 * var_a));
    if (!(b < 0 && square > 0 && root >= 0))
        return false;
    const double origin = probes[0].snr_db;
    *out = (bl_crossing){origin - offset / b,
                         {origin + (-linear - root) / square, origin + (-linear + root) / square}};
    return true;
}
