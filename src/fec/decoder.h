/* LDPC decoders. A decoder holds the state of its frames, so each thread has its own.
 *
 * Decoding stops at a codeword. A frame that reaches none may be oscillating, and its last word may
 * be far worse than an earlier one that the outer code could finish. So the result is the best
 * word: the first of those that failed the fewest checks. */
#ifndef BL_FEC_DECODER_H
#define BL_FEC_DECODER_H

#include "fec/decoder_steps.h"

/* Rises whenever the decoders come to count a frame differently. Results record it. */
#define BL_DECODER_VERSION 2

/* Sum-product inputs are held below this, so that e^-x times e^-x is still a normal float. */
#define BL_LARGEST_LLR_LIMIT 40

typedef enum { BL_DECODER_FAST, BL_DECODER_BP, BL_DECODER_MIN_SUM } bl_decoder_kind;
typedef enum { BL_SCHEDULE_LAYERED, BL_SCHEDULE_FLOODING } bl_schedule;

extern const bl_names bl_decoder_names;
extern const bl_names bl_schedule_names;

typedef struct {
    bl_decoder_kind kind;
    bl_schedule schedule;
    uint64_t iterations;
    /* min-sum sends scale * max(smallest magnitude - offset, 0) */
    double min_sum_scale;
    double min_sum_offset;
    bool retries;     /* `fast` hands sum-product the frames that its eight bits have failed */
    double llr_limit; /* of a check's inputs in `bp`; 0 for the largest */
} bl_decoder_options;

typedef struct {
    size_t iterations;
    size_t fewest_failed, best_iteration; /* of the best word; SIZE_MAX and 0 until one is known */
    size_t lowest_sample;                 /* the fewest failed of BL_SAMPLE_CHECKS */
    bool has_rebounded;                   /* the sample has since risen far above that */
} bl_lane_progress;

/* One kind of decoder, and the frames in its lanes. */
typedef struct bl_decoder_pass {
    const bl_decoder_steps *steps;
    void *state;
    size_t checks;
    uint64_t fresh, running, finished; /* masks of lanes */
    bl_lane_progress progress[BL_MAX_LANES];
    bool seeks_best;       /* every iteration's failed checks are counted */
    double unsolved_share; /* of the latest frames */
    /* Unless NULL, called after each look at the checks. */
    void (*watch)(void *context, const struct bl_decoder_pass *pass);
    void *watcher;
} bl_decoder_pass;

/* Eight bits saturate, and up to one frame in a thousand then stalls close to its codeword or falls
 * apart on the way, which would show as a false error floor. Sum-product decodes such a frame
 * afresh. A frame that is far from a codeword, or still nearing one, is retried only in a long
 * code of very low rate. */
typedef struct {
    bl_decoder_pass first, retry; /* retry.steps is NULL where there is no retry */
    size_t iterations;
    bool retries_all; /* every frame that stays unsolved */
    /* The sample is small, so by chance it also sends on many frames that are stuck far from a
     * codeword. With this set, their retry is put off: the caller may decode them again without it.
     */
    bool defers_retries;
} bl_decoder;

bl_status bl_decoder_check(const bl_decoder_options *options, bl_error *error);

bl_status bl_decoder_create(const bl_ldpc *code, const bl_decoder_options *options, bl_simd tier,
                            bl_arena *arena, bl_decoder *decoder, bl_error *error);

typedef struct {
    size_t iterations;    /* a retry's included */
    size_t failed_checks; /* of the best word; 0 for a codeword */
    bool was_retried, has_deferred_retry;
} bl_decoding;

/* Where a frame's result goes. */
typedef struct {
    uint8_t *bits; /* room for n; at least the first `count` are decided */
    size_t count;
    float *extrinsic; /* unless NULL, a frame that fails leaves here what was added to each LLR */
    /* Unless 0, `bits` already hold a word that fails so many checks. It stays if none is better.
     */
    size_t failed_checks;
} bl_decoder_output;

/* Decodes n LLRs, which are ln P(0)/P(1), padded to BL_PADDING. */
bl_decoding bl_decode(bl_decoder *decoder, const float *llrs, bl_decoder_output output);

/* The next four do the same in steps, which keep several lanes busy. A frame's result does not
 * depend on its lane or on the others. */
void bl_decoder_load(bl_decoder *decoder, size_t lane, const float *llrs);

/* Returns a lane that has finished, or BL_MAX_LANES if none is loaded. */
size_t bl_decoder_run(bl_decoder *decoder);

bool bl_decoder_will_retry(const bl_decoder *decoder, size_t lane);

/* Frees the lane. With several lanes it reads `llrs` only for a retry or for extrinsic LLRs. */
bl_decoding bl_decoder_finish(bl_decoder *decoder, size_t lane, const float *llrs,
                              bl_decoder_output output);

#endif
