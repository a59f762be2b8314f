/* Bit interleavers. They move a codeword, padded with zeros to whole symbols, into planes: plane b
 * holds label bit b of every symbol. LLRs go back the same way, and those of a bit that is
 * taken several times are added. */
#ifndef BL_CODEC_INTERLEAVER_H
#define BL_CODEC_INTERLEAVER_H

#include "core/simd.h"
#include "points/constellation.h"

#include <stdint.h>

typedef struct {
    size_t bits, symbols;
    size_t column[BL_MAX_LABEL_BITS]; /* plane b is this run of `symbols` codeword bits, */
    uint32_t *source; /* or, if not NULL, bit b of symbol s is codeword bit source[b symbols + s] */
    bool is_identity, is_from_file, has_repeats;
} bl_interleaver;

/* `kind` is "none", "random", "columns", or the order in which to read the columns: one hexadecimal
 * digit per label bit, such as "210"; or a permutation file. `seed` matters to "random" only.
 * `length` is the codeword's, before padding. */
bl_status bl_interleaver_create(const char *kind, uint64_t seed, size_t bits, size_t length,
                                bl_arena *arena, const bl_interleaver **out, bl_error *error);

/* The items that an array needs to hold a codeword of this length with its padding. */
static inline size_t bl_interleaver_room(size_t length)
{
    return bl_round_up(length + BL_MAX_LABEL_BITS, BL_PADDING);
}

/* `first` for a codeword of which bit n is at positions[n]. Positions may recur. Bits from `count`
 * on are padding, and come to lie from `end` on. */
bl_status bl_interleaver_pick(const bl_interleaver *first, const uint32_t *positions, size_t count,
                              size_t end, bl_arena *arena, const bl_interleaver **out,
                              bl_error *error);

/* `first` so many times in a row, each time on the next of as many equal parts of a codeword. */
bl_status bl_interleaver_in_turn(const bl_interleaver *first, size_t times, bl_arena *arena,
                                 const bl_interleaver **out, bl_error *error);

/* `first`, after which symbol s moves to to[s]. */
bl_status bl_interleaver_move_symbols(const bl_interleaver *first, const uint32_t *to,
                                      bl_arena *arena, const bl_interleaver **out, bl_error *error);

/* The bit of the padded codeword that this bit of this symbol carries. */
size_t bl_interleaver_source(const bl_interleaver *interleaver, size_t bit, size_t symbol);

/* Planes are `stride` items apart. */
void bl_interleave(const bl_interleaver *interleaver, const uint8_t *codeword, uint8_t *planes,
                   size_t stride);
void bl_interleave_llrs(const bl_interleaver *interleaver, const float *llrs, float *planes,
                        size_t stride);
void bl_deinterleave(const bl_interleaver *interleaver, const float *planes, size_t stride,
                     float *llrs);

#endif
