#include "channel/noise.h"

#include <string.h>

/* In a fixed order, so that every processor gets the same sum. */
static double dot(const float *a, const float *b, size_t count)
{
    enum { LANES = 16 };
    double sum = 0;
    size_t n = 0;
    for (; n + BL_PADDING <= count; n += BL_PADDING) {
        float lanes[LANES] = {0};
        for (size_t first = n; first < n + BL_PADDING; first += LANES)
            for (size_t lane = 0; lane < LANES; lane++)
                lanes[lane] += a[first + lane] * b[first + lane];
        for (size_t width = LANES / 2; width > 0; width /= 2)
            for (size_t lane = 0; lane < width; lane++)
                lanes[lane] += lanes[lane + width];
        sum += (double)lanes[0];
    }
    for (; n < count; n++)
        sum += (double)(a[n] * b[n]);
    return sum;
}

static double dot_cells(const bl_cells *a, const bl_cells *b)
{
    return dot(a->i, b->i, a->count) + dot(a->q, b->q, a->count);
}

/* The Cornish-Fisher expansion. */
double bl_chi_square_at(double degrees, double z)
{
    const double deviation = sqrt(2 * degrees), z2 = z * z;
    return degrees + z * deviation + 2 * (z2 - 1) / 3 + z * (z2 - 7) / (9 * deviation) -
           (6 * z2 * z2 + 14 * z2 - 32) / (405 * degrees);
}

/* The standard Gaussian that trades the noise along the signal against that across it, and so
 * leaves the frame's own SNR as it is. */
static double draw_trade(const bl_passage *passage)
{
    const uint32_t indices[BL_PADDING] = {0};
    float first[BL_PADDING], unused[BL_PADDING];
    bl_draw_gaussians_at(passage->random, passage->tier, BL_STREAM_OWN_SNR, indices, first, unused,
                         1);
    return (double)first[0];
}

/* White noise is a u + r v, where u is the signal's direction and v one across it. The three parts
 * are independent: a is Gaussian, r^2 is chi-square, and v is uniform. So v may come from the noise
 * that was drawn, and a and r from two other Gaussians. */
static void add_noise_of_own_snr(const bl_passage *passage, double sigma, bl_cells *cells)
{
    const bl_cells drawn = {cells->count, .i = passage->spare, .q = passage->spare + cells->stride};
    memset(passage->spare, 0, 2 * cells->stride * sizeof *passage->spare);
    bl_draw_add_gaussian(passage->random, passage->tier, BL_STREAM_NOISE, 1, drawn.i, drawn.q,
                         drawn.count);
    const double signal = sqrt(dot_cells(cells, cells)), degrees = 2 * (double)cells->count - 1;
    const double drawn_along = dot_cells(cells, &drawn) / signal;
    const double drawn_across = sqrt(dot_cells(&drawn, &drawn) - drawn_along * drawn_along);

    /* One deviation of a, and of r, changes the logarithm of the SNR's root by these. In that
     * proportion the shortfall and the trade are rotated, which gives two independent Gaussians. */
    const double by_along = sigma / signal, by_across = 1 / sqrt(2 * degrees);
    const double by_both = sqrt(by_along * by_along + by_across * by_across);
    const double shortfall = passage->random->move->shortfall, trade = draw_trade(passage);
    const double along = (by_across * trade - by_along * shortfall) / by_both;
    const double across =
        sqrt(bl_chi_square_at(degrees, (by_along * trade + by_across * shortfall) / by_both));

    const double scale = across / drawn_across;
    const float of_signal = (float)(1 + sigma * (along - scale * drawn_along) / signal);
    const float of_drawn = (float)(sigma * scale);
    for (size_t s = 0, count = cells->count; s < count; s++) {
        cells->i[s] = of_signal * cells->i[s] + of_drawn * drawn.i[s];
        cells->q[s] = of_signal * cells->q[s] + of_drawn * drawn.q[s];
    }
}

void bl_add_noise(const bl_passage *passage, bl_cells *cells)
{
    const double sigma = sqrt(cells->n0 / 2);
    if (passage->random->move && passage->random->move->sets_own_snr)
        add_noise_of_own_snr(passage, sigma, cells);
    else
        bl_draw_add_gaussian(passage->random, passage->tier, BL_STREAM_NOISE, (float)sigma,
                             cells->i, cells->q, cells->count);
}
