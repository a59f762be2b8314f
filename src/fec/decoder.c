#include "fec/decoder.h"

#include "fec/decoder_fixed.h"
#include "fec/decoder_float.h"
#include "fec/decoder_lanes.h"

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
        decoder->first.steps =
            code->z > 1 ? BL_KERNEL(bl_fixed_steps, tier)() : BL_KERNEL(bl_lane_steps, tier)();
        BL_TRY((code->z > 1 ? bl_fixed_state_create
                            : bl_lane_state_create)(code, arena, &decoder->first.state, error));
        if (!options->retries)
            return BL_OK;
        floating = &decoder->retry;
    }
    floating->steps = BL_KERNEL(bl_float_steps, tier)();
    return bl_float_state_create(code, options, arena, &floating->state, error);
}

enum { CLOSE = 7, FLUCTUATION = 24 }; /* failed checks, of 360 */

static void load(bl_decoder_pass *pass, size_t lane, const float *llrs)
{
    pass->steps->load(pass->state, lane, llrs);
    pass->progress[lane] = (bl_lane_progress){.fewest_failed = SIZE_MAX};
    pass->fresh |= (uint64_t)1 << lane;
}

static size_t run(bl_decoder_pass *pass, size_t most_iterations)
{
    while (!pass->finished && (pass->fresh | pass->running)) {
        const bool iterates = !pass->fresh;
        const uint64_t lanes = iterates ? pass->running : pass->fresh;
        size_t failed[BL_MAX_LANES];
        if (iterates)
            pass->steps->iterate(pass->state);
        pass->steps->check(pass->state, lanes, failed);
        for (uint64_t rest = lanes; rest; rest &= rest - 1) {
            const int lane = __builtin_ctzll(rest);
            bl_lane_progress *const p = &pass->progress[lane];
            p->iterations += iterates;
            p->failed = failed[lane];
            p->fewest_failed = BL_MIN(p->fewest_failed, p->failed);
            p->has_rebounded |= p->failed > 2 * p->fewest_failed + FLUCTUATION;
            pass->finished |= (uint64_t)(p->failed == 0 || p->iterations == most_iterations)
                              << lane;
        }
        pass->running = (pass->running | pass->fresh) & ~pass->finished;
        pass->fresh = 0;
        if (pass->watch)
            pass->watch(pass->watcher, pass);
    }
    return pass->finished ? (size_t)__builtin_ctzll(pass->finished) : BL_MAX_LANES;
}

static bl_decoding finish(bl_decoder_pass *pass, size_t lane, const float *llrs,
                          bl_decoder_output output)
{
    const bl_lane_progress progress = pass->progress[lane];
    pass->steps->decide(pass->state, lane, output.count, output.bits);
    if (output.extrinsic && progress.failed > 0)
        pass->steps->extrinsic(pass->state, lane, llrs, output.extrinsic);
    pass->finished &= ~((uint64_t)1 << lane);
    return (bl_decoding){progress.iterations, progress.failed == 0};
}

void bl_decoder_load(bl_decoder *decoder, size_t lane, const float *llrs)
{
    load(&decoder->first, lane, llrs);
}

size_t bl_decoder_run(bl_decoder *decoder)
{
    return run(&decoder->first, decoder->iterations);
}

/* If it stalled close to a codeword, or lost ground that it had won. */
bool bl_decoder_will_retry(const bl_decoder *decoder, size_t lane)
{
    const bl_lane_progress *const p = &decoder->first.progress[lane];
    return decoder->retry.steps &&
           (p->has_rebounded || (p->failed > 0 && p->fewest_failed <= CLOSE));
}

bl_decoding bl_decoder_finish(bl_decoder *decoder, size_t lane, const float *llrs,
                              bl_decoder_output output)
{
    const bl_decoding first = finish(&decoder->first, lane, llrs, output);
    if (!bl_decoder_will_retry(decoder, lane))
        return first;
    load(&decoder->retry, 0, llrs);
    run(&decoder->retry, decoder->iterations);
    const bl_decoding second = finish(&decoder->retry, 0, llrs, output);
    return (bl_decoding){first.iterations + second.iterations, second.is_solved};
}

bl_decoding bl_decode(bl_decoder *decoder, const float *llrs, bl_decoder_output output)
{
    bl_decoder_load(decoder, 0, llrs);
    bl_decoder_run(decoder);
    return bl_decoder_finish(decoder, 0, llrs, output);
}
