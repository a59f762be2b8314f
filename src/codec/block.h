/* The codec of one block a frame: an outer code, an LDPC code, rate matching and a bit interleaver.
 */
#ifndef BL_CODEC_BLOCK_H
#define BL_CODEC_BLOCK_H

#include "codec/codec.h"
#include "codec/rate_matching.h"
#include "fec/bch.h"
#include "fec/crc.h"
#include "fec/decoder.h"

typedef struct {
    const bl_bch *bch; /* or NULL */
    const bl_crc *crc; /* or NULL; never with BCH */
    const bl_ldpc *ldpc;
    bl_rate_matching matching;
    const bl_interleaver *interleaver; /* from the whole codeword to the planes */
    size_t filler_symbols;             /* of all ones, which follow the codeword */
    bl_decoder_options decoder;
    size_t packet_bits; /* the payload is cut into packets of this size, unless it is 0 */
    /* Bits that received nothing are decided as 0, and a word of zeros passes every check. With
     * this, the receiver does not accept that word. */
    bool refuses_zeros;
    bool decides_parity; /* `write_decisions` will be called */
} bl_block_parts;

bl_status bl_block_create(const bl_block_parts *parts, bl_arena *arena, const bl_codec **out,
                          bl_error *error);

#endif
