/* Saleh's travelling-wave tube: A = 2 r / (1 + r^2), and a turn in proportion to r^2 / (1 + b r^2).
 */
#include "channel/satellite/transponder.h"

static void respond(const bl_channel *channel, const double *inputs, size_t count, bl_response *out)
{
    const double b = 9.1040 / 1.1517; /* Saleh's beta of phase over his beta of amplitude */
    const double at_saturation = channel->options.am_pm_deg * M_PI / 180;
    for (size_t n = 0; n < count; n++) {
        const double r2 = inputs[n] * inputs[n];
        out[n] =
            (bl_response){2 * inputs[n] / (1 + r2), at_saturation * (1 + b) * r2 / (1 + b * r2)};
    }
}

const bl_channel_kind bl_channel_saleh = {
    .summary = "shaped pulses through a travelling-wave tube",
    .settings = "am_pm",
    .amplifier = &(const bl_amplifier){.respond = respond},
    .steps = &bl_transponder_steps,
};
