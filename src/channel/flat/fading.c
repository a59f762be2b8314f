/* Rice fading, of which Rayleigh is the case K = 0: h = sqrt(K / (K + 1)) + CN(0, 1 / (K + 1)). */
#include "channel/channel.h"

#include "core/decibel.h"

#include <gsl/gsl_sf_bessel.h>
#include <string.h>

static double k_factor(const bl_channel_options *options)
{
    return bl_channel_model_of(options)->has_k_factor ? bl_from_db(options->k_factor_db) : 0;
}

/* A complex Gaussian for each cell. Returns its deviation on each axis. */
static float draw_scatter(const bl_channel_pass *pass, const bl_cells *cells, float *re, float *im)
{
    const bl_channel *const channel = pass->channel;
    const uint32_t block = (uint32_t)channel->options.fading_block;
    if (channel->doppler) {
        bl_doppler_sample(channel->doppler, pass->random, pass->tier, pass->times, cells->count,
                          im + cells->stride, re, im);
        return (float)M_SQRT1_2;
    }
    if (block > 1) {
        for (size_t s = 0; s < cells->count; s++)
            pass->indices[s] = pass->times[s] / block;
        BL_KERNEL(bl_gaussians_at, pass->tier)
        (pass->random, BL_STREAM_FADING, pass->indices, re, im, cells->count);
    } else {
        memset(re, 0, 2 * cells->stride * sizeof *re);
        BL_KERNEL(bl_add_gaussian, pass->tier)
        (pass->random, BL_STREAM_FADING, 1, re, im, cells->count);
    }
    return 1;
}

/* The receiver turns each cell back by the phase of h, which leaves the noise as it was and a real
 * gain |h|. */
void bl_fading_apply(const bl_channel_pass *pass, bl_cells *cells)
{
    const double k = k_factor(&pass->channel->options);
    float *const gain = pass->scratch, *const imaginary = pass->scratch + cells->stride;
    const float direct = (float)sqrt(k / (k + 1));
    const float scale = (float)sqrt(0.5 / (k + 1)) / draw_scatter(pass, cells, gain, imaginary);
    for (size_t s = 0, count = cells->count; s < count; s++) {
        const float re = direct + scale * gain[s], im = scale * imaginary[s];
        gain[s] = sqrtf(re * re + im * im);
    }
    bl_apply_gains(pass, cells);
}

/* The density of ln t, where t = |h|^2 has the density (K + 1) e^(-K - (K + 1) t) I0(2 sqrt(K (K +
 * 1) t)). */
static double log_power_density(double k, double power)
{
    const double miss = sqrt((k + 1) * power) - sqrt(k);
    return power * (k + 1) * exp(-miss * miss) *
           gsl_sf_bessel_I0_scaled(2 * sqrt(k * (k + 1) * power));
}

/* The trapezoid rule in ln t, which converges exponentially for so smooth an integrand. The deepest
 * fades, whose weights are below `least`, share one node at their mean power. */
bl_fading_law bl_rice_law(const bl_channel_options *options, bl_law_detail detail)
{
    const double k = k_factor(options);
    const double step = (detail == BL_LAW_FINE ? 0.6 : 1.2) / sqrt(1 + k / 2);
    const double least = detail == BL_LAW_FINE ? 3e-7 : 5e-3;
    const int top = (int)ceil(2 * log1p(5 / sqrt(k + 1)) / step), bottom = -(int)(30 / step);
    bl_fading_law law = {0};
    double tail = 0, tail_power = 0, total = 0, mean = 0;
    for (int n = top; n >= bottom; n--) {
        const double power = exp(n * step), weight = step * log_power_density(k, power);
        if (weight >= least && law.count + 2 < BL_MAX_FADING_NODES) {
            law.power[law.count] = power;
            law.weight[law.count++] = weight;
        } else if (n < 0) {
            tail += weight;
            tail_power += weight * power;
        }
    }
    law.power[law.count] = tail_power / tail;
    law.weight[law.count++] = tail;
    for (size_t n = 0; n < law.count; n++) {
        total += law.weight[n];
        mean += law.weight[n] * law.power[n];
    }
    for (size_t n = 0; n < law.count; n++) {
        law.weight[n] /= total;
        law.power[n] *= total / mean;
    }
    return law;
}
