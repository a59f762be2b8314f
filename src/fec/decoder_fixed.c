#include "fec/decoder_fixed.h"

/* The view of circulant c, when its block's ring starts at element `start`. */
static void set_view(const bl_fixed_state *state, size_t c, size_t start, uint32_t *views)
{
    const size_t z = state->code->z, shift = state->code->circulants[c].shift;
    for (size_t p = 0; p < state->pieces; p++)
        views[c * state->pieces + p] =
            (uint32_t)(state->circulants[c].ring + (shift + z - start + p * BL_RING_PIECE) % z);
}

/* Follows the element at which each ring starts through one iteration. */
static bl_status plan_shifts(bl_fixed_state *state, bl_arena *arena, bl_error *error)
{
    const bl_ldpc *const code = state->code;
    uint32_t *start;
    BL_NEW(start, code->blocks, arena, error);
    for (size_t c = 0; c < code->layer_start[code->layers]; c++) {
        const bl_circulant circulant = code->circulants[c];
        start[circulant.block] = state->rest_start[circulant.block] = circulant.shift;
    }
    for (size_t t = 0; t < code->layers; t++) {
        const size_t first = code->layer_start[t], end = code->layer_start[t + 1];
        for (size_t c = first; c < end; c++) {
            const size_t block = code->circulants[c].block;
            state->circulants[c] =
                (bl_fixed_circulant){(uint32_t)(block * (state->pieces + 1) * BL_RING_PIECE),
                                     c > first && code->circulants[c - 1].block == block};
            set_view(state, c, start[block], state->read);
            set_view(state, c, state->rest_start[block], state->rest);
        }
        for (size_t c = first; c < end; c++) {
            set_view(state, c, start[code->circulants[c].block], state->reread);
            start[code->circulants[c].block] = code->circulants[c].shift;
        }
    }
    return BL_OK;
}

bl_status bl_fixed_state_create(const bl_ldpc *code, bl_arena *arena, void **out, bl_error *error)
{
    const size_t circulants = code->layer_start[code->layers],
                 padded = bl_round_up(code->z, BL_RING_PIECE);
    bl_fixed_state *state;
    BL_NEW(state, 1, arena, error);
    *state = (bl_fixed_state){code, .pieces = padded / BL_RING_PIECE};
    BL_NEW(state->circulants, circulants, arena, error);
    BL_NEW(state->read, circulants * state->pieces, arena, error);
    BL_NEW(state->reread, circulants * state->pieces, arena, error);
    BL_NEW(state->rest, circulants * state->pieces, arena, error);
    BL_NEW(state->rest_start, code->blocks, arena, error);
    BL_NEW(state->rings, code->blocks * (padded + BL_RING_PIECE), arena, error);
    BL_NEW(state->messages, circulants * padded, arena, error);
    BL_NEW(state->inputs, code->max_check_degree * padded, arena, error);
    BL_NEW(state->work, 5 * padded, arena, error);
    BL_NEW(state->quantised, bl_round_up(code->n, BL_PADDING) + code->n - code->k, arena, error);
    *out = state;
    return plan_shifts(state, arena, error);
}
