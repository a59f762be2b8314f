/* Additive white Gaussian noise. Under an OFDM waveform it is a multipath channel of one path. */
#include "channel/noise.h"
#include "channel/ofdm/multipath.h"

static bl_channel_properties properties(const bl_channel_options *options)
{
    return options->ofdm.is_in_time ? bl_multipath_properties(options) : (bl_channel_properties){0};
}

static bl_status load(bl_channel *channel, bl_arena *arena, bl_error *error)
{
    bl_paths *paths;
    if (!channel->properties.has_carriers)
        return BL_OK;
    BL_TRY(bl_paths_allocate(1, arena, &paths, error));
    paths->re[0] = 1;
    BL_TRY(bl_paths_normalise(&channel->options.ofdm, paths, arena, error));
    return bl_multipath_take(channel, paths, error);
}

static bl_status fit(bl_channel *channel, bl_arena *arena, bl_error *error)
{
    return channel->properties.has_carriers ? bl_multipath_fit(channel, arena, error) : BL_OK;
}

static bl_status create_workspace(const bl_channel *channel, bl_arena *arena, void **workspace,
                                  bl_error *error)
{
    return channel->properties.has_carriers
               ? bl_multipath_create_workspace(channel, arena, workspace, error)
               : BL_OK;
}

static void apply(const bl_channel *channel, void *workspace, const bl_passage *passage,
                  bl_cells *cells)
{
    if (channel->properties.has_carriers)
        bl_multipath_apply(channel, workspace, passage, cells);
    else
        bl_add_noise(passage, cells);
}

const bl_channel_kind bl_channel_awgn = {
    .summary = "additive white Gaussian noise",
    .settings = "ofdm",
    .properties = properties,
    .load = load,
    .fit = fit,
    .create_workspace = create_workspace,
    .apply = apply,
};
