#include "channel/channel.h"

static const bl_channel_model models[] = {
    {"awgn", "additive white Gaussian noise", bl_awgn_apply},
};

bl_names bl_channel_names(void)
{
    return BL_NAMES(models);
}

const bl_channel_model *bl_channel_model_of(const bl_channel_options *options)
{
    return &models[options->model];
}
