#include "channel/channel.h"

extern const bl_channel_kind bl_channel_awgn, bl_channel_rayleigh, bl_channel_rice, bl_channel_f1,
    bl_channel_p1, bl_channel_echo, bl_channel_taps, bl_channel_hard_limiter, bl_channel_saleh,
    bl_channel_rapp, bl_channel_measured;

static const struct {
    const char *name;
    const bl_channel_kind *kind;
} kinds[] = {
    [BL_PLAIN_NOISE] = {"awgn", &bl_channel_awgn},
    {"rayleigh", &bl_channel_rayleigh},
    {"rice", &bl_channel_rice},
    {"f1", &bl_channel_f1},
    {"p1", &bl_channel_p1},
    {"echo", &bl_channel_echo},
    {"taps", &bl_channel_taps},
    {"hard-limiter", &bl_channel_hard_limiter},
    {"saleh", &bl_channel_saleh},
    {"rapp", &bl_channel_rapp},
    {"measured", &bl_channel_measured},
};

const bl_names bl_channel_names = BL_NAMES_OF(kinds);

const bl_channel_kind *bl_channel_kind_at(size_t index)
{
    return kinds[index].kind;
}

bool bl_channel_takes(const bl_channel_kind *kind, const char *key)
{
    return kind->settings && bl_is_among(key, kind->settings);
}
