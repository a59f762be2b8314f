#include "channel/ofdm/estimator.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_sf_trig.h>

#define TEETH ((size_t)24)

/* The filter is fixed, as in a real receiver: it is designed for this noise on the comb. */
#define DESIGN_NOISE 1e-3

/* Straight lines between pilots four symbols apart leave, on average, this much of their noise. */
#define NOISE_LEFT_IN_TIME (11.0 / 16)

/* Of two carriers' gains, if the delays are uniform over a little more than the guard interval. */
static double correlation(const bl_carriers *carriers, size_t a, size_t b)
{
    return gsl_sf_sinc(((double)a - (double)b) * 1.05 * (double)carriers->guard /
                       (double)carriers->size);
}

bl_status bl_estimator_create(const bl_carriers *carriers, bl_arena *arena, bl_estimator *estimator,
                              bl_error *error)
{
    const size_t spacing = carriers->pilot_spacing, places = (TEETH - 1) * spacing + 1;
    double among[TEETH * TEETH], weights[TEETH];
    gsl_matrix_view matrix = gsl_matrix_view_array(among, TEETH, TEETH);
    gsl_vector_view vector = gsl_vector_view_array(weights, TEETH);
    for (size_t n = 0; n < TEETH * TEETH; n++)
        among[n] = correlation(carriers, n / TEETH * spacing, n % TEETH * spacing) +
                   (n % (TEETH + 1) ? 0 : DESIGN_NOISE);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    *estimator = (bl_estimator){0};
    BL_NEW(estimator->weights, places * TEETH, arena, error);
    for (size_t place = 0; place < places; place++) {
        for (size_t t = 0; t < TEETH; t++)
            weights[t] = correlation(carriers, place, t * spacing);
        gsl_linalg_cholesky_svx(&matrix.matrix, &vector.vector);
        for (size_t t = 0; t < TEETH; t++) {
            estimator->weights[place * TEETH + t] = (float)weights[t];
            if (place / spacing == TEETH / 2 - 1) /* as nearly all carriers are */
                estimator->noise_gain += weights[t] * weights[t] / (double)spacing;
        }
    }
    estimator->noise_gain *= NOISE_LEFT_IN_TIME / (double)(BL_PILOT_BOOST * BL_PILOT_BOOST);
    return BL_OK;
}

void bl_estimate_comb(const bl_carriers *carriers, const bl_complex *grid, size_t symbol,
                      bl_complex *comb)
{
    for (size_t tooth = 0; tooth < bl_comb_teeth(carriers); tooth++) {
        const size_t age = (symbol - tooth) % BL_PILOT_PERIOD;
        const bl_complex *const last =
            grid + (symbol - age) * carriers->count + tooth * carriers->pilot_spacing;
        const float towards_next = (float)age / (float)BL_PILOT_PERIOD;
        comb[tooth] =
            age ? bl_plus(bl_scaled(*last, 1 - towards_next),
                          bl_scaled(last[BL_PILOT_PERIOD * carriers->count], towards_next))
                : *last;
    }
}

bl_complex bl_estimate_gain(const bl_estimator *estimator, const bl_carriers *carriers,
                            const bl_complex *comb, size_t carrier)
{
    const size_t below = carrier / carriers->pilot_spacing;
    const size_t first =
        BL_MIN(below - BL_MIN(below, TEETH / 2 - 1), bl_comb_teeth(carriers) - TEETH);
    const float *const weights =
        estimator->weights + (carrier - first * carriers->pilot_spacing) * TEETH;
    bl_complex gain = {0};
    for (size_t t = 0; t < TEETH; t++)
        gain = bl_plus(gain, bl_scaled(comb[first + t], weights[t]));
    return gain;
}
