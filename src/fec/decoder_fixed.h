/* The `fast` decoder: layered, 8 bits wide, with the 360 checks of a layer across the vector lanes.
 *
 * A block of posteriors is a ring: its Z bytes, then its first bytes again, so that one unaligned
 * load reads it at any shift. A layer writes each block back unshifted, in the order of its own
 * checks, and the next layer to use the block reads it at the difference of their two shifts. So no
 * tier needs a byte permute. */
#ifndef BL_FEC_DECODER_FIXED_H
#define BL_FEC_DECODER_FIXED_H

#include "fec/decoder.h"

/* Steps per unit of LLR: the finest scale at which ln(1 + e^-x) fits a table of 16 entries. */
#define BL_FIXED_STEPS 6

#define BL_RING_PIECE ((size_t)BL_ALIGNMENT)
#define BL_FIXED_RING (BL_LDPC_Z_PADDED + BL_RING_PIECE)

/* A block at one shift: where in the rings each piece of it starts. */
typedef struct {
    uint32_t piece[BL_LDPC_Z_PADDED / BL_RING_PIECE];
} bl_ring_view;

typedef struct {
    bl_ring_view read;   /* the circulant's bits, as its layer finds them */
    bl_ring_view reread; /* once the layer's earlier circulants have been written */
    bl_ring_view rest;   /* between iterations */
    uint32_t ring;       /* where its block's ring starts */
    bool is_repeat;      /* the layer has an earlier circulant on the same block */
} bl_fixed_circulant;

typedef struct {
    const bl_ldpc *code;
    bl_fixed_circulant *circulants;
    uint16_t *rest_start; /* [block]: between iterations a ring starts at this element */

    uint8_t correction[BL_ALIGNMENT]; /* ln(1 + e^-x) for x < 16 steps, repeated */

    uint8_t *rings;     /* [block][ring], signed */
    uint8_t *messages;  /* [circulant][padded Z], check to bit, signed */
    uint8_t *inputs;    /* [degree][padded Z], one layer's messages from bit to check, signed */
    uint8_t *quantised; /* the channel's LLRs in codeword order, then the parity blocks */
    bool has_messages;
} bl_fixed_state;

bl_status bl_fixed_state_create(const bl_ldpc *code, bl_arena *arena, void **out, bl_error *error);

typedef const bl_decoder_steps *bl_fixed_steps_fn(void);
BL_DECLARE_KERNEL(bl_fixed_steps_fn, bl_fixed_steps);

#endif
