/* An encoder for any parity-check matrix, after Richardson and Urbanke.
 *
 * Most layers, taken in the right order, each give one more block. The checks of the few that
 * remain, the gap, are met by a dense system: the steps run once with its unknowns at 0, the checks
 * that then fail give the unknowns, and the steps run again. */
#ifndef BL_FEC_ENCODER_H
#define BL_FEC_ENCODER_H

#include "fec/ldpc.h"

/* In checks. The work grows with its cube, so the fuzzers, which trace every step, take less. */
#ifndef BL_MAX_GAP
#define BL_MAX_GAP ((size_t)12288)
#endif

/* Above this gap, the parity bits may be anywhere if that makes it smaller. */
#define BL_COMFORTABLE_GAP ((size_t)4096)

typedef struct {
    uint32_t layer, circulant; /* the circulant's block is the one that it gives */
} bl_encoder_step;

/* A parity block that can be inverted without failing a check. It is so chosen that it and the
 * blocks in a mask have an even number of ones between them. */
typedef struct {
    uint32_t block;
    uint64_t others;
} bl_free_block;

typedef struct bl_encoder {
    const bl_ldpc *code; /* the form of the code whose layers and circulants are meant */
    bl_encoder_step *steps;
    size_t step_count, early_steps; /* the gap depends on the early ones only */
    uint32_t *gap_layers;
    size_t gap_layer_count;
    /* Unknown u is the bit at positions[u]: the parity of the gap's failed checks under masks[u].
     */
    uint32_t *positions;
    uint64_t *masks;
    size_t unknowns, words;
    const bl_free_block *free_blocks;
    size_t free_block_count;
} bl_encoder;

/* Sets the code's encoder, k and information. If the last columns can be the parity bits, they are,
 * unless that makes the gap large. */
bl_status bl_encoder_create(bl_ldpc *code, bl_arena *arena, bl_error *error);

/* gap_inverse.c: finds the masks at a small part of the usual cost, where z is a power of two and
 * the unknowns are the whole blocks that `positions` names. `effects` has `words` for each bit of
 * the code: the gap's checks that it turns. `is_solved` is false if those blocks cannot meet them.
 */
bl_status bl_invert_gap(bl_encoder *encoder, const uint64_t *effects, bool *is_solved,
                        bl_error *error);

/* triangle.c: fills the steps and the gap layers, with the first `given` blocks known. */
bl_status bl_triangulate(const bl_ldpc *code, size_t given, bl_arena *arena, bl_encoder *encoder,
                         bl_error *error);

#endif
