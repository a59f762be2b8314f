/* The codec of one block a frame: an outer code, an LDPC code, rate matching and a bit interleaver.
 */
#ifndef BL_CODEC_BLOCK_H
#define BL_CODEC_BLOCK_H

#include "codec/codec.h"
#include "codec/rate_matching.h"
#include "fec/bch.h"
#include "fec/decoder.h"

typedef struct {
    const bl_bch *bch; /* or NULL */
    const bl_ldpc *ldpc;
    bl_rate_matching matching;
    const bl_interleaver *interleaver; /* from the whole codeword to the planes */
    size_t filler_symbols;             /* of all ones, which follow the codeword */
    bl_decoder_options decoder;
    size_t packet_bits;  /* the payload is cut into packets of this size, unless it is 0 */
    bool decides_parity; /* `write_decisions` will be called */
} bl_block_parts;

bl_status bl_block_create(const bl_block_parts *parts, bl_arena *arena, const bl_codec **out,
                          bl_error *error);

#endif
