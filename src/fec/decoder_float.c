#include "fec/decoder_float.h"

bl_status bl_float_state_create(const bl_ldpc *code, const bl_decoder_options *options,
                                bl_arena *arena, void **out, bl_error *error)
{
    bl_float_state *state;
    BL_NEW(state, 1, arena, error);
    state->code = code;
    state->options = *options;
    BL_NEW(state->posterior, code->n, arena, error);
    if (options->schedule == BL_SCHEDULE_FLOODING)
        BL_NEW(state->snapshot, code->n, arena, error);
    BL_NEW(state->messages, code->layer_start[code->layers] * BL_FLOAT_ROW, arena, error);
    BL_NEW(state->work, code->max_check_degree * BL_FLOAT_ROW, arena, error);
    *out = state;
    return BL_OK;
}
