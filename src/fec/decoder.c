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

/* Adds its iterations to *done. Returns the nearest that the syndrome came to zero. */
static bl_syndrome run_pass(bl_decoder_pass pass, size_t iterations, const float *llrs,
                            uint8_t *information, size_t *done)
{
    pass.steps->load(pass.state, llrs);
    bl_syndrome nearest = pass.steps->check(pass.state);
    for (size_t i = 0; i < iterations && nearest != BL_SYNDROME_ZERO; i++, ++*done) {
        pass.steps->iterate(pass.state);
        const bl_syndrome syndrome = pass.steps->check(pass.state);
        nearest = BL_MIN(nearest, syndrome);
    }
    pass.steps->decide(pass.state, information);
    return nearest;
}

size_t bl_decode(const bl_decoder *decoder, const float *llrs, uint8_t *information)
{
    size_t done = 0;
    if (run_pass(decoder->first, decoder->iterations, llrs, information, &done) ==
        BL_SYNDROME_NEAR_ZERO)
        run_pass(decoder->retry, decoder->iterations, llrs, information, &done);
    return done;
}
