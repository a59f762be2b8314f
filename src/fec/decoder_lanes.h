/* The `fast` decoder of codes with z = 1: one frame per vector lane. A lane that finishes takes a
 * new frame while the others go on. */
#ifndef BL_FEC_DECODER_LANES_H
#define BL_FEC_DECODER_LANES_H

#include "fec/decoder_steps.h"

typedef struct {
    const bl_ldpc *code;
    uint8_t *posteriors;                /* [bit][lane] */
    uint8_t *messages;                  /* [edge][lane], check to bit */
    uint8_t *quantised;                 /* one frame's LLRs */
    uint8_t *kept;                      /* the posteriors of the words that were set aside */
    uint8_t has_messages[BL_MAX_LANES]; /* 0 where they are those of an earlier frame, else 255 */
} bl_lane_state;

bl_status bl_lane_state_create(const bl_ldpc *code, bl_arena *arena, void **out, bl_error *error);

typedef const bl_decoder_steps *bl_lane_steps_fn(void);
BL_DECLARE_KERNEL(bl_lane_steps_fn, bl_lane_steps);

#endif
