/* Additive white Gaussian noise. Under an OFDM waveform it is a multipath channel of one path. */
#include "channel/noise.h"
#include "channel/ofdm/multipath.h"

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

static void apply(const bl_channel *channel, void *workspace, const bl_passage *passage,
                  bl_cells *cells)
{
    (void)channel, (void)workspace;
    bl_add_noise(passage, cells);
}

const bl_channel_kind bl_channel_awgn = {
    .summary = "additive white Gaussian noise",
    .settings = "ofdm",
    .load = load,
    .steps = &(const bl_channel_steps){.apply = apply},
    .steps_under_ofdm = &bl_multipath_steps,
};
