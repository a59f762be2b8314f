/* The floating-point decoders: sum-product and min-sum, layered or flooding. */
#ifndef BL_FEC_DECODER_FLOAT_H
#define BL_FEC_DECODER_FLOAT_H

#include "fec/decoder.h"

/* The checks of a group lie across the vector lanes, in a row that is padded to whole vectors. */
static inline size_t bl_group_checks(const bl_ldpc *code, size_t group)
{
    return (code->group_start[group + 1] - code->group_start[group]) * code->z;
}

static inline size_t bl_group_degree(const bl_ldpc *code, size_t group)
{
    return code->layer_start[code->group_start[group] + 1] -
           code->layer_start[code->group_start[group]];
}

static inline size_t bl_group_row(const bl_ldpc *code, size_t group)
{
    return bl_round_up(bl_group_checks(code, group), BL_ALIGNMENT / sizeof(float));
}

typedef struct {
    const bl_ldpc *code;
    bl_decoder_options options;
    float *posterior; /* [block][z] */
    float *kept;      /* the posterior of the word that was set aside */
    float *snapshot;  /* flooding: the posterior when the iteration began */
    float *messages;  /* [group][degree][row], check to bit */
    size_t message_count;
    float *odds; /* as `work`, then two vectors for each bit of a check */
    float *work; /* [degree][row], one group's messages into the checks, then out of them */
} bl_float_state;

bl_status bl_float_state_create(const bl_ldpc *code, const bl_decoder_options *options,
                                bl_arena *arena, void **out, bl_error *error);

typedef const bl_decoder_steps *bl_float_steps_fn(void);
BL_DECLARE_KERNEL(bl_float_steps_fn, bl_float_steps);

#endif
