/* The codec of a payload that is too long for one block. It gets a CRC, and is then cut into equal
 * pieces, which other codecs send. */
#ifndef BL_CODEC_SEGMENTS_H
#define BL_CODEC_SEGMENTS_H

#include "codec/codec.h"
#include "fec/crc.h"

typedef struct {
    const bl_crc *crc;
    /* The first blocks, and the others, which may have more symbols. Both take the same number of
     * bits, which begin their codewords, and both offer `view`. A count may be 0. */
    const bl_codec *codecs[2];
    size_t counts[2];
    /* Each block's symbols are so many equal parts. The first parts of all the blocks are sent
     * first, then the second parts, and so on. */
    size_t parts;
    size_t packet_bits; /* the payload is cut into packets of this size, unless it is 0 */
} bl_segments_parts;

bl_status bl_segments_create(const bl_segments_parts *parts, bl_arena *arena, const bl_codec **out,
                             bl_error *error);

#endif
