/* Microseconds per frame in each stage of the chain, on one thread, and how busy the decoder keeps
 * the vector units. The stages run in the chain's order, so the caches hold what they would. Each
 * figure is from the quickest of several rounds, which is the one that other work on the machine
 * disturbed least. */
#include "bench/benchmark.h"
#include "core/bits.h"
#include "core/decibel.h"
#include "core/monitor.h"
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

/* A DVB-S2 link over AWGN, taken apart so that each step can be timed. */
typedef struct {
    const bl_link *link;
    const bl_block_parts *parts;
    bl_simd tier;
    uint8_t *packed, *codeword, *encoder_scratch, *label_planes, *decided;
    bl_cells cells;
    float *llr_planes, *llrs;
    bl_channel_workspace *channel;
    void *demapper;
    bl_decoder decoder;
} steps;

static bl_status create_steps(const bl_link *link, bl_arena *arena, steps *s, bl_error *error)
{
    const bl_ldpc *const code = link->codec->ldpc;
    const size_t stride = bl_plane_stride(link->codec), room = bl_interleaver_room(code->n);
    *s = (steps){link, link->codec->own, bl_simd_best(), .cells = {link->symbols, stride}};
    BL_NEW(s->packed, room, arena, error);
    BL_NEW(s->codeword, room, arena, error);
    BL_NEW(s->encoder_scratch, bl_ldpc_encoder_scratch(code), arena, error);
    BL_NEW(s->label_planes, link->codec->planes * stride, arena, error);
    BL_NEW(s->decided, room, arena, error);
    BL_NEW(s->cells.i, 2 * stride, arena, error);
    s->cells.q = s->cells.i + stride;
    BL_NEW(s->llr_planes, link->codec->planes * stride, arena, error);
    BL_NEW(s->llrs, room, arena, error);
    BL_TRY(bl_channel_workspace_create(link->channel, arena, &s->channel, error));
    BL_TRY(link->modem->demapper->create_workspace(link->modem, arena, &s->demapper, error));
    return bl_decoder_create(code, &s->parts->decoder, s->tier, arena, &s->decoder, error);
}

/* Does what bl_chain_run does. Returns the bit errors. */
static size_t run_frame(steps *s, const bl_random *random, double n0, stopwatch *watch)
{
    const bl_codec *const codec = s->link->codec;
    const bl_modem *const modem = s->link->modem;
    const bl_decoder_pass *const decoder = &s->decoder.first;
    BL_KERNEL(bl_random_words, s->tier)
    (random, BL_STREAM_PAYLOAD, (void *)s->packed, bl_words_for(codec->payload_bits));
    lap(watch, PAYLOAD);
    bl_bch_encode(s->parts->bch, s->packed);
    lap(watch, BCH);
    bl_bits_unpack(s->packed, codec->information_bits, s->codeword);
    BL_KERNEL(bl_ldpc_encode, s->tier)(codec->ldpc, s->codeword, s->encoder_scratch);
    lap(watch, ENCODER);
    bl_interleave(codec->interleaver, s->codeword, s->label_planes, s->cells.stride);
    bl_modem_map(modem, modem->mapper, s->tier, s->label_planes, &s->cells);
    lap(watch, MAPPER);
    s->cells.n0 = n0;
    bl_channel_apply(s->channel, &(bl_passage){random, s->tier}, &s->cells);
    lap(watch, NOISE);
    modem->demapper->demap(modem, s->demapper, &(bl_reception){s->tier, modem->mapper, &s->cells},
                           s->llr_planes);
    lap(watch, DEMAPPER);
    bl_deinterleave(codec->interleaver, s->llr_planes, s->cells.stride, s->llrs);
    decoder->steps->load(decoder->state, 0, s->llrs);
    lap(watch, LOADING);
    for (size_t n = 0, failed = 1; failed > 0 && n < s->decoder.iterations; n++) {
        decoder->steps->iterate(decoder->state);
        watch->iterations++;
        lap(watch, ITERATIONS);
        failed = decoder->steps->sample_failed(decoder->state);
        lap(watch, SYNDROME);
    }
    decoder->steps->decide(decoder->state, 0, BL_WORD_LATEST, codec->information_bits, s->decided);
    const size_t errors =
        bl_bits_count_differences(s->codeword, s->decided, codec->information_bits);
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
    bl_catalogue catalogue;
    bl_link_inputs inputs = {&catalogue, bl_settings_defaults(BL_SIMULATE).link};
    inputs.request.modcod = modcod;
    const bl_link *link;
    steps s;
    BL_TRY(bl_catalogue_load(arena, &catalogue, error));
    BL_TRY(bl_link_create(&inputs, arena, &link, NULL, error));
    BL_TRY(create_steps(link, arena, &s, error));
    stopwatch best = {.seconds[TOTAL] = HUGE_VAL};
    for (size_t round = 0; round < ROUNDS; round++) {
        stopwatch watch = {.last = bl_seconds()};
        for (uint64_t frame = 0; frame < FRAMES; frame++)
            if (run_frame(&s, &(bl_random){1, 0, frame}, bl_from_db(-esn0_db), &watch) > 0)
                return BL_FAIL(error, "%s: a frame failed", modcod);
        best = watch.seconds[TOTAL] < best.seconds[TOTAL] ? watch : best;
    }
    printf("%s at %g dB, %.1f iterations\n", modcod, esn0_db, best.iterations / FRAMES);
    for (size_t stage = 0; stage < STAGES; stage++)
        printf("  %-28s %6.1f\n", stage_names[stage], 1e6 * best.seconds[stage] / FRAMES);
    if (s.tier == BL_SIMD_AVX512)
        printf("  %.2f vector operations a cycle in the iterations\n",
               operations_per_iteration(link->codec->ldpc) * best.iterations /
                   best.seconds[ITERATIONS] / cycles_per_second());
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
