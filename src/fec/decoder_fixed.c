#include "fec/decoder_fixed.h"

#include <string.h>

bl_status bl_fixed_state_create(const bl_ldpc *code, bl_arena *arena, void **out, bl_error *error)
{
    const size_t padded = bl_round_up(code->z, BL_CYCLE_PIECE);
    bl_fixed_state *state;
    BL_NEW(state, 1, arena, error);
    *state = (bl_fixed_state){code, .pieces = padded / BL_CYCLE_PIECE};
    BL_NEW(state->start, code->blocks, arena, error);
    BL_NEW(state->modulo_z, 3 * code->z, arena, error);
    BL_NEW(state->cycles, code->blocks * (padded + BL_CYCLE_PIECE), arena, error);
    BL_NEW(state->messages, code->layer_start[code->layers] * padded, arena, error);
    BL_NEW(state->inputs, code->max_check_degree * padded, arena, error);
    BL_NEW(state->work, 5 * padded, arena, error);
    BL_NEW(state->bytes, code->n, arena, error);
    BL_NEW(state->is_check, padded, arena, error);
    BL_NEW(state->kept_cycles, code->blocks * (padded + BL_CYCLE_PIECE), arena, error);
    BL_NEW(state->kept_start, code->blocks, arena, error);
    memset(state->is_check, UINT8_MAX, code->z);
    for (size_t e = 0; e < 3 * code->z; e++)
        state->modulo_z[e] = (uint32_t)(e % code->z);
    *out = state;
    return BL_OK;
}
