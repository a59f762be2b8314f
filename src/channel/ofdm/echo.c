/* The 0 dB echo: two paths of equal power. */
#include "channel/ofdm/multipath.h"

static bl_status load(bl_channel *channel, bl_arena *arena, bl_error *error)
{
    const bl_ofdm_options *const ofdm = &channel->options.ofdm;
    bl_paths *paths;
    BL_TRY(bl_paths_allocate(2, arena, &paths, error));
    paths->re[0] = paths->re[1] = 1;
    paths->delays[1] = channel->options.echo_delay * ofdm->guard * (double)ofdm->fft_size;
    BL_TRY(bl_paths_normalise(ofdm, paths, arena, error));
    return bl_multipath_take(channel, paths, error);
}

const bl_channel_kind bl_channel_echo = {
    .summary = "two paths of equal power",
    .settings = "ofdm echo_delay",
    .load = load,
    .steps = &bl_multipath_steps,
};
