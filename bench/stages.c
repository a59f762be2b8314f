/* Microseconds per frame in each stage of the chain, on one thread, and how busy the decoder keeps
 * the vector units. The stages run in the chain's order, so the caches hold what they would. Each
 * figure is from the quickest of several rounds, which is the one that other work on the machine
 * disturbed least. */
#include "bench/benchmark.h"
#include "core/bits.h"
#include "core/decibel.h"
#include "core/monitor.h"
#include "link/chain.h"
#include "study/settings/values.h"

enum { ROUNDS = 300, FRAMES = 20 };
enum {
    PAYLOAD,
    BCH,
    ENCODER,
    MAPPER,
    NOISE,
    DEMAPPER,
    LOADING,
    ITERATIONS,
    SYNDROME,
    COUNTING,
    TOTAL,
    STAGES
};

static const char *const stage_names[STAGES] = {"payload",
                                                "BCH",
                                                "LDPC encoder",
                                                "interleaver and mapper",
                                                "noise",
                                                "demapper",
                                                "deinterleaver and quantiser",
                                                "decoder iterations",
                                                "syndrome",
                                                "decisions and count",
                                                "total"};

typedef struct {
    double seconds[STAGES], iterations, last;
} stopwatch;

static void lap(stopwatch *watch, size_t stage)
{
    const double now = bl_seconds();
    watch->seconds[stage] += now - watch->last;
    watch->seconds[TOTAL] += now - watch->last;
    watch->last = now;
}

/* What bl_chain_run does on a DVB-S2 link over AWGN. Returns the bit errors. */
static size_t run_frame(bl_chain *chain, const bl_random *random, double n0, stopwatch *watch)
{
    const bl_link *const link = chain->link;
    const bl_decoder_pass *const decoder = &chain->decoder.first;
    const size_t stride = chain->cells.stride;
    BL_KERNEL(bl_random_words, chain->tier)
    (random, BL_STREAM_PAYLOAD, (void *)chain->packed, bl_words_for(link->protected_bits));
    lap(watch, PAYLOAD);
    bl_bch_encode(link->bch, chain->packed);
    lap(watch, BCH);
    bl_bits_unpack(chain->packed, link->information_bits, chain->codeword);
    BL_KERNEL(bl_ldpc_encode, chain->tier)(link->ldpc, chain->codeword, chain->encoder_scratch);
    lap(watch, ENCODER);
    bl_interleave(link->interleaver, chain->codeword, chain->label_planes, stride);
    BL_KERNEL(bl_map, chain->tier)(link->mapper, chain->label_planes, &chain->symbols);
    lap(watch, MAPPER);
    chain->symbols.n0 = n0;
    bl_channel_apply(&(bl_channel_pass){&link->channel, random, .tier = chain->tier},
                     &chain->symbols);
    lap(watch, NOISE);
    bl_chain_demap(chain, NULL);
    lap(watch, DEMAPPER);
    bl_deinterleave(link->interleaver, chain->llr_planes, stride, chain->llrs);
    decoder->steps->load(decoder->state, 0, chain->llrs);
    lap(watch, LOADING);
    for (size_t n = 0, failed = 1; failed > 0 && n < chain->decoder.iterations; n++) {
        decoder->steps->iterate(decoder->state);
        watch->iterations++;
        lap(watch, ITERATIONS);
        failed = decoder->steps->sample_failed(decoder->state);
        lap(watch, SYNDROME);
    }
    decoder->steps->decide(decoder->state, 0, BL_WORD_LATEST, link->information_bits,
                           chain->decided);
    const size_t errors =
        bl_bits_count_differences(chain->codeword, chain->decided, link->information_bits);
    lap(watch, COUNTING);
    return errors;
}

/* From a chain of additions, which take a cycle each. */
static double cycles_per_second(void)
{
    enum { ADDITIONS = 1 << 19 };
    double best = 0;
    for (size_t round = 0, sum = 0; round < ROUNDS; round++) {
        const double start = bl_seconds();
#pragma GCC unroll 16
        for (size_t n = 0; n < ADDITIONS; n++) {
            sum += round;
            __asm__ volatile("" : "+r"(sum));
        }
        best = fmax(best, ADDITIONS / (bl_seconds() - start));
    }
    return best;
}

/* Of AVX-512, without loads and stores, counted in fec/check_node.h: 24 for each input of a check,
 * and 4 more. */
static double operations_per_iteration(const bl_ldpc *code)
{
    const size_t vectors = bl_round_up(code->z, 64) / 64;
    return (double)(vectors * (24 * code->layer_start[code->layers] + 4 * code->layers));
}

static bl_status measure(const char *modcod, double esn0_db, bl_arena *arena, bl_error *error)
{
    bl_link_options options = bl_settings_defaults(BL_SIMULATE).link;
    options.modcod = modcod;
    bl_catalogue catalogue;
    const bl_link *link;
    bl_chain chain;
    BL_TRY(bl_catalogue_load(arena, &catalogue, error));
    BL_TRY(bl_link_create(&catalogue, &options, arena, &link, error));
    BL_TRY(bl_chain_create(link, bl_simd_best(), arena, &chain, error));
    stopwatch best = {.seconds[TOTAL] = HUGE_VAL};
    for (size_t round = 0; round < ROUNDS; round++) {
        stopwatch watch = {.last = bl_seconds()};
        for (uint64_t frame = 0; frame < FRAMES; frame++)
            if (run_frame(&chain, &(bl_random){1, 0, frame}, bl_from_db(-esn0_db), &watch) > 0)
                return BL_FAIL(error, "%s: a frame failed", modcod);
        best = watch.seconds[TOTAL] < best.seconds[TOTAL] ? watch : best;
    }
    printf("%s at %g dB, %.1f iterations\n", modcod, esn0_db, best.iterations / FRAMES);
    for (size_t stage = 0; stage < STAGES; stage++)
        printf("  %-28s %6.1f\n", stage_names[stage], 1e6 * best.seconds[stage] / FRAMES);
    if (chain.tier == BL_SIMD_AVX512)
        printf("  %.2f vector operations a cycle in the iterations\n",
               operations_per_iteration(link->ldpc) * best.iterations / best.seconds[ITERATIONS] /
                   cycles_per_second());
    return BL_OK;
}

static bl_status measure_all(bl_arena *arena, bl_error *error)
{
    printf("%s at %.2f GHz\n", bl_simd_name(bl_simd_best()), cycles_per_second() / 1e9);
    BL_TRY(measure("dvbs2/qpsk-1/2", 1.2, arena, error));
    BL_TRY(measure("dvbs2/32apsk-3/4", 13.2, arena, error));
    return measure("dvbs2x/256apsk-3/4", 20, arena, error);
}

int main(void)
{
    return run_benchmark(measure_all);
}
