#include "channel/channel.h"

#include "channel/erasure.h"

struct bl_channel_workspace {
    const bl_channel *channel;
    void *own;
    bl_eraser eraser;
};

static bool erases(const bl_channel_kind *kind, const bl_channel_options *options)
{
    return options->erasure > 0 && !kind->amplifier;
}

bl_channel_properties bl_channel_properties_of(const bl_channel_kind *kind,
                                               const bl_channel_options *options)
{
    bl_channel_properties properties =
        kind->properties ? kind->properties(options) : (bl_channel_properties){0};
    properties.has_amplifier = kind->amplifier != NULL;
    properties.has_gains |= erases(kind, options);
    if (erases(kind, options) && options->erasure_burst > 1) {
        properties.has_memory = properties.has_long_fades = true;
        properties.steady_cells = 0;
    }
    return properties;
}

bl_status bl_channel_create(const bl_channel_kind *kind, const bl_channel_options *options,
                            bl_arena *arena, const bl_channel **out, bl_error *error)
{
    bl_channel *channel;
    BL_NEW(channel, 1, arena, error);
    *channel = (bl_channel){kind, *options, .properties = bl_channel_properties_of(kind, options)};
    *out = channel;
    return kind->load ? kind->load(channel, arena, error) : BL_OK;
}

bl_fading_law bl_channel_law(const bl_channel *channel, bl_law_detail detail)
{
    const bl_fading_law law =
        channel->kind->law ? channel->kind->law(channel, detail) : (bl_fading_law){1, {1}, {1}};
    return erases(channel->kind, &channel->options)
               ? bl_law_with_erasures(law, channel->options.erasure)
               : law;
}

bl_channel bl_channel_without_memory(const bl_channel *channel)
{
    bl_channel copy = *channel;
    copy.options.fading_block = copy.options.erasure_burst = 1;
    copy.options.doppler = (double)NAN;
    copy.options.ofdm.is_in_time = false;
    copy.properties = bl_channel_properties_of(copy.kind, &copy.options);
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
    return copy->kind->fit ? copy->kind->fit(copy, arena, error) : BL_OK;
}

bl_status bl_channel_workspace_create(const bl_channel *channel, bl_arena *arena,
                                      bl_channel_workspace **out, bl_error *error)
{
    BL_NEW(*out, 1, arena, error);
    (*out)->channel = channel;
    if (erases(channel->kind, &channel->options))
        BL_TRY(bl_eraser_create(channel, arena, &(*out)->eraser, error));
    return channel->kind->create_workspace
               ? channel->kind->create_workspace(channel, arena, &(*out)->own, error)
               : BL_OK;
}

void bl_channel_apply(bl_channel_workspace *workspace, const bl_passage *passage, bl_cells *cells)
{
    const bl_channel *const channel = workspace->channel;
    cells->gain_i = cells->gain_q = NULL;
    channel->kind->apply(channel, workspace->own, passage, cells);
    if (erases(channel->kind, &channel->options))
        bl_erase(&workspace->eraser, passage, cells);
}
