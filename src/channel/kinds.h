/* The kinds of channel that have a name. */
#ifndef BL_CHANNEL_KINDS_H
#define BL_CHANNEL_KINDS_H

#include "channel/channel.h"

bl_names bl_channel_names(void);

/* The place of the kind that adds noise and no more. */
#define BL_PLAIN_NOISE 0U

const bl_channel_kind *bl_channel_kind_at(size_t index);

/* Is `key` among the kind's own settings? */
bool bl_channel_takes(const bl_channel_kind *kind, const char *key);

#endif
