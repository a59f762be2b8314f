/* Puncturing, shortening and repetition. */
#ifndef BL_CODEC_RATE_MATCHING_H
#define BL_CODEC_RATE_MATCHING_H

#include "fec/ldpc.h"

#define BL_MAX_REPETITION 16

/* The first two are NULL, "none", or a list such as 0-99,200 or 0:4:96 (start:step:stop) or
 * first:512 or last:2z, where z counts whole circulants. Places count from 0: in the codeword for
 * `puncture`, and among the information bits for `shorten`. */
typedef struct {
    const char *puncture; /* NULL for what the code's file says */
    const char *shorten;
    uint64_t repetition; /* each bit that is left is sent so many times in a row; 0 for once */
} bl_rate_matching_options;

/* Positions in the codeword. `information` is NULL for the first so many, and `sent` for all. One
 * may be sent several times, and one just beyond the codeword's end is sent as a 0. */
typedef struct {
    const uint32_t *information, *sent, *shortened;
    size_t information_count, sent_count, shortened_count;
} bl_rate_matching;

bl_status bl_rate_matching_create(const bl_ldpc *code, const bl_rate_matching_options *options,
                                  bl_arena *arena, bl_rate_matching *out, bl_error *error);

#endif
