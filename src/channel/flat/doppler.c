#include "channel/flat/doppler.h"

#include <string.h>

/* With this many grid points to the fastest cycle, the cubics lose 0.001 dB. */
#define POINTS_PER_CYCLE 16

enum { SMALLEST_GRID = 2048, SPANS_PER_PERIOD = 4 };

bl_status bl_doppler_create(double doppler, size_t reach, bl_arena *arena, const bl_doppler **out,
                            bl_error *error)
{
    bl_doppler *process;
    BL_NEW(process, 1, arena, error);
    *process = (bl_doppler){SMALLEST_GRID, .per_cell = fmin(1, POINTS_PER_CYCLE * doppler)};
    while ((double)process->size < SPANS_PER_PERIOD * ((double)reach * process->per_cell + 4))
        process->size *= 2;
    if (process->size > BL_MAX_DOPPLER_GRID)
        return BL_REFUSE(error,
                         "doppler: a FEC block would span %.3g cycles, and the limit is %zu; "
                         "fading so fast is as good as independent",
                         doppler * (double)reach,
                         BL_MAX_DOPPLER_GRID / SPANS_PER_PERIOD / POINTS_PER_CYCLE);
    const double edge = doppler / process->per_cell * (double)process->size;
    process->highest = (size_t)round(edge);
    BL_NEW(process->amplitudes, process->highest + 1, arena, error);
    /* The spectrum's integral is asin(f / doppler) / pi. */
    for (size_t bin = 0; bin <= process->highest; bin++) {
        const double power = (asin(fmin(1, ((double)bin + 0.5) / edge)) -
                              asin(fmin(1, ((double)bin - 0.5) / edge))) /
                             M_PI;
        process->amplitudes[bin] = (float)sqrt(power / 2);
    }
    *out = process;
    return BL_OK;
}

size_t bl_doppler_scratch(const bl_doppler *doppler)
{
    return 4 * doppler->size;
}

/* Lagrange's cubic through four points, at u from the second towards the third. */
static bl_complex interpolate(const bl_complex *grid, float u)
{
    const float weights[4] = {-u * (u - 1) * (u - 2) / 6, (u + 1) * (u - 1) * (u - 2) / 2,
                              -(u + 1) * u * (u - 2) / 2, (u + 1) * u * (u - 1) / 6};
    bl_complex sum = {0};
    for (size_t n = 0; n < 4; n++)
        sum = bl_plus(sum, bl_scaled(grid[n], weights[n]));
    return sum;
}

void bl_doppler_sample(const bl_doppler *doppler, const bl_random *random, bl_simd tier,
                       const uint32_t *times, size_t count, float *scratch, float *re, float *im)
{
    const size_t size = doppler->size, bins = 2 * doppler->highest + 1;
    bl_complex *const spectrum = (bl_complex *)scratch, *const grid = spectrum + size;
    float *const noise = (float *)grid;
    memset(scratch, 0, bl_doppler_scratch(doppler) * sizeof *scratch);
    bl_draw_add_gaussian(random, tier, BL_STREAM_FADING, 1, noise, noise + size, bins);
    for (size_t n = 0; n < bins; n++) {
        const size_t bin = (n + 1) / 2;
        spectrum[n % 2 ? size - bin : bin] =
            bl_scaled((bl_complex){noise[n], noise[size + n]}, doppler->amplitudes[bin]);
    }
    bl_fft(BL_FFT_INVERSE, size, spectrum, grid);

    uint32_t first = UINT32_MAX;
    for (size_t n = 0; n < count; n++)
        first = BL_MIN(first, times[n]);
    for (size_t n = 0; n < count; n++) {
        const double place = (double)(times[n] - first) * doppler->per_cell;
        const uint32_t whole = (uint32_t)place;
        const bl_complex gain = interpolate(grid + whole, (float)(place - whole));
        re[n] = gain.re;
        im[n] = gain.im;
    }
}
