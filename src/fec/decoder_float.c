#include "fec/decoder_float.h"

bl_status bl_float_state_create(const bl_ldpc *code, const bl_decoder_options *options,
                                bl_arena *arena, void **out, bl_error *error)
{
    bl_float_state *state;
    BL_NEW(state, 1, arena, error);
    state->code = code;
    state->options = *options;
    if (options->kind != BL_DECODER_BP || !(options->llr_limit > 0))
        state->options.llr_limit = BL_LARGEST_LLR_LIMIT;
    BL_NEW(state->posterior, code->n, arena, error);
    BL_NEW(state->kept, code->n, arena, error);
    if (options->schedule == BL_SCHEDULE_FLOODING)
        BL_NEW(state->snapshot, code->n, arena, error);
    size_t largest = 0;
    for (size_t group = 0; group < code->groups; group++) {
        const size_t size = bl_group_degree(code, group) * bl_group_row(code, group);
        state->message_count += size;
        largest = BL_MAX(largest, size);
    }
    BL_NEW(state->messages, state->message_count, arena, error);
    BL_NEW(state->work, largest, arena, error);
    BL_NEW(state->odds, largest + 2 * code->max_check_degree * BL_ALIGNMENT / sizeof(float), arena,
           error);
    *out = state;
    return BL_OK;
}
