/* Rapp's solid-state amplifier: A = r / (1 + r^2p)^(1 / 2p). */
#include "channel/satellite/transponder.h"

static void respond(const bl_channel *channel, const double *inputs, size_t count, bl_response *out)
{
    const double exponent = 2 * channel->options.smoothness;
    for (size_t n = 0; n < count; n++) {
        /* Of r and 1 / r, the power of the smaller cannot overflow. */
        const double smaller = fmin(inputs[n], 1 / inputs[n]);
        out[n] =
            (bl_response){fmin(inputs[n], 1) / pow(1 + pow(smaller, exponent), 1 / exponent), 0};
    }
}

const bl_channel_kind bl_channel_rapp = {
    .summary = "shaped pulses through a solid-state amplifier",
    .settings = "smoothness",
    .amplifier = &(const bl_amplifier){respond, .key = "smoothness", "p",
                                       offsetof(bl_channel_options, smoothness)},
    .steps = &bl_transponder_steps,
};
