/* The steps of every channel of fixed paths under OFDM. Each cell meets its carrier's gain, which
 * the receiver knows; or, with the setting `ofdm`, the whole waveform of ofdm.h is simulated. A
 * kind adds only a `load` that makes its paths: echo.c is the pattern. */
#ifndef BL_CHANNEL_OFDM_MULTIPATH_H
#define BL_CHANNEL_OFDM_MULTIPATH_H

#include "channel/channel.h"
#include "channel/ofdm/paths.h"

/* Ends a kind's `load`: checks that the grid suits these normalised paths, and keeps them. */
bl_status bl_multipath_take(bl_channel *channel, const bl_paths *paths, bl_error *error);

bl_channel_properties bl_multipath_properties(const bl_channel_options *options);
bl_status bl_multipath_fit(bl_channel *channel, bl_arena *arena, bl_error *error);
bl_status bl_multipath_create_workspace(const bl_channel *channel, bl_arena *arena,
                                        void **workspace, bl_error *error);
void bl_multipath_apply(const bl_channel *channel, void *workspace, const bl_passage *passage,
                        bl_cells *cells);
bl_fading_law bl_multipath_law(const bl_channel *channel, bl_law_detail detail);

#define BL_MULTIPATH_STEPS                                                          \
    .properties = bl_multipath_properties, .fit = bl_multipath_fit,                 \
    .create_workspace = bl_multipath_create_workspace, .apply = bl_multipath_apply, \
    .law = bl_multipath_law

#endif
