#include "fec/decoder.h"

#include "fec/decoder_fixed.h"
#include "fec/decoder_float.h"

bl_names bl_decoder_names(void)
{
    static const char *const names[] = {"fast", "bp", "min-sum"};
    return BL_NAMES(names);
}

bl_names bl_schedule_names(void)
{
    static const char *const names[] = {"layered", "flooding"};
    return BL_NAMES(names);
}

bl_status bl_decoder_check(const bl_decoder_options *options, bl_error *error)
{
    if (options->kind == BL_DECODER_FAST && options->schedule != BL_SCHEDULE_LAYERED)
        return BL_REFUSE(error, "schedule: the fast decoder is layered; for flooding choose the "
                                "decoder bp or min-sum");
    return BL_OK;
}

bl_status bl_decoder_create(const bl_ldpc *code, const bl_decoder_options *options, bl_simd tier,
                            bl_arena *arena, bl_decoder *decoder, bl_error *error)
{
    BL_TRY(bl_decoder_check(options, error));
    *decoder = (bl_decoder){.iterations = options->iterations};
    bl_decoder_pass *floating = &decoder->first;
    if (options->kind == BL_DECODER_FAST) {
        decoder->first.steps = BL_KERNEL(bl_fixed_steps, tier)();
        BL_TRY(bl_fixed_state_create(code, arena, &decoder->first.state, error));
        floating = &decoder->retry;
    }
    floating->steps = BL_KERNEL(bl_float_steps, tier)();
    return bl_float_state_create(code, options, arena, &floating->state, error);
}

typedef struct {
    size_t iterations;
    bool is_solved;
    bool is_suspect; /* it stalled close to a codeword, or lost ground that it had won */
} pass_outcome;

static pass_outcome run_pass(bl_decoder_pass pass, size_t iterations, const float *llrs,
                             uint8_t *information)
{
    enum { CLOSE = 7, FLUCTUATION = 24 }; /* failed checks, of 360 */
    pass_outcome outcome = {0};
    pass.steps->load(pass.state, llrs);
    size_t failed = pass.steps->check(pass.state), fewest = failed;
    for (; outcome.iterations < iterations && failed > 0; outcome.iterations++) {
        pass.steps->iterate(pass.state);
        failed = pass.steps->check(pass.state);
        fewest = BL_MIN(fewest, failed);
        outcome.is_suspect |= failed > 2 * fewest + FLUCTUATION;
    }
    pass.steps->decide(pass.state, information);
    outcome.is_solved = failed == 0;
    outcome.is_suspect |= failed > 0 && fewest <= CLOSE;
    return outcome;
}

bl_decoding bl_decode(const bl_decoder *decoder, const float *llrs, uint8_t *information,
                      float *extrinsic)
{
    bl_decoder_pass pass = decoder->first;
    pass_outcome outcome = run_pass(pass, decoder->iterations, llrs, information);
    size_t iterations = outcome.iterations;
    if (decoder->retry.steps && outcome.is_suspect) {
        pass = decoder->retry;
        outcome = run_pass(pass, decoder->iterations, llrs, information);
        iterations += outcome.iterations;
    }
    if (extrinsic && !outcome.is_solved)
        pass.steps->extrinsic(pass.state, llrs, extrinsic);
    return (bl_decoding){iterations, outcome.is_solved};
}
