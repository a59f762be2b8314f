/* The `fast` decoder of quasi-cyclic codes: layered, 8 bits wide, with the checks of a layer across
 * the vector lanes.
 *
 * A block of posteriors is a cycle: its z bytes, then its first bytes again, so that one unaligned
 * load reads it at any shift. A layer writes each block back unshifted, in the order of its own
 * checks, and the next layer to use the block reads it at the difference of their two shifts. So no
 * tier needs a byte permute. */
#ifndef BL_FEC_DECODER_FIXED_H
#define BL_FEC_DECODER_FIXED_H

#include "fec/decoder_steps.h"

/* A block is read in pieces of this many bytes. */
#define BL_CYCLE_PIECE ((size_t)BL_ALIGNMENT)

typedef struct {
    const bl_ldpc *code;
    size_t pieces;
    uint32_t *start;    /* [block]: the element that its cycle starts with now */
    uint32_t *modulo_z; /* [3 z] */
    uint8_t *cycles;    /* [block][pieces + 1] */
    uint8_t *messages;  /* [circulant][pieces], check to bit */
    uint8_t *inputs;    /* [degree][pieces], one layer's messages from bit to check */
    uint8_t *work;      /* [5][pieces] */
    uint8_t *bytes;     /* [n], for reordering */
    uint8_t *is_check;  /* [pieces]: 255 for a layer's z checks, and 0 for the padding after them */
    uint8_t *kept_cycles;
    uint32_t *kept_start;
    bool has_messages;
} bl_fixed_state;

bl_status bl_fixed_state_create(const bl_ldpc *code, bl_arena *arena, void **out, bl_error *error);

typedef const bl_decoder_steps *bl_fixed_steps_fn(void);
BL_DECLARE_KERNEL(bl_fixed_steps_fn, bl_fixed_steps);

#endif
