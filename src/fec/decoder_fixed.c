#include "fec/decoder_fixed.h"

#include <math.h>

#define Z BL_LDPC_Z

/* The view of a circulant, when its block's ring starts at element `start`. */
static bl_ring_view view_of(bl_circulant circulant, size_t start)
{
    bl_ring_view view;
    for (size_t p = 0; p < BL_COUNT(view.piece); p++)
        view.piece[p] = (uint32_t)(circulant.block * BL_FIXED_RING +
                                   (circulant.shift + Z - start + p * BL_RING_PIECE) % Z);
    return view;
}

/* Follows the element at which each ring starts through one iteration. */
static bl_status plan_shifts(bl_fixed_state *state, bl_arena *arena, bl_error *error)
{
    const bl_ldpc *const code = state->code;
    uint16_t *start;
    BL_NEW(start, code->blocks, arena, error);
    for (size_t c = 0; c < code->layer_start[code->layers]; c++) {
        const bl_circulant circulant = code->circulants[c];
        start[circulant.block] = state->rest_start[circulant.block] = circulant.shift;
    }
    for (size_t t = 0; t < code->layers; t++) {
        const size_t first = code->layer_start[t], end = code->layer_start[t + 1];
        for (size_t c = first; c < end; c++) {
            const size_t block = code->circulants[c].block;
            state->circulants[c] = (bl_fixed_circulant){
                .ring = (uint32_t)(block * BL_FIXED_RING),
                .read = view_of(code->circulants[c], start[block]),
                .rest = view_of(code->circulants[c], state->rest_start[block]),
                .is_repeat = c > first && code->circulants[c - 1].block == block};
        }
        for (size_t c = first; c < end; c++) {
            const bl_circulant circulant = code->circulants[c];
            state->circulants[c].reread = view_of(circulant, start[circulant.block]);
            start[circulant.block] = circulant.shift;
        }
    }
    return BL_OK;
}

bl_status bl_fixed_state_create(const bl_ldpc *code, bl_arena *arena, void **out, bl_error *error)
{
    const size_t circulants = code->layer_start[code->layers];
    bl_fixed_state *state;
    BL_NEW(state, 1, arena, error);
    state->code = code;
    BL_NEW(state->circulants, circulants, arena, error);
    BL_NEW(state->rest_start, code->blocks, arena, error);
    BL_NEW(state->rings, code->blocks * BL_FIXED_RING, arena, error);
    BL_NEW(state->messages, circulants * BL_LDPC_Z_PADDED, arena, error);
    BL_NEW(state->inputs, code->max_check_degree * BL_LDPC_Z_PADDED, arena, error);
    BL_NEW(state->quantised, bl_round_up(code->n, BL_PADDING) + code->layers * Z, arena, error);
    BL_TRY(plan_shifts(state, arena, error));
    for (size_t i = 0; i < sizeof state->correction; i++)
        state->correction[i] =
            (uint8_t)lround(BL_FIXED_STEPS * log1p(exp(-(double)(i % 16) / BL_FIXED_STEPS)));
    *out = state;
    return BL_OK;
}
