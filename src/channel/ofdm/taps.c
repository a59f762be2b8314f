/* The fixed paths of a user's file. */
#include "channel/ofdm/multipath.h"

#define NO_PHASES_WARNING                                                                        \
    "the taps have no phases, so they are fixed paths, all in phase; if they are a power-delay " \
    "profile, which fades, the channel rayleigh has its capacity; if they are fixed, add a "     \
    "column phase_deg"

static bl_status load(bl_channel *channel, bl_arena *arena, bl_error *error)
{
    const bl_ofdm_options *const ofdm = &channel->options.ofdm;
    const char *const file = channel->options.taps_file;
    bl_document document;
    bl_paths *paths;
    if (!file)
        return BL_REFUSE(error, "channel: taps needs a taps file");
    BL_TRY_AT(bl_document_read(file, (size_t)1 << 20, arena, &document, error), error, "taps");
    BL_TRY_AT(bl_paths_read(&document, ofdm, arena, &paths, error), error, "taps");
    BL_TRY_AT(bl_paths_normalise(ofdm, paths, arena, error), error, "taps: %s", file);
    channel->file = (bl_channel_file){{paths->delays, paths->re, paths->im},
                                      paths->count,
                                      paths->lacks_phases ? NO_PHASES_WARNING : NULL};
    return bl_multipath_take(channel, paths, error);
}

const bl_channel_kind bl_channel_taps = {
    .summary = "the paths of a taps file",
    .settings = "ofdm taps",
    .file_setting = "taps",
    .load = load,
    .steps = &bl_multipath_steps,
};
