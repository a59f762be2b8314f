/* The codec of hybrid ARQ: a payload is sent again, in other bits or the same, until the receiver
 * accepts it or the transmissions run out. The feedback is taken to be without fault.
 *
 * A frame holds all the transmissions that might be needed, one after the other. */
#ifndef BL_CODEC_HARQ_H
#define BL_CODEC_HARQ_H

#include "codec/codec.h"

/* attempts[t] is the codec of the first t + 1 transmissions together. So all take the same payload,
 * and the symbols of each begin with those of the one before. */
bl_status bl_harq_create(const bl_codec *const *attempts, size_t count, bl_arena *arena,
                         const bl_codec **out, bl_error *error);

#endif
