/* Counter-based random numbers: Threefry-4x32 with 20 rounds (Salmon et al., SC'11).
 *
 * The key is (seed, point) and the counter (block, stream, frame), so any frame's numbers can be
 * made by any thread in any order. */
#ifndef BL_CORE_RANDOM_H
#define BL_CORE_RANDOM_H

#include "core/simd.h"

#include <math.h>
#include <stdint.h>

/* Stored results depend on these numbers: add new streams at the end. */
typedef enum {
    BL_STREAM_PAYLOAD,
    BL_STREAM_NOISE,
    BL_STREAM_INTERLEAVER,
    BL_STREAM_FADING,
    BL_STREAM_SEARCH,
    BL_STREAM_PHASE,
    BL_STREAM_ERASURE,
    BL_STREAM_OFFSETS,
    BL_STREAM_FILLER,
    BL_STREAM_PILOTS,
    BL_STREAM_UNCODED,
    BL_STREAM_LABELS,
    BL_STREAM_OWN_SNR
} bl_stream;

typedef struct {
    uint64_t seed;
    uint64_t point;
    uint64_t frame;
    const struct bl_move *move; /* the latest of the frame's moves (moves.h), or NULL */
} bl_random;

/* A simulated point is its SNR, in millionths of a dB. Frames that serve at every SNR have points
 * that no SNR has, so results never reuse the frames that a link was tuned or designed on. */
static inline uint64_t bl_point_of(double snr_db)
{
    return (uint64_t)llround(snr_db * 1e6);
}

#define BL_POINT_CALIBRATION ((uint64_t)1 << 60)
#define BL_POINT_METER ((uint64_t)2 << 60)
#define BL_POINT_DESIGN ((uint64_t)3 << 60)
#define BL_POINT_SPLITTING ((uint64_t)4 << 60)
#define BL_POINT_FLOOR ((uint64_t)5 << 60) /* plus the SNR's own */

/* Words come in groups of 64: word 64 g + 16 w + l is word w of block 16 g + l. */
#define BL_RANDOM_GROUP 64

/* The whole groups that hold so many bits. */
static inline size_t bl_words_for(size_t bits)
{
    return bl_round_up(bits, (size_t)32 * BL_RANDOM_GROUP) / 32;
}

/* The first `count` words of a stream. `words` is padded to a whole group. */
typedef void bl_random_words_fn(const bl_random *random, bl_stream stream, uint32_t *words,
                                size_t count);
BL_DECLARE_KERNEL(bl_random_words_fn, bl_random_words);

/* Adds independent N(0, sigma^2) values to i[] and q[], which are padded to BL_PADDING. The radius
 * of each pair comes from 40 random bits, so the tails reach 7.5 sigma. */
typedef void bl_add_gaussian_fn(const bl_random *random, bl_stream stream, float sigma, float *i,
                                float *q, size_t count);
BL_DECLARE_KERNEL(bl_add_gaussian_fn, bl_add_gaussian);

/* Random access: items with the same index get the same numbers. The arrays are padded to
 * BL_PADDING. */
typedef void bl_words_at_fn(const bl_random *random, bl_stream stream, const uint32_t *indices,
                            uint32_t *words, size_t count);
BL_DECLARE_KERNEL(bl_words_at_fn, bl_words_at);

/* Likewise, pairs of standard Gaussians. */
typedef void bl_gaussians_at_fn(const bl_random *random, bl_stream stream, const uint32_t *indices,
                                float *i, float *q, size_t count);
BL_DECLARE_KERNEL(bl_gaussians_at_fn, bl_gaussians_at);

/* What a frame draws once. Stored results depend on these numbers too. */
typedef enum { BL_OFFSET_ERASURE, BL_OFFSET_CARRIER, BL_OFFSET_TIMING } bl_offset;

/* A whole number below `limit`, which is at most 2^32. */
size_t bl_random_offset(const bl_random *random, bl_offset which, size_t limit);

bl_status bl_shuffle(uint32_t *items, size_t count, const bl_random *random, bl_arena *arena,
                     bl_error *error);

#endif
