#include "channel/satellite/waveform.h"

#include <math.h>

/* Pulses last at least this many symbols, divided by the roll-off. What is cut off leaves the
 * interference between symbols below -55 dB. */
#define PULSE_SYMBOLS 6.4

static double root_raised_cosine(double t, double rolloff)
{
    if (fabs(fabs(4 * rolloff * t) - 1) < 1e-6) /* 0 / 0 */
        t *= 1 + 2e-6;
    const double u = 4 * rolloff * t;
    return (sin(M_PI * t * (1 - rolloff)) + u * cos(M_PI * t * (1 + rolloff))) /
           (M_PI * t * (1 - u * u));
}

/* Phase p samples the waveform (p + 1/2) / phases of a symbol after each symbol. */
static double tap(const bl_waveform *waveform, double rolloff, size_t p, size_t j)
{
    const double late = ((double)p + 0.5) / (double)waveform->phases;
    return root_raised_cosine((double)waveform->length / 2 - 1 - (double)j + late, rolloff);
}

static bl_status tabulate(bl_waveform *waveform, const bl_channel *channel, bl_arena *arena,
                          bl_error *error)
{
    enum { ENTRIES = BL_GAIN_STEPS + 2 }; /* the last is read with a weight of 0 */
    double inputs[ENTRIES];
    bl_response responses[ENTRIES];
    BL_NEW(waveform->gain_i, ENTRIES, arena, error);
    BL_NEW(waveform->gain_q, ENTRIES, arena, error);
    for (size_t n = 0; n < ENTRIES; n++) {
        const double u = fmin(1 - 1e-9, fmax(1e-9, (double)n / BL_GAIN_STEPS));
        inputs[n] = u / (1 - u);
    }
    channel->kind->amplifier->respond(channel, inputs, ENTRIES, responses);
    for (size_t n = 0; n < ENTRIES; n++) {
        waveform->gain_i[n] = (float)(responses[n].amplitude / inputs[n] * cos(responses[n].phase));
        waveform->gain_q[n] = (float)(responses[n].amplitude / inputs[n] * sin(responses[n].phase));
    }
    return BL_OK;
}

bl_status bl_waveform_create(const bl_channel *channel, bl_arena *arena, const bl_waveform **out,
                             bl_error *error)
{
    const double rolloff = channel->options.rolloff;
    const size_t oversampling = channel->options.oversampling;
    const size_t length = bl_round_up((size_t)(PULSE_SYMBOLS / rolloff), BL_TAP_GROUP),
                 taps = oversampling * length;
    bl_waveform *waveform;
    BL_NEW(waveform, 1, arena, error);
    *waveform = (bl_waveform){oversampling, .length = length};
    BL_NEW(waveform->shaping, taps, arena, error);
    BL_NEW(waveform->matched, taps, arena, error);
    double power = 0;
    for (size_t n = 0; n < taps; n++)
        power += pow(tap(waveform, rolloff, n / length, n % length), 2) / (double)oversampling;
    for (size_t n = 0; n < taps; n++) {
        const size_t p = n / length, j = n % length;
        waveform->shaping[n] = (float)(tap(waveform, rolloff, p, j) / sqrt(power));
        waveform->matched[n] =
            (float)(tap(waveform, rolloff, p, length - 1 - j) / sqrt(power) / (double)oversampling);
    }
    *out = waveform;
    return channel->kind->amplifier->only_clips ? BL_OK : tabulate(waveform, channel, arena, error);
}

size_t bl_waveform_scratch(const bl_waveform *waveform, size_t symbols)
{
    return 6 * (bl_round_up(symbols, BL_FILTER_BLOCK) + waveform->length);
}
