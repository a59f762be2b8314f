/* The floating-point decoders: sum-product and min-sum, layered or flooding. */
#ifndef BL_FEC_DECODER_FLOAT_H
#define BL_FEC_DECODER_FLOAT_H

#include "fec/decoder.h"

/* Z floats, padded to whole vectors. */
#define BL_FLOAT_ROW ((size_t)368)

typedef struct {
    const bl_ldpc *code;
    bl_decoder_options options;
    float *posterior; /* [block][Z] */
    float *snapshot;  /* flooding: the posterior when the iteration began */
    float *messages;  /* [circulant][row], check to bit */
    float *work;      /* [degree][row], one layer's messages into the checks, then out of them */
} bl_float_state;

bl_status bl_float_state_create(const bl_ldpc *code, const bl_decoder_options *options,
                                bl_arena *arena, void **out, bl_error *error);

typedef const bl_decoder_steps *bl_float_steps_fn(void);
BL_DECLARE_KERNEL(bl_float_steps_fn, bl_float_steps);

#endif
