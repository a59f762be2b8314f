#include "fec/decoder.h"

#include "fec/decoder_fixed.h"
#include "fec/decoder_float.h"
#include "fec/decoder_lanes.h"

const bl_names bl_decoder_names = BL_NAME_LIST("fast", "bp", "min-sum");
const bl_names bl_schedule_names = BL_NAME_LIST("layered", "flooding");

bl_status bl_decoder_check(const bl_decoder_options *options, bl_error *error)
{
    if (options->kind == BL_DECODER_FAST && options->schedule != BL_SCHEDULE_LAYERED)
        return BL_REFUSE(error, "schedule: the fast decoder is layered; for flooding choose the "
                                "decoder bp or min-sum");
    return BL_OK;
}

/* In a code of very low rate each message carries so little that its rounding tells. A long one
 * needs up to 0.05 dB more for that, wherever in its waterfall a frame fails. */
static bool suffers_from_rounding(const bl_ldpc *code)
{
    enum { EDGES_PER_INFORMATION_BIT = 16, LONG_CODE = 16200 };
    const size_t edges = code->layer_start[code->layers] * code->z;
    return code->n >= LONG_CODE && edges > EDGES_PER_INFORMATION_BIT * code->k;
}

bl_status bl_decoder_create(const bl_ldpc *code, const bl_decoder_options *options, bl_simd tier,
                            bl_arena *arena, bl_decoder *decoder, bl_error *error)
{
    BL_TRY(bl_decoder_check(options, error));
    *decoder = (bl_decoder){.iterations = options->iterations};
    decoder->first.checks = decoder->retry.checks = code->layers * code->z;
    bl_decoder_pass *floating = &decoder->first;
    if (options->kind == BL_DECODER_FAST) {
        decoder->first.steps =
            code->z > 1 ? BL_KERNEL(bl_fixed_steps, tier)() : BL_KERNEL(bl_lane_steps, tier)();
        BL_TRY((code->z > 1 ? bl_fixed_state_create
                            : bl_lane_state_create)(code, arena, &decoder->first.state, error));
        if (!options->retries)
            return BL_OK;
        floating = &decoder->retry;
        decoder->retries_all = suffers_from_rounding(code);
    }
    floating->steps = BL_KERNEL(bl_float_steps, tier)();
    return bl_float_state_create(code, options, arena, &floating->state, error);
}

/* In failed checks of BL_SAMPLE_CHECKS: how near a codeword saturation can hold a frame, and how
 * far the sample can rise by chance. */
enum { CLOSE = 7, FLUCTUATION = 24 };

/* A frame has stalled if so many iterations have brought no better word. */
enum { STALLED_ITERATIONS = 3 };

/* Seeking the best word slows a decoder by up to a quarter, and only an unsolved frame needs it. So
 * while fewer than this share of the latest frames are unsolved, each of them is decoded again
 * instead. The result is the same either way. */
#define SHARE_WORTH_SEEKING 0.15
#define LATEST_FRAMES 16

static uint64_t mask_of(size_t lane)
{
    return (uint64_t)1 << lane;
}

static void load(bl_decoder_pass *pass, size_t lane, const float *llrs)
{
    pass->steps->load(pass->state, lane, llrs);
    pass->progress[lane] = (bl_lane_progress){.fewest_failed = SIZE_MAX, .lowest_sample = SIZE_MAX};
    pass->fresh |= mask_of(lane);
    pass->seeks_best =
        !pass->steps->sample_failed || pass->watch || pass->unsolved_share > SHARE_WORTH_SEEKING;
}

static void note_sample(bl_lane_progress *progress, size_t sample)
{
    progress->lowest_sample = BL_MIN(progress->lowest_sample, sample);
    progress->has_rebounded |= sample > 2 * progress->lowest_sample + FLUCTUATION;
}

/* Counts the failed checks, and keeps each word that is its frame's best so far. A codeword ends
 * its frame, and so need not be kept. */
static void seek_best(bl_decoder_pass *pass, uint64_t lanes)
{
    size_t failed[BL_MAX_LANES];
    uint64_t improved = 0;
    pass->steps->count_failed(pass->state, lanes, failed);
    for (uint64_t rest = lanes; rest; rest &= rest - 1) {
        const size_t lane = (size_t)__builtin_ctzll(rest);
        bl_lane_progress *const progress = &pass->progress[lane];
        if (!pass->steps->sample_failed)
            note_sample(progress,
                        failed[lane] * BL_SAMPLE_CHECKS / BL_MAX(pass->checks, BL_SAMPLE_CHECKS));
        if (failed[lane] < progress->fewest_failed) {
            progress->fewest_failed = failed[lane];
            progress->best_iteration = progress->iterations;
            improved |= failed[lane] > 0 ? mask_of(lane) : 0;
        }
    }
    if (improved)
        pass->steps->keep(pass->state, improved);
}

static void look_at_checks(bl_decoder_pass *pass, uint64_t lanes)
{
    if (pass->steps->sample_failed) {
        const size_t sample = pass->steps->sample_failed(pass->state);
        note_sample(&pass->progress[0], sample);
        if (sample == 0) {
            pass->progress[0].fewest_failed = 0;
            return;
        }
    }
    if (pass->seeks_best)
        seek_best(pass, lanes);
}

