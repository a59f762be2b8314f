/* The profiles F1 and P1 of EN 300 744, annex B. */
#include "channel/ofdm/multipath.h"

/* Loads the 20 scattered paths, and a direct one with k_factor times their power. */
static bl_status load(bl_channel *channel, double k_factor, bl_arena *arena, bl_error *error)
{
    bl_document document;
    bl_paths *paths;
    double scattered = 0;
    BL_TRY(bl_document_from_data("dvbt-paths.tsv", arena, &document, error));
    BL_TRY(bl_paths_read(&document, &channel->options.ofdm, arena, &paths, error));
    for (size_t p = 0; p < paths->count; p++)
        scattered += paths->re[p] * paths->re[p] + paths->im[p] * paths->im[p];
    if (k_factor > 0)
        paths->re[paths->count++] = sqrt(k_factor * scattered);
    BL_TRY(bl_paths_normalise(&channel->options.ofdm, paths, arena, error));
    return bl_multipath_take(channel, paths, error);
}

static bl_status load_f1(bl_channel *channel, bl_arena *arena, bl_error *error)
{
    return load(channel, 10, arena, error);
}

static bl_status load_p1(bl_channel *channel, bl_arena *arena, bl_error *error)
{
    return load(channel, 0, arena, error);
}

const bl_channel_kind bl_channel_f1 = {
    .summary = "DVB-T's Ricean profile: a direct path and 20 echoes",
    .settings = "ofdm",
    .load = load_f1,
    .steps = &bl_multipath_steps,
};

const bl_channel_kind bl_channel_p1 = {
    .summary = "DVB-T's Rayleigh profile: the 20 echoes alone",
    .settings = "ofdm",
    .load = load_p1,
    .steps = &bl_multipath_steps,
};
