#include "channel/channel.h"

static const bl_channel_model models[] = {
    {"awgn", "additive white Gaussian noise", bl_awgn_apply, .law = bl_awgn_law},
    {"rayleigh", "independent fading per symbol, known to the receiver", bl_fading_apply,
     bl_rice_law, .fades = true},
    {"rice", "the same with a direct path of k_factor", bl_fading_apply, bl_rice_law, .fades = true,
     .has_k_factor = true},
    {"hard-limiter", "shaped pulses, clipped at saturation", bl_satellite_apply,
     .amplifier = bl_hard_limiter},
    {"saleh", "shaped pulses through a travelling-wave tube", bl_satellite_apply,
     .amplifier = bl_saleh_amplifier},
    {"rapp", "shaped pulses through a solid-state amplifier", bl_satellite_apply,
     .amplifier = bl_rapp_amplifier},
    {"measured", "shaped pulses through the AM/AM and AM/PM of an amplifier file",
     bl_satellite_apply, .amplifier = bl_measured_amplifier},
};

bl_names bl_channel_names(void)
{
    return BL_NAMES(models);
}

const bl_channel_model *bl_channel_model_of(const bl_channel_options *options)
{
    return &models[options->model];
}

bl_status bl_channel_create(const bl_channel_options *options, bl_arena *arena, bl_channel *channel,
                            bl_error *error)
{
    *channel = (bl_channel){bl_channel_model_of(options), .options = *options};
    if (!channel->model->amplifier)
        return BL_OK;
    return bl_waveform_create(options->rolloff, options->oversampling, channel->model->amplifier,
                              &options->amplifier, arena, &channel->waveform, error);
}

size_t bl_channel_scratch(const bl_channel *channel, const bl_cells *cells)
{
    if (channel->waveform)
        return bl_waveform_scratch(channel->waveform, cells->count);
    return channel->model->fades ? 2 * cells->stride : 0;
}
