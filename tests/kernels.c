/* Every kernel on every tier against the portable one, bit for bit, on random, saturating and
 * odd-length input. Other tests hold the portable kernels to their definitions. This program needs
 * only the C library, so that it can be built for another processor. It prints a digest of each
 * case, to compare between machines. */
#include "channel/channel.h"
#include "channel/satellite/waveform.h"
#include "core/random.h"
#include "fec/decoder.h"
#include "standards/catalogue.h"
#include "tuning/meter.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Not from the table of kinds, which would bring in libraries that the build for ARM lacks. */
extern const bl_channel_kind bl_channel_saleh, bl_channel_hard_limiter;

enum { SYMBOLS = 1000, STRIDE = 1024 };

static bl_arena arena;
static bl_error error;
static bl_catalogue catalogue;
static uint64_t digest, state;

#define NEW(type, count) ((type *)bl_arena_alloc(&arena, count, sizeof(type)))
#define NOTE(items, count) note(items, (count) * sizeof *(items))

static void must(bl_status status)
{
    if (status != BL_OK) {
        fprintf(stderr, "%s\n", error.message);
        abort();
    }
}

static void note(const void *bytes, size_t count)
{
    for (size_t n = 0; n < count; n++)
        digest = (digest ^ ((const uint8_t *)bytes)[n]) * 0x100000001b3U;
}

/* From -1 to 1. */
static float draw(void)
{
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (float)(state >> 40) * 0x1p-23F - 1;
}

static float *draw_floats(size_t count, float middle, float spread)
{
    float *values = NEW(float, count);
    for (size_t n = 0; n < count; n++)
        values[n] = middle + spread * draw();
    return values;
}

static uint8_t *draw_bits(size_t count)
{
    uint8_t *bits = NEW(uint8_t, count);
    for (size_t n = 0; n < count; n++)
        bits[n] = draw() < 0;
    return bits;
}

static bl_cells draw_cells(double n0, bool has_gains)
{
    float *values = draw_floats((size_t)2 * STRIDE, 0, 2),
          *gains = has_gains ? draw_floats(STRIDE, 1, 1) : NULL;
    return (bl_cells){SYMBOLS, STRIDE, values, values + STRIDE, gains, gains, n0};
}

static const bl_constellation *points_of(const char *name, const bl_mapper **mapper)
{
    const bl_constellation *points;
    must(bl_catalogue_constellation(&catalogue, name, NULL, &arena, &points, &error));
    must(bl_mapper_create(points, &arena, mapper, &error));
    return points;
}

static void random_numbers(bl_simd tier)
{
    const bl_random random = {1, 2, 3};
    for (size_t count = 64; count <= 320; count += 64) {
        uint32_t *words = NEW(uint32_t, count), *picked = NEW(uint32_t, count);
        float *i = NEW(float, count), *q = NEW(float, count);
        BL_KERNEL(bl_random_words, tier)(&random, BL_STREAM_PAYLOAD, words, count);
        BL_KERNEL(bl_words_at, tier)(&random, BL_STREAM_ERASURE, words, picked, count);
        BL_KERNEL(bl_gaussians_at, tier)(&random, BL_STREAM_FADING, picked, i, q, count);
        BL_KERNEL(bl_add_gaussian, tier)(&random, BL_STREAM_NOISE, 0.7F, i, q, count - 1);
        NOTE(i, count);
        NOTE(q, count);
    }
}

