/* LDPC codes, in the form that the encoders and decoders work on.
 *
 * Bits form blocks of z and checks form layers of z, and a layer meets a block in whole circulants.
 * A code without that structure, or with circulants narrower than a vector, has z = 1.
 *
 * A repeat-accumulate code from a table of addresses, as DVB's and ATSC's are, takes this form too,
 * with the three properties that bl_ldpc names. */
#ifndef BL_FEC_LDPC_H
#define BL_FEC_LDPC_H

#include "core/simd.h"

#include <stdint.h>

/* The circulant size of the standards' address tables. At any other, such a code has z = 1. */
#define BL_STAIRCASE_Z ((size_t)360)

#define BL_LDPC_MAX_N ((size_t)1 << 20)
#define BL_LDPC_MAX_EDGES ((size_t)1 << 23)
#define BL_LDPC_MAX_CHECK_DEGREE ((size_t)4096)

/* The most checks in a group. */
#define BL_LDPC_GROUP ((size_t)64)

/* Check e of a layer includes element (e + shift) mod z of the block. */
typedef struct {
    uint32_t block, shift;
} bl_circulant;

/* The circulant of layer 0 from which an edge may be missing. */
#define BL_INCOMPLETE_CIRCULANT 0

typedef struct {
    size_t n, k, z;
    size_t blocks, layers;
    size_t max_check_degree;
    size_t *layer_start; /* layer t has circulants [layer_start[t], layer_start[t + 1]), those of
                            one block together */
    bl_circulant *circulants;
    /* In so many first layers check j has the parity bits j - 1 and j, so a running sum encodes
     * them. Each further layer then has a parity block of its own, in no other layer. */
    size_t staircase_layers;
    /* With q layers, the codeword's parity bit q e + t is element e of parity block t, and check
     * q e + t is element e of layer t. */
    bool has_transposed_parity;
    /* Check 0 has no earlier parity bit, so BL_INCOMPLETE_CIRCULANT lacks its edge to that check.
     */
    bool has_missing_edge;
    /* With z = 1: runs of layers that have one degree and no bit in common. Otherwise each layer is
     * a group. */
    size_t groups, *group_start;
    const struct bl_encoder *encoder; /* NULL with a staircase */
    const uint32_t
        *information; /* the positions of the information bits, rising; NULL for the first k */
    size_t given_z;   /* the circulant size that the code was given with */
    const uint32_t *punctured; /* blocks of that size which its file says are not sent */
    size_t punctured_count;
} bl_ldpc;

/* Where an element of a block stands in the codeword. */
static inline size_t bl_ldpc_position(const bl_ldpc *code, size_t block, size_t element)
{
    if (!code->has_transposed_parity || block * code->z < code->k)
        return block * code->z + element;
    return code->k + element * code->layers + block - code->k / code->z;
}

typedef struct {
    uint32_t layer;
    bl_circulant circulant;
} bl_ldpc_entry;

/* A parity-check matrix as it is read. Within a layer, the entries of one block are neighbours. */
typedef struct {
    size_t z, blocks, layers;
    bl_ldpc_entry *entries;
    size_t count;
    /* As in bl_ldpc. With a staircase, entry 0 is the incomplete circulant. */
    size_t staircase_layers;
    bool has_transposed_parity;
} bl_ldpc_draft;

/* Refuses an entry beyond BL_LDPC_MAX_EDGES. */
bl_status bl_ldpc_draft_add(bl_ldpc_draft *draft, size_t layer, size_t block, size_t shift,
                            bl_arena *arena, bl_error *error);

/* k is n less the matrix's rank. */
bl_status bl_ldpc_create(const bl_ldpc_draft *draft, bl_arena *arena, bl_ldpc **out,
                         bl_error *error);

/* The checks that a word of n bits fails. Plain and slow. */
size_t bl_ldpc_failed_checks(const bl_ldpc *code, const uint8_t *word);

/* Bytes of scratch that the encoder needs. */
size_t bl_ldpc_encoder_scratch(const bl_ldpc *code);

/* `codeword` holds n bits. Fills the others from the information bits. */
typedef void bl_ldpc_encode_fn(const bl_ldpc *code, uint8_t *codeword, uint8_t *scratch);
BL_DECLARE_KERNEL(bl_ldpc_encode_fn, bl_ldpc_encode);

#endif
