/* The steps of every channel of fixed paths under OFDM. Each cell meets its carrier's gain, which
 * the receiver knows; or, with the setting `ofdm`, the whole waveform of ofdm.h is simulated. A
 * kind adds only a `load` that makes its paths: echo.c is the pattern. */
#ifndef BL_CHANNEL_OFDM_MULTIPATH_H
#define BL_CHANNEL_OFDM_MULTIPATH_H

#include "channel/channel.h"
#include "channel/ofdm/paths.h"

/* Ends a kind's `load`: checks that the grid suits these normalised paths, and keeps them. */
bl_status bl_multipath_take(bl_channel *channel, const bl_paths *paths, bl_error *error);

extern const bl_channel_steps bl_multipath_steps;

#endif
