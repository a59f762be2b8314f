#include "channel/channel.h"

static const bl_channel_model models[] = {
    {"awgn", "additive white Gaussian noise", bl_awgn_apply, .law = bl_awgn_law},
    {"rayleigh", "independent fading per symbol, known to the receiver", bl_fading_apply,
     bl_rice_law, .fades = true},
    {"rice", "the same with a direct path of k_factor", bl_fading_apply, bl_rice_law, .fades = true,
     .has_k_factor = true},
};

bl_names bl_channel_names(void)
{
    return BL_NAMES(models);
}

const bl_channel_model *bl_channel_model_of(const bl_channel_options *options)
{
    return &models[options->model];
}
