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

typedef struct {
    uint32_t layer, circulant; /* the circulant's block is the one that it gives */
} bl_encoder_step;

typedef struct bl_encoder {
    bl_encoder_step *steps;
    size_t step_count, early_steps; /* the gap depends on the early ones only */
    uint32_t *gap_layers;
    size_t gap_layer_count;
    /* Unknown u is the bit at positions[u]: the parity of the gap's failed checks under masks[u].
     */
    uint32_t *positions;
    uint64_t *masks;
    size_t unknowns, words;
} bl_encoder;

/* Sets the code's encoder, k and information. If the last columns can be the parity bits, they are,
 * unless that makes the gap large. */
bl_status bl_encoder_create(bl_ldpc *code, bl_arena *arena, bl_error *error);

/* triangle.c: fills the steps and the gap layers, with the first `given` blocks known. */
bl_status bl_triangulate(const bl_ldpc *code, size_t given, bl_arena *arena, bl_encoder *encoder,
                         bl_error *error);

#endif
