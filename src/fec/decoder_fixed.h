/* The `fast` decoder of quasi-cyclic codes: layered, 8 bits wide, with the checks of a layer across
 * the vector lanes.
 *
 * A block of posteriors is a ring: its z bytes, then its first bytes again, so that one unaligned
 * load reads it at any shift. A layer writes each block back unshifted, in the order of its own
 * checks, and the next layer to use the block reads it at the difference of their two shifts. So no
 * tier needs a byte permute. */
#ifndef BL_FEC_DECODER_FIXED_H
#define BL_FEC_DECODER_FIXED_H

#include "fec/decoder.h"

/* A block is read in pieces of this many bytes. A view of it, at one shift, is where in the rings
 * each piece starts. */
#define BL_RING_PIECE ((size_t)BL_ALIGNMENT)

typedef struct {
    uint32_t ring;  /* where its block's ring starts */
    bool is_repeat; /* the layer has an earlier circulant on the same block */
} bl_fixed_circulant;

typedef struct {
    const bl_ldpc *code;
    size_t pieces;
    bl_fixed_circulant *circulants;
    /* [circulant][piece]: as its layer finds its bits; once the layer's earlier circulants are
     * written; between iterations */
    uint32_t *read, *reread, *rest;
    uint32_t *rest_start; /* [block]: between iterations a ring starts at this element */

    uint8_t *rings;     /* [block][pieces + 1] */
    uint8_t *messages;  /* [circulant][pieces], check to bit */
    uint8_t *inputs;    /* [degree][pieces], one layer's messages from bit to check */
    uint8_t *work;      /* [5][pieces] */
    uint8_t *quantised; /* the channel's LLRs in codeword order, then a DVB code's parity blocks */
    bool has_messages;
} bl_fixed_state;

bl_status bl_fixed_state_create(const bl_ldpc *code, bl_arena *arena, void **out, bl_error *error);

typedef const bl_decoder_steps *bl_fixed_steps_fn(void);
BL_DECLARE_KERNEL(bl_fixed_steps_fn, bl_fixed_steps);

#endif
