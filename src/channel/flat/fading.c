/* Rice fading, of which Rayleigh is the case K = 0: h = sqrt(K / (K + 1)) + CN(0, 1 / (K + 1)). */
#include "channel/flat/doppler.h"
#include "channel/noise.h"
#include "core/decibel.h"

#include <gsl/gsl_sf_bessel.h>
#include <string.h>

typedef struct {
    float *re, *im; /* the scattered part of each cell's gain; `re` then takes |h| */
    uint32_t *blocks;
    float *doppler_scratch;
} fading_workspace;

static bl_channel_properties rayleigh_properties(const bl_channel_options *options)
{
    const bool has_blocks = options->fading_block > 1;
    const bool lasts = has_blocks || !isnan(options->doppler);
    return (bl_channel_properties){.has_gains = true,
                                   .has_memory = lasts,
                                   .has_long_fades = lasts,
                                   .steady_cells = has_blocks ? options->fading_block : 0};
}

static bl_channel_properties rice_properties(const bl_channel_options *options)
{
    bl_channel_properties properties = rayleigh_properties(options);
    properties.k_factor = bl_from_db(options->k_factor_db);
    return properties;
}

/* With Doppler, `fitted` is its bl_doppler. */
static bl_status fit(bl_channel *channel, bl_arena *arena, bl_error *error)
{
    const bl_doppler *doppler;
    if (isnan(channel->options.doppler))
        return BL_OK;
    if (channel->options.fading_block > 1)
        return BL_REFUSE(error, "doppler: fading_block is given too; choose one");
    BL_TRY(bl_doppler_create(channel->options.doppler, channel->use.reach, arena, &doppler, error));
    channel->fitted = doppler;
    return BL_OK;
}

static bl_status create_workspace(const bl_channel *channel, bl_arena *arena, void **workspace,
                                  bl_error *error)
{
    const size_t stride = bl_round_up(channel->use.cells, BL_PADDING);
    fading_workspace *w;
    BL_NEW(w, 1, arena, error);
    BL_NEW(w->re, 2 * stride, arena, error);
    w->im = w->re + stride;
    BL_NEW(w->blocks, stride, arena, error);
    if (channel->fitted)
        BL_NEW(w->doppler_scratch, bl_doppler_scratch(channel->fitted), arena, error);
    *workspace = w;
    return BL_OK;
}

/* Draws a complex Gaussian for each cell. Returns its deviation on each axis. */
static float draw_scatter(const bl_channel *channel, const fading_workspace *w,
                          const bl_passage *passage, const bl_cells *cells)
{
    const uint32_t block = (uint32_t)channel->options.fading_block;
    if (channel->fitted) {
        bl_doppler_sample(channel->fitted, passage->random, passage->tier, passage->times,
                          cells->count, w->doppler_scratch, w->re, w->im);
        return (float)M_SQRT1_2;
    }
    if (block > 1) {
        for (size_t s = 0; s < cells->count; s++)
            w->blocks[s] = passage->times[s] / block;
        bl_draw_gaussians_at(passage->random, passage->tier, BL_STREAM_FADING, w->blocks, w->re,
                             w->im, cells->count);
    } else {
        memset(w->re, 0, 2 * cells->stride * sizeof *w->re);
        bl_draw_add_gaussian(passage->random, passage->tier, BL_STREAM_FADING, 1, w->re, w->im,
                             cells->count);
    }
    return 1;
}

/* The receiver turns each cell back by the phase of h, which leaves the noise as it was and a real
 * gain |h|. */
static void apply(const bl_channel *channel, void *workspace, const bl_passage *passage,
                  bl_cells *cells)
{
    const fading_workspace *const w = workspace;
    const double k = channel->properties.k_factor;
    float *const gains = w->re, *const imaginary = w->im;
    const float direct = (float)sqrt(k / (k + 1));
    const float scale = (float)sqrt(0.5 / (k + 1)) / draw_scatter(channel, w, passage, cells);
    for (size_t s = 0, count = cells->count; s < count; s++) {
        const float re = direct + scale * gains[s], im = scale * imaginary[s];
        gains[s] = sqrtf(re * re + im * im);
    }
    bl_apply_gains(gains, cells);
    bl_add_noise(passage, cells);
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
static bl_fading_law law_of(const bl_channel *channel, bl_law_detail detail)
{
    const double k = channel->properties.k_factor;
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

static void drop_memory(bl_channel_options *options)
{
    options->fading_block = 1;
    options->doppler = (double)NAN;
}

const bl_channel_kind bl_channel_rayleigh = {
    .summary = "flat fading: per cell, in blocks, or with Doppler",
    .settings = "fading_block doppler",
    .steps = &(const bl_channel_steps){rayleigh_properties, fit, create_workspace, apply, law_of,
                                       drop_memory},
};

const bl_channel_kind bl_channel_rice = {
    .summary = "the same with a direct path of k_factor",
    .settings = "fading_block doppler k_factor",
    .steps = &(const bl_channel_steps){rice_properties, fit, create_workspace, apply, law_of,
                                       drop_memory},
};
