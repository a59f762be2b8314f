/* LDPC decoders. A decoder holds one frame's state, so each thread has its own. */
#ifndef BL_FEC_DECODER_H
#define BL_FEC_DECODER_H

#include "fec/ldpc.h"

typedef enum { BL_DECODER_FAST, BL_DECODER_BP, BL_DECODER_MIN_SUM } bl_decoder_kind;
typedef enum { BL_SCHEDULE_LAYERED, BL_SCHEDULE_FLOODING } bl_schedule;

bl_names bl_decoder_names(void);
bl_names bl_schedule_names(void);

typedef struct {
    bl_decoder_kind kind;
    bl_schedule schedule;
    uint64_t iterations;
    /* min-sum sends scale * max(smallest magnitude - offset, 0) */
    double min_sum_scale;
    double min_sum_offset;
} bl_decoder_options;

/* The steps that differ between decoders. `state` is a bl_fixed_state or a bl_float_state. */
typedef struct {
    void (*load)(void *state, const float *llrs);
    /* 0 if the hard decisions meet every check. Otherwise, from the fast decoder, how many checks
     * of the first layer fail (at least 1), as a sample of the whole. */
    size_t (*check)(void *state);
    void (*iterate)(void *state);
    void (*decide)(void *state, uint8_t *information);
    /* What the checks have added to each of the LLRs that were loaded. */
    void (*extrinsic)(void *state, const float *llrs, float *added);
} bl_decoder_steps;

typedef struct {
    const bl_decoder_steps *steps;
    void *state;
} bl_decoder_pass;

/* Eight bits saturate, and up to one frame in a thousand then stalls close to its codeword or falls
 * apart on the way, which would show as a false error floor. Sum-product decodes such a frame
 * afresh. A frame that fails in the waterfall does neither, and is not retried. */
typedef struct {
    bl_decoder_pass first, retry; /* retry.steps is NULL for the other decoders */
    size_t iterations;
} bl_decoder;

bl_status bl_decoder_check(const bl_decoder_options *options, bl_error *error);

bl_status bl_decoder_create(const bl_ldpc *code, const bl_decoder_options *options, bl_simd tier,
                            bl_arena *arena, bl_decoder *decoder, bl_error *error);

typedef struct {
    size_t iterations; /* a retry's included */
    bool is_solved;    /* the syndrome is zero */
} bl_decoding;

/* Decodes n LLRs (ln P(0)/P(1), padded to BL_PADDING) into k information bits, and stops as soon as
 * the syndrome is zero. If it fails, `extrinsic`, unless NULL, gets what it has added to each LLR.
 */
bl_decoding bl_decode(const bl_decoder *decoder, const float *llrs, uint8_t *information,
                      float *extrinsic);

#endif
