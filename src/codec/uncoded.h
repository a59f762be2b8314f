/* The codec that has no code: the payload is interleaved, and each bit is decided by its LLR's
 * sign. */
#ifndef BL_CODEC_UNCODED_H
#define BL_CODEC_UNCODED_H

#include "codec/codec.h"

/* The interleaver is for `bits` bits. */
bl_status bl_uncoded_create(size_t bits, const bl_interleaver *interleaver, bl_arena *arena,
                            const bl_codec **out, bl_error *error);

#endif
