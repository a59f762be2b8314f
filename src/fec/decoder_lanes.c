#include "fec/decoder_lanes.h"

bl_status bl_lane_state_create(const bl_ldpc *code, bl_arena *arena, void **out, bl_error *error)
{
    bl_lane_state *state;
    BL_NEW(state, 1, arena, error);
    state->code = code;
    BL_NEW(state->posteriors, code->n * BL_MAX_LANES, arena, error);
    BL_NEW(state->kept, code->n * BL_MAX_LANES, arena, error);
    BL_NEW(state->messages, code->layer_start[code->layers] * BL_MAX_LANES, arena, error);
    BL_NEW(state->quantised, bl_round_up(code->n, BL_PADDING), arena, error);
    *out = state;
    return BL_OK;
}