/* Frames that were just loaded are looked at before any iteration, as they may be codewords. */
static size_t run(bl_decoder_pass *pass, size_t most_iterations)
{
    while (!pass->finished && (pass->fresh | pass->running)) {
        const bool iterates = !pass->fresh;
        const uint64_t lanes = iterates ? pass->running : pass->fresh;
        if (iterates)
            pass->steps->iterate(pass->state);
        for (uint64_t rest = lanes; rest; rest &= rest - 1)
            pass->progress[__builtin_ctzll(rest)].iterations += iterates;
        look_at_checks(pass, lanes);
        for (uint64_t rest = lanes; rest; rest &= rest - 1) {
            const size_t lane = (size_t)__builtin_ctzll(rest);
            const bl_lane_progress *const progress = &pass->progress[lane];
            if (progress->fewest_failed == 0 || progress->iterations == most_iterations)
                pass->finished |= mask_of(lane);
        }
        pass->running = (pass->running | pass->fresh) & ~pass->finished;
        pass->fresh = 0;
        if (pass->watch)
            pass->watch(pass->watcher, pass);
    }
    return pass->finished ? (size_t)__builtin_ctzll(pass->finished) : BL_MAX_LANES;
}

/* Makes sure that a finished frame's best word is known. */
static void find_best(bl_decoder_pass *pass, size_t lane, const float *llrs)
{
    const bl_lane_progress progress = pass->progress[lane];
    const bool is_unsolved = progress.fewest_failed > 0;
    pass->unsolved_share += (is_unsolved - pass->unsolved_share) / LATEST_FRAMES;
    if (!is_unsolved || pass->seeks_best)
        return;
    pass->finished = 0;
    load(pass, lane, llrs);
    pass->seeks_best = true;
    run(pass, progress.iterations);
}

/* Writes the lane's best word unless the output has a better one, and frees the lane. */
static void hand_on(bl_decoder_pass *pass, size_t lane, const float *llrs,
                    bl_decoder_output *output)
{
    const size_t failed = pass->progress[lane].fewest_failed;
    if (failed == 0 || failed < output->failed_checks) {
        pass->steps->decide(pass->state, lane, failed == 0 ? BL_WORD_LATEST : BL_WORD_KEPT,
                            output->count, output->bits);
        output->failed_checks = failed;
    }
    if (output->extrinsic && failed > 0)
        pass->steps->extrinsic(pass->state, lane, llrs, output->extrinsic);
    pass->finished &= ~mask_of(lane);
}

void bl_decoder_load(bl_decoder *decoder, size_t lane, const float *llrs)
{
    load(&decoder->first, lane, llrs);
}

size_t bl_decoder_run(bl_decoder *decoder)
{
    return run(&decoder->first, decoder->iterations);
}

/* A frame that fell apart is retried even if it then reached a codeword, which may be another. */
static bool needs_retry(const bl_decoder *decoder, size_t lane)
{
    const bl_lane_progress *const progress = &decoder->first.progress[lane];
    const bool has_stalled = progress->fewest_failed > 0 && progress->lowest_sample <= CLOSE &&
                             progress->iterations >= progress->best_iteration + STALLED_ITERATIONS;
    const bool is_worth_retry = has_stalled || progress->has_rebounded ||
                                (decoder->retries_all && progress->fewest_failed > 0);
    return decoder->retry.steps && is_worth_retry;
}

/* A frame is far from a codeword if it has always failed over 1% of all its checks. */
static bool defers_retry(const bl_decoder *decoder, size_t lane)
{
    return decoder->defers_retries &&
           decoder->first.progress[lane].fewest_failed > decoder->first.checks / 100;
}

bool bl_decoder_will_retry(const bl_decoder *decoder, size_t lane)
{
    return needs_retry(decoder, lane) && !defers_retry(decoder, lane);
}

bl_decoding bl_decoder_finish(bl_decoder *decoder, size_t lane, const float *llrs,
                              bl_decoder_output output)
{
    if (output.failed_checks == 0)
        output.failed_checks = SIZE_MAX;
    find_best(&decoder->first, lane, llrs);
    hand_on(&decoder->first, lane, llrs, &output);
    size_t iterations = decoder->first.progress[lane].iterations;
    const bool retries = bl_decoder_will_retry(decoder, lane);
    if (retries) {
        load(&decoder->retry, 0, llrs);
        decoder->retry.seeks_best = true;
        run(&decoder->retry, decoder->iterations);
        hand_on(&decoder->retry, 0, llrs, &output);
        iterations += decoder->retry.progress[0].iterations;
    }
    return (bl_decoding){iterations, output.failed_checks, retries,
                         !retries && needs_retry(decoder, lane)};
}

bl_decoding bl_decode(bl_decoder *decoder, const float *llrs, bl_decoder_output output)
{
    bl_decoder_load(decoder, 0, llrs);
    bl_decoder_run(decoder);
    return bl_decoder_finish(decoder, 0, llrs, output);
}
