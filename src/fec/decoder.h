/* LDPC decoders. A decoder holds the state of its frames, so each thread has its own. */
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
    bool retries; /* `fast` hands sum-product the frames that its eight bits have failed */
} bl_decoder_options;

#define BL_MAX_LANES ((size_t)64)

/* The steps that differ between decoders. Most have one lane: they decode one frame at a time. */
typedef struct {
    size_t lanes;
    void (*load)(void *state, size_t lane, const float *llrs);
    /* failed[lane] becomes 0 if the hard decisions meet every check. Otherwise, from a fixed-point
     * decoder, it is how many of 360 checks fail (at least 1), by a sample. Only the lanes in the
     * mask matter. */
    void (*check)(void *state, uint64_t lanes, size_t *failed);
    void (*iterate)(void *state);
    /* At least the first `count` bits of the codeword. */
    void (*decide)(void *state, size_t lane, size_t count, uint8_t *bits);
    /* What the checks have added to each of the LLRs that were loaded. */
    void (*extrinsic)(void *state, size_t lane, const float *llrs, float *added);
} bl_decoder_steps;

typedef struct {
    size_t iterations, failed, fewest_failed;
    bool has_rebounded;
} bl_lane_progress;

typedef struct bl_decoder_pass {
    const bl_decoder_steps *steps;
    void *state;
    uint64_t fresh, running, finished; /* masks of lanes */
    bl_lane_progress progress[BL_MAX_LANES];
    /* Unless NULL, called after each check. */
    void (*watch)(void *context, const struct bl_decoder_pass *pass);
    void *watcher;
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

/* Where a frame's result goes. */
typedef struct {
    uint8_t *bits; /* room for n; at least the first `count` are decided */
    size_t count;
    float *extrinsic; /* unless NULL, a frame that fails leaves here what was added to each LLR */
} bl_decoder_output;

/* Decodes n LLRs (ln P(0)/P(1), padded to BL_PADDING), and stops as soon as the syndrome is zero.
 */
bl_decoding bl_decode(bl_decoder *decoder, const float *llrs, bl_decoder_output output);

/* The same in steps, which keep several lanes busy. A frame's result does not depend on its lane or
 * on the others. bl_decoder_run returns a lane that has finished, or BL_MAX_LANES if none is
 * loaded. bl_decoder_finish frees it, and needs the frame's LLRs only for a retry or for extrinsic
 * ones. */
void bl_decoder_load(bl_decoder *decoder, size_t lane, const float *llrs);
size_t bl_decoder_run(bl_decoder *decoder);
bool bl_decoder_will_retry(const bl_decoder *decoder, size_t lane);
bl_decoding bl_decoder_finish(bl_decoder *decoder, size_t lane, const float *llrs,
                              bl_decoder_output output);

#endif
