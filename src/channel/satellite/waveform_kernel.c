#include "channel/satellite/waveform.h"
#include "core/vector.h"

/* Outputs this far apart, and taps this far apart, share their loads. It is the same on every tier,
 * so that all add in the same order. */
#define SPACING ((size_t)16)
#define OUTPUTS (BL_FILTER_BLOCK / SPACING)
#define TAPS (BL_TAP_GROUP / SPACING)

/* to[s] (+)= the sum over j of taps[j] from[s + j], for one vector in each SPACING of a block. */
V_INLINE void filter_vectors(const float *from, const float *taps, size_t length, bool adds,
                             float *to)
{
    vf32 sums[OUTPUTS];
    for (size_t o = 0; o < OUTPUTS; o++)
        sums[o] = adds ? vf32_load(to + o * SPACING) : vf32_all(0);
    for (size_t group = 0; group < length; group += BL_TAP_GROUP) {
#pragma GCC unroll 1
        for (size_t j = group; j < group + SPACING; j++) {
#pragma GCC unroll 16
            for (size_t n = 0; n < OUTPUTS + TAPS - 1; n++) {
                vf32 input = vf32_load(from + j + n * SPACING);
                V_KEEP_IN_REGISTER(input);
#pragma GCC unroll 4
                for (size_t t = 0; t < TAPS; t++)
                    if (n >= t && n - t < OUTPUTS)
                        sums[n - t] += input * taps[j + t * SPACING];
            }
        }
    }
    for (size_t o = 0; o < OUTPUTS; o++)
        vf32_store(to + o * SPACING, sums[o]);
}

static void filter(const float *from, const float *taps, size_t length, size_t count, bool adds,
                   float *to)
{
    for (size_t block = 0; block < count; block += BL_FILTER_BLOCK)
        for (size_t s = block; s < block + SPACING; s += V_FLOATS)
            filter_vectors(from + s, taps, length, adds, to + s);
}

/* Continues `count` items periodically, `reach` items each way. */
static void wrap(float *items, size_t count, size_t reach)
{
    for (size_t n = 0; n < reach; n++) {
        items[count + n] = items[n];
        *(items - 1 - n) = *(items + count - 1 - n);
    }
}

V_INLINE vf32 interpolate(const float *table, vu32 index, vf32 fraction)
{
    const vf32 below = vf32_look_up(table, BL_GAIN_STEPS, index);
    return below + fraction * (vf32_look_up(table + 1, BL_GAIN_STEPS, index) - below);
}

static void amplify(const bl_waveform *waveform, float drive, size_t count, float *i, float *q)
{
    for (size_t s = 0; s < count; s += V_FLOATS) {
        const vf32 x = drive * vf32_load(i + s), y = drive * vf32_load(q + s);
        const vf32 r = vf32_sqrt(x * x + y * y);
        if (!waveform->gain_i) {
            const vf32 gain = 1.0F / vf32_max(r, vf32_all(1));
            vf32_store(i + s, gain * x);
            vf32_store(q + s, gain * y);
            continue;
        }
        const vf32 place = r / (1.0F + r) * (float)BL_GAIN_STEPS;
        const vi32 index = __builtin_convertvector(place, vi32);
        const vf32 fraction = place - __builtin_convertvector(index, vf32);
        const vf32 gain_i = interpolate(waveform->gain_i, (vu32)index, fraction);
        const vf32 gain_q = interpolate(waveform->gain_q, (vu32)index, fraction);
        vf32_store(i + s, gain_i * x - gain_q * y);
        vf32_store(q + s, gain_i * y + gain_q * x);
    }
}

void BL_TIERED(bl_waveform_pass)(const bl_waveform *waveform, float drive, const bl_cells *cells,
                                 float *scratch, double *output_power)
{
    const size_t count = cells->count, length = waveform->length, reach = length / 2;
    const size_t room = bl_round_up(count, BL_FILTER_BLOCK) + length;
    float *const ends[2] = {cells->i, cells->q}, *symbols[2], *samples[2], *received[2];
    for (size_t c = 0; c < 2; c++) {
        symbols[c] = scratch + c * room + reach;
        samples[c] = symbols[c] + 2 * room;
        received[c] = samples[c] + 2 * room;
        memcpy(symbols[c], ends[c], count * sizeof(float));
        wrap(symbols[c], count, reach);
    }
    double energy = 0;
    for (size_t p = 0; p < waveform->phases; p++) {
        for (size_t c = 0; c < 2; c++)
            filter(symbols[c] - reach + 1, waveform->shaping + p * length, length, count, false,
                   samples[c]);
        amplify(waveform, drive, count, samples[0], samples[1]);
        if (output_power)
            for (size_t s = 0; s < count; s++)
                energy += (double)(samples[0][s] * samples[0][s] + samples[1][s] * samples[1][s]);
        for (size_t c = 0; c < 2; c++) {
            wrap(samples[c], count, reach);
            filter(samples[c] - reach, waveform->matched + p * length, length, count, p > 0,
                   received[c]);
        }
    }
    for (size_t c = 0; c < 2; c++)
        memcpy(ends[c], received[c], count * sizeof(float));
    if (output_power)
        *output_power = energy / (double)(count * waveform->phases);
}
