#include "channel/channel.h"

#include "channel/erasure.h"

struct bl_channel_workspace {
    const bl_channel *channel;
    void *own;
    bl_eraser eraser;
};

static bool erases(const bl_channel *channel)
{
    return channel->options.erasure > 0 && !channel->kind->amplifier;
}

bl_channel bl_channel_describe(const bl_channel_kind *kind, const bl_channel_options *options)
{
    const bool is_under_ofdm = kind->steps_under_ofdm && options->ofdm.is_in_time;
    bl_channel channel = {kind, is_under_ofdm ? kind->steps_under_ofdm : kind->steps,
                          .options = *options};
    if (channel.steps->properties)
        channel.properties = channel.steps->properties(options);
    channel.properties.has_amplifier = kind->amplifier != NULL;
    channel.properties.has_gains |= erases(&channel);
    if (erases(&channel) && options->erasure_burst > 1) {
        channel.properties.has_memory = channel.properties.has_long_fades = true;
        channel.properties.steady_cells = 0;
    }
    return channel;
}

bl_status bl_channel_create(const bl_channel_kind *kind, const bl_channel_options *options,
                            bl_arena *arena, const bl_channel **out, bl_error *error)
{
    bl_channel *channel;
    BL_NEW(channel, 1, arena, error);
    *channel = bl_channel_describe(kind, options);
    *out = channel;
    return kind->load ? kind->load(channel, arena, error) : BL_OK;
}

bl_fading_law bl_channel_law(const bl_channel *channel, bl_law_detail detail)
{
    const bl_fading_law law =
        channel->steps->law ? channel->steps->law(channel, detail) : (bl_fading_law){1, {1}, {1}};
    return erases(channel) ? bl_law_with_erasures(law, channel->options.erasure) : law;
}

bl_channel bl_channel_without_memory(const bl_channel *channel)
{
    bl_channel_options options = channel->options;
    if (channel->steps->drop_memory)
        channel->steps->drop_memory(&options);
    options.erasure_burst = 1;
    options.ofdm.is_in_time = false;
    bl_channel copy = bl_channel_describe(channel->kind, &options);
    copy.loaded = channel->loaded;
    return copy;
}

bl_status bl_channel_fit(const bl_channel *channel, bl_channel_use use, bl_arena *arena,
                         const bl_channel **out, bl_error *error)
{
    bl_channel *copy;
    BL_NEW(copy, 1, arena, error);
    *copy = *channel;
    copy->use = use;
    copy->fitted = NULL;
    *out = copy;
    return copy->steps->fit ? copy->steps->fit(copy, arena, error) : BL_OK;
}

bl_status bl_channel_workspace_create(const bl_channel *channel, bl_arena *arena,
                                      bl_channel_workspace **out, bl_error *error)
{
    BL_NEW(*out, 1, arena, error);
    (*out)->channel = channel;
    if (erases(channel))
        BL_TRY(bl_eraser_create(channel, arena, &(*out)->eraser, error));
    return channel->steps->create_workspace
               ? channel->steps->create_workspace(channel, arena, &(*out)->own, error)
               : BL_OK;
}

void bl_channel_apply(bl_channel_workspace *workspace, const bl_passage *passage, bl_cells *cells)
{
    const bl_channel *const channel = workspace->channel;
    cells->gain_i = cells->gain_q = NULL;
    channel->steps->apply(channel, workspace->own, passage, cells);
    if (erases(channel))
        bl_erase(&workspace->eraser, passage, cells);
}