static void encode_and_decode(const bl_ldpc *code, bl_simd tier)
{
    static const float channels[][2] = {{1, 2}, {5, 5.5F}, {18, 21}, {300, 310}};
    uint8_t *word = draw_bits(code->n), *decided = NEW(uint8_t, code->n);
    BL_KERNEL(bl_ldpc_encode, tier)(code, word, NEW(uint8_t, bl_ldpc_encoder_scratch(code)));
    NOTE(word, code->n);
    for (bl_decoder_kind kind = BL_DECODER_FAST; kind <= BL_DECODER_MIN_SUM; kind++) {
        bl_decoder decoder;
        must(bl_decoder_create(
            code, &(bl_decoder_options){kind, BL_SCHEDULE_LAYERED, 4, 0.875, 0.1, true}, tier,
            &arena, &decoder, &error));
        for (size_t c = 0; c < BL_COUNT(channels); c++) {
            float *llrs =
                draw_floats(bl_round_up(code->n, BL_PADDING), channels[c][0], channels[c][1]);
            float *added = NEW(float, code->n);
            for (size_t n = 0; n < code->n; n++)
                llrs[n] *= word[n] ? -1 : 1;
            const size_t iterations =
                bl_decode(&decoder, llrs, (bl_decoder_output){decided, code->n, added}).iterations;
            NOTE(&iterations, 1);
            NOTE(decided, code->n);
            NOTE(added, code->n);
        }
    }
}

/* DVB's form; circulants of an odd size; and ones so small that each lane takes a frame. */
static void codes(bl_simd tier)
{
    const bl_ldpc *code;
    must(bl_catalogue_code(&catalogue, "dvbs2-short-3_5", NULL, &arena, &code, &error));
    encode_and_decode(code, tier);
    for (size_t z = 7; z < 150; z += 66) {
        bl_ldpc_draft draft = {z, 8, 3};
        bl_ldpc *drafted;
        for (size_t n = 0; n < draft.blocks * draft.layers; n++)
            must(bl_ldpc_draft_add(&draft, n / draft.blocks, n % draft.blocks, n * n % z, &arena,
                                   &error));
        must(bl_ldpc_create(&draft, &arena, &drafted, &error));
        encode_and_decode(drafted, tier);
    }
}

static unsigned index_of(bl_names names, const char *name)
{
    size_t index;
    must(bl_names_find(names, "name", name, &index, &error));
    return (unsigned)index;
}

/* Notes the LLRs of the symbols, without their padding, and returns them. */
static const float *demap(bl_modem_options options, const char *demapper, bl_simd tier,
                          bl_cells cells, const float *priors)
{
    const bl_modem *modem;
    void *workspace;
    float *planes = NEW(float, options.points->bits *STRIDE);
    options.demapper = index_of(bl_demapper_names, demapper);
    must(bl_modem_create(&options, &arena, &modem, &error));
    must(modem->demapper->create_workspace(modem, &arena, &workspace, &error));
    modem->demapper->demap(modem, workspace, &(bl_reception){tier, modem->mapper, &cells, priors},
                           planes);
    for (size_t b = 0; b < options.points->bits; b++)
        NOTE(planes + b * STRIDE, SYMBOLS);
    return planes;
}

static void mappers(bl_simd tier)
{
    static const char *const names[] = {"qpsk", "8psk", "qam256", "dvbs2x/128apsk-3/4", "cross512"};
    for (size_t n = 0; n < BL_COUNT(names); n++) {
        const bl_mapper *mapper;
        const bl_modem_options options = {points_of(names[n], &mapper)};
        const size_t count = mapper->bits * STRIDE;
        const uint8_t *labels = draw_bits(count);
        const bl_cells cells = draw_cells(0.1, false);
        demap(options, "interpolated", tier, cells, NULL);
        BL_KERNEL(bl_map, tier)(mapper, labels, &cells);
        NOTE(cells.i, (size_t)2 * STRIDE);
        for (size_t way = 0; way < 8; way++) {
            const float *priors = way & 4 ? draw_floats(count, 0, 30) : NULL;
            const float *planes = demap(options, way & 2 ? "max-log" : "exact", tier,
                                        draw_cells(way % 3 ? 0.05 : 1e-9, way & 1), priors);
            const double lost = BL_KERNEL(bl_information_lost, tier)(labels, planes, count);
            NOTE(&lost, 1);
        }
    }
}

