#include "channel/satellite/transponder.h"

#include "channel/noise.h"
#include "channel/satellite/waveform.h"

static bl_status fit(bl_channel *channel, bl_arena *arena, bl_error *error)
{
    const bl_waveform *waveform;
    BL_TRY(bl_waveform_create(channel, arena, &waveform, error));
    channel->fitted = waveform;
    return BL_OK;
}

static bl_status create_workspace(const bl_channel *channel, bl_arena *arena, void **workspace,
                                  bl_error *error)
{
    float *scratch;
    BL_NEW(scratch, bl_waveform_scratch(channel->fitted, channel->use.cells), arena, error);
    *workspace = scratch;
    return BL_OK;
}

static void apply(const bl_channel *channel, void *workspace, const bl_passage *passage,
                  bl_cells *cells)
{
    bl_waveform_pass_fn *const send = BL_KERNEL(bl_waveform_pass, passage->tier);
    send(channel->fitted, (float)passage->drive, cells, workspace, passage->output_power);
    bl_add_noise(passage, cells);
}

const bl_channel_steps bl_transponder_steps = {.fit = fit, create_workspace, apply};
