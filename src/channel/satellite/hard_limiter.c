/* The ideal limiter: A = min(r, 1). */
#include "channel/satellite/transponder.h"

static void respond(const bl_channel *channel, const double *inputs, size_t count, bl_response *out)
{
    (void)channel;
    for (size_t n = 0; n < count; n++)
        out[n] = (bl_response){fmin(inputs[n], 1), 0};
}

const bl_channel_kind bl_channel_hard_limiter = {
    .summary = "shaped pulses, clipped at saturation",
    .amplifier = &(const bl_amplifier){respond, .only_clips = true},
    .steps = &bl_transponder_steps,
};