static void subsets(bl_simd tier)
{
    const bl_mapper *mapper;
    const bl_modem_options options = {points_of("cross128", &mapper), .uncoded_planes = 3};
    const bl_subsets *split;
    must(bl_subsets_create(options.points, mapper, 4, &arena, &split, &error));
    for (size_t has_gains = 0; has_gains < 2; has_gains++) {
        const bl_cells cells = draw_cells(0.01, has_gains);
        uint8_t *labels = draw_bits(mapper->bits * STRIDE);
        demap(options, "per-axis", tier, cells, NULL);
        BL_KERNEL(bl_decide_uncoded, tier)(split, &cells, labels);
        for (size_t b = 0; b < mapper->bits; b++)
            NOTE(labels + b * STRIDE, SYMBOLS);
    }
}

static void rotations(bl_simd tier)
{
    for (size_t way = 0; way < 5; way++) {
        const bl_mapper *mapper;
        const bl_matrix matrix = bl_matrix_of_angle((size_t)2 << way / 2, 20);
        const bl_modem_options options = {points_of("qam16", &mapper), &matrix};
        demap(options, way % 2 ? "exact" : "reduced", tier, draw_cells(0.05, true), NULL);
    }
}

static void satellite(bl_simd tier)
{
    const bl_mapper *mapper;
    const bl_constellation *points = points_of("dvbs2/16apsk-3/4", &mapper);
    for (bl_detector_kind kind = BL_DETECTOR_OPTIMAL; kind <= BL_DETECTOR_VITERBI_VITERBI; kind++) {
        const bl_waveform *waveform;
        const bl_cells cells = draw_cells(0.05, false);
        float *outputs = NEW(float, STRIDE);
        double power;
        const bl_channel channel = {
            kind ? &bl_channel_saleh : &bl_channel_hard_limiter,
            .options = {.rolloff = 0.2, .oversampling = 4, .am_pm_deg = 20}};
        must(bl_waveform_create(&channel, &arena, &waveform, &error));
        BL_KERNEL(bl_waveform_pass, tier)
        (waveform, 0.8F, &cells, NEW(float, bl_waveform_scratch(waveform, SYMBOLS)), &power);
        const bl_phase_detector detector =
            bl_phase_detector_for(&(bl_loop_options){true, kind, 2}, points, mapper);
        BL_KERNEL(bl_detect_phase, tier)(&detector, cells.i, cells.q, STRIDE, cells.n0, outputs);
        NOTE(outputs, SYMBOLS);
        NOTE(&power, 1);
    }
}

/* Its inputs are doubles from the C library, whose last bits may differ between machines. */
static void rates(bl_simd tier)
{
    const bl_mapper *mapper;
    const bl_constellation *points = points_of("dvbs2/32apsk-3/4", &mapper);
    const bl_gradient gradient = {NEW(double, points->size), NEW(double, points->size)};
    bl_rate_workspace *workspace;
    must(bl_rate_workspace_create(points->size, (bl_machine){tier, 1}, &arena, &workspace, &error));
    const bl_rates found =
        bl_rates_of(workspace, &(bl_points){points->bits, points->i, points->q}, 0.05,
                    &(bl_fading_law){1, {1}, {1}}, BL_MEASURE_BICM, &gradient);
    NOTE(&found.bicm, 1);
    NOTE(gradient.i, points->size);
}

int main(void)
{
    static const struct {
        const char *name;
        void (*run)(bl_simd tier);
    } cases[] = {{"random", random_numbers},
                 {"codes", codes},
                 {"mappers", mappers},
                 {"subsets", subsets},
                 {"rotations", rotations},
                 {"satellite", satellite},
                 {"rates", rates}};
    int differing = 0;
    must(bl_catalogue_load(&arena, &catalogue, &error));
    for (size_t c = 0; c < BL_COUNT(cases); c++) {
        uint64_t expected = 0;
        for (bl_simd tier = BL_SIMD_PORTABLE; tier < BL_SIMD_COUNT; tier++) {
            if (!bl_simd_available(tier))
                continue;
            digest = state = 1;
            cases[c].run(tier);
            expected = tier == BL_SIMD_PORTABLE ? digest : expected;
            differing += digest != expected;
            printf("%s %s %016" PRIx64 "%s\n", cases[c].name, bl_simd_name(tier), digest,
                   digest == expected ? "" : " DIFFERS");
        }
    }
    bl_arena_release(&arena);
    return differing > 0;
}
