/* DVB's LDPC codes, in the quasi-cyclic form that the encoder and all decoders work on.
 *
 * Bits form blocks of Z and checks form layers of Z. Information bit i is element i mod Z of block
 * i div Z. With q layers, parity bit q e + t is element e of parity block t, and check q e + t is
 * element e of layer t. Each layer then meets a block in whole circulants, with one exception: the
 * first check has no earlier parity bit, so one edge is missing from one circulant. */
#ifndef BL_FEC_LDPC_H
#define BL_FEC_LDPC_H

#include "core/simd.h"
#include "core/text.h"

#include <stdint.h>

#define BL_LDPC_Z ((size_t)360)
#define BL_LDPC_Z_PADDED ((size_t)384) /* whole vectors on every tier */
#define BL_LDPC_MAX_N ((size_t)64800)
#define BL_LDPC_MAX_CHECK_DEGREE ((size_t)64)

/* Check e of a layer includes element (e + shift) mod Z of the block. */
typedef struct {
    uint16_t block;
    uint16_t shift;
} bl_circulant;

/* The circulant, in layer 0, that lacks its edge to check 0. */
#define BL_LDPC_GAP_CIRCULANT 0

typedef struct {
    size_t n, k;
    size_t blocks, information_blocks, layers;
    size_t max_check_degree;
    size_t *layer_start; /* layer t has circulants [layer_start[t], layer_start[t + 1]) */
    bl_circulant *circulants;
} bl_ldpc;

/* Where an element of a block stands in the codeword. */
static inline size_t bl_ldpc_position(const bl_ldpc *code, size_t block, size_t element)
{
    if (block < code->information_blocks)
        return block * BL_LDPC_Z + element;
    return code->k + element * code->layers + block - code->information_blocks;
}

/* Reads an address table: the lines "n N", "k K" and "q Q", then one row per information block. */
bl_status bl_ldpc_read_addresses(bl_text *text, bl_arena *arena, const bl_ldpc **out,
                                 bl_error *error);

/* Bytes of scratch that the encoder needs. */
size_t bl_ldpc_encoder_scratch(const bl_ldpc *code);

/* `codeword` holds n bits. Fills the last n - k from the first k. */
typedef void bl_ldpc_encode_fn(const bl_ldpc *code, uint8_t *codeword, uint8_t *scratch);
BL_DECLARE_KERNEL(bl_ldpc_encode_fn, bl_ldpc_encode);

#endif
