/* The steps that differ between LDPC decoders. decoder.c decides when each is taken. */
#ifndef BL_FEC_DECODER_STEPS_H
#define BL_FEC_DECODER_STEPS_H

#include "fec/ldpc.h"

#define BL_MAX_LANES ((size_t)64)

/* A decoder's progress is measured in failed checks out of this many. */
#define BL_SAMPLE_CHECKS ((size_t)360)

/* The hard decisions of the last iteration, or those that `keep` last set aside. */
typedef enum { BL_WORD_LATEST, BL_WORD_KEPT } bl_word;

/* A lane holds one frame. Where a step takes a mask of lanes, only those matter. */
typedef struct {
    size_t lanes;
    void (*load)(void *state, size_t lane, const float *llrs);
    void (*iterate)(void *state);
    /* Sets failed[lane] to the number of checks that the hard decisions fail. */
    void (*count_failed)(void *state, uint64_t lanes, size_t *failed);
    /* A quicker look, which only a decoder of one lane may offer; else NULL. It gives 0 if no check
     * fails, and otherwise at least 1: from a decoder that is retried, about how many of
     * BL_SAMPLE_CHECKS do. */
    size_t (*sample_failed)(void *state);
    /* Sets the hard decisions aside. */
    void (*keep)(void *state, uint64_t lanes);
    /* Writes at least the first `count` bits of a word. */
    void (*decide)(void *state, size_t lane, bl_word word, size_t count, uint8_t *bits);
    /* Writes what the checks have added to each of the LLRs that were loaded. */
    void (*extrinsic)(void *state, size_t lane, const float *llrs, float *added);
} bl_decoder_steps;

#endif
