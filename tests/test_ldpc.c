/* The encoder and decoders against a parity-check matrix that is built here, edge by edge, from the
 * standard's address table. */
#include "core/bits.h"
#include "tests/support.h"

typedef struct {
    size_t n, k, checks;
    size_t (*bits)[32], *degree;
} matrix;

static matrix matrix_of(const char *name)
{
    char path[100];
    bl_text text;
    bl_row row;
    size_t header[3];
    snprintf(path, sizeof path, "ldpc/%s.txt", name);
    OK(bl_text_from_data(path, &arena, &text, &error));
    for (size_t i = 0; i < 3; i++) {
        bl_text_next_row(&text, &row);
        header[i] = strtoul(row.fields[1], NULL, 10);
    }
    matrix h = {header[0], header[1], header[0] - header[1], NULL, NULL};
    h.bits = allocate(h.checks, sizeof *h.bits);
    h.degree = NEW(size_t, h.checks);
    for (size_t first = 0; bl_text_next_row(&text, &row); first += 360) {
        for (size_t a = 0; a < row.count; a++) {
            for (size_t e = 0; e < 360; e++) {
                const size_t check = (strtoul(row.fields[a], NULL, 10) + e * header[2]) % h.checks;
                h.bits[check][h.degree[check]++] = first + e;
            }
        }
    }
    for (size_t check = 0; check < h.checks; check++)
        for (size_t back = 0; back <= BL_MIN(check, (size_t)1); back++)
            h.bits[check][h.degree[check]++] = h.k + check - back;
    return h;
}

static const bl_ldpc *code_of(const char *name)
{
    const bl_ldpc *code;
    OK(bl_catalogue_code(catalogue(), name, NULL, &arena, &code, &error));
    return code;
}

static uint8_t *random_codeword(const bl_ldpc *code, bl_simd tier)
{
    uint8_t *word = NEW(uint8_t, code->n);
    for (size_t i = 0; i < code->k; i++)
        word[i] = uniform() < 0.5;
    BL_KERNEL(bl_ldpc_encode, tier)(code, word, NEW(uint8_t, bl_ldpc_encoder_scratch(code)));
    return word;
}

/* LLRs of this mean, with Gaussian noise of this deviation. */
static float *llrs_of(const bl_ldpc *code, const uint8_t *word, double mean, double deviation)
{
    float *llrs = NEW(float, bl_round_up(code->n, BL_PADDING));
    for (size_t i = 0; i < code->n; i++)
        llrs[i] = (float)((word[i] ? -mean : mean) + deviation * gaussian());
    return llrs;
}

static uint8_t *decode(const bl_ldpc *code, bl_decoder_options options, bl_simd tier,
                       const float *llrs, size_t *iterations)
{
    bl_decoder decoder;
    uint8_t *decided = NEW(uint8_t, code->n);
    OK(bl_decoder_create(code, &options, tier, &arena, &decoder, &error));
    *iterations = bl_decode(&decoder, llrs, (bl_decoder_output){decided, code->k, NULL}).iterations;
    return decided;
}

static const bl_decoder_options decoders[] = {
    {BL_DECODER_FAST, BL_SCHEDULE_LAYERED, 12, 0, 0, true},
    {BL_DECODER_BP, BL_SCHEDULE_LAYERED, 12, 0, 0},
    {BL_DECODER_BP, BL_SCHEDULE_FLOODING, 12, 0, 0},
    {BL_DECODER_MIN_SUM, BL_SCHEDULE_LAYERED, 12, 0.875, 0},
    {BL_DECODER_MIN_SUM, BL_SCHEDULE_FLOODING, 12, 1, 0.4},
};

TEST(every_dvb_code_encodes_to_zero_syndrome)
{
    for (size_t c = 0; c < catalogue()->code_count; c++) {
        if (!bl_starts_with(catalogue()->codes[c].name, "dvb"))
            continue; /* test_known_standards.c has the others */
        const matrix h = matrix_of(catalogue()->codes[c].name);
        const uint8_t *word = random_codeword(code_of(catalogue()->codes[c].name), bl_simd_best());
        for (size_t check = 0; check < h.checks; check++) {
            int sum = 0;
            for (size_t d = 0; d < h.degree[check]; d++)
                sum ^= word[h.bits[check][d]];
            assert_int_equal(sum, 0);
        }
    }
}

static double textbook_message(const double *inputs, size_t degree, size_t to,
                               bl_decoder_options options)
{
    double product = 1, least = HUGE_VAL;
    for (size_t d = 0; d < degree; d++) {
        product *= d == to ? 1 : tanh(inputs[d] / 2);
        least = d == to ? least : fmin(least, fabs(inputs[d]));
    }
    if (options.kind == BL_DECODER_BP)
        return 2 * atanh(product);
    return copysign(options.min_sum_scale * fmax(0, least - options.min_sum_offset), product);
}

/* Checks that are equal mod `layers` update together; flooding has one layer. */
static double *textbook_decode(const matrix *h, size_t layers, bl_decoder_options options,
                               const float *llrs)
{
    double *posterior = NEW(double, h->n), *before = NEW(double, h->n);
    double(*messages)[32] = allocate(h->checks, sizeof *messages);
    for (size_t i = 0; i < h->n; i++)
        posterior[i] = llrs[i];
    for (size_t step = 0; step < options.iterations * layers; step++) {
        memcpy(before, posterior, h->n * sizeof *before);
        for (size_t check = step % layers; check < h->checks; check += layers) {
            double inputs[32];
            for (size_t d = 0; d < h->degree[check]; d++)
                inputs[d] = before[h->bits[check][d]] - messages[check][d];
            for (size_t d = 0; d < h->degree[check]; d++) {
                const double message = textbook_message(inputs, h->degree[check], d, options);
                posterior[h->bits[check][d]] += message - messages[check][d];
                messages[check][d] = message;
            }
        }
    }
    return posterior;
}

TEST(floating_point_decoders_follow_the_textbook)
{
    const matrix h = matrix_of("dvbs2-short-1_2");
    const bl_ldpc *code = code_of("dvbs2-short-1_2");
    const float *llrs = llrs_of(code, random_codeword(code, BL_SIMD_PORTABLE), 2, 2);
    for (size_t d = 1; d < BL_COUNT(decoders); d++) {
        bl_decoder_options options = decoders[d];
        options.iterations = 4;
        bl_decoder decoder;
        uint8_t *decided = NEW(uint8_t, code->n);
        OK(bl_decoder_create(code, &options, bl_simd_best(), &arena, &decoder, &error));
        assert_int_equal(
            bl_decode(&decoder, llrs, (bl_decoder_output){decided, code->k, NULL}).iterations, 4);
        options.iterations = decoder.first.progress[0].best_iteration; /* whose word is handed on */
        assert_true(options.iterations >= 2);
        const double *expected = textbook_decode(
            &h, options.schedule == BL_SCHEDULE_LAYERED ? code->layers : 1, options, llrs);
        for (size_t i = 0; i < code->k; i++)
            if (fabs(expected[i]) > 1e-3)
                assert_int_equal(decided[i], expected[i] < 0);
    }
}

TEST(extrinsic_llrs_are_what_the_checks_added)
{
    const matrix h = matrix_of("dvbs2-short-1_2");
    const bl_ldpc *code = code_of("dvbs2-short-1_2");
    const float *llrs = llrs_of(code, random_codeword(code, BL_SIMD_PORTABLE), 1.5, 1.7);
    for (size_t d = 0; d < 2; d++) {
        bl_decoder_options options = decoders[1];
        options.iterations = 2;
        const double *expected = textbook_decode(&h, code->layers, options, llrs);
        options.kind = decoders[d].kind;
        bl_decoder decoder;
        float *added = NEW(float, code->n);
        double squares = 0;
        OK(bl_decoder_create(code, &options, bl_simd_best(), &arena, &decoder, &error));
        assert_true(
            bl_decode(&decoder, llrs, (bl_decoder_output){NEW(uint8_t, code->n), code->k, added})
                .failed_checks > 0);
        for (size_t i = 0; i < code->n; i++)
            squares += pow(llrs[i] + added[i] - expected[i], 2);
        NEAR(sqrt(squares / (double)code->n), 0, options.kind == BL_DECODER_FAST ? 1.5 / 6 : 1e-4);
    }
}

/* The last bit has one check only, and the first check lacks an edge to it. */
TEST(one_weak_wrong_bit_among_huge_llrs_is_corrected)
{
    const bl_ldpc *code = code_of("dvbs2-short-3_5");
    const double sizes[] = {20, 1e3, 1e30};
    const size_t wrong[] = {0, 359, code->k - 1, code->k, code->n - 1};
    for (size_t trial = 0; trial < BL_COUNT(sizes) * BL_COUNT(wrong); trial++) {
        const uint8_t *word = random_codeword(code, BL_SIMD_PORTABLE);
        float *llrs = llrs_of(code, word, sizes[trial % 3], 0);
        size_t iterations;
        decode(code, decoders[trial % BL_COUNT(decoders)], bl_simd_best(), llrs, &iterations);
        assert_int_equal(iterations, 0);
        llrs[wrong[trial / 3]] = word[wrong[trial / 3]] ? 0.5F : -0.5F;
        for (size_t d = 0; d < BL_COUNT(decoders); d++) {
            assert_memory_equal(decode(code, decoders[d], bl_simd_best(), llrs, &iterations), word,
                                code->k);
            assert_int_equal(iterations, 1);
        }
    }
}

/* Frames that decode, that do not, and that saturate; codes of degree 3 to 27, with blocks that a
 * layer meets up to three times. */
TEST(every_tier_decides_alike)
{
    const char *names[] = {"dvbs2-short-1_4", "dvbs2-short-3_5", "dvbs2-short-8_9"};
    const double channels[][2] = {{0.5, 1}, {5, 3.2}, {12, 4.9}, {30, 30}};
    for (size_t trial = 0; trial < BL_COUNT(names) * BL_COUNT(channels); trial++) {
        const bl_ldpc *code = code_of(names[trial % 3]);
        const float *llrs = llrs_of(code, random_codeword(code, BL_SIMD_PORTABLE),
                                    channels[trial / 3][0], channels[trial / 3][1]);
        for (size_t d = 0; d < BL_COUNT(decoders); d++) {
            size_t expected_iterations, iterations;
            const uint8_t *expected =
                decode(code, decoders[d], BL_SIMD_PORTABLE, llrs, &expected_iterations);
            EACH_TIER (tier) {
                assert_memory_equal(decode(code, decoders[d], tier, llrs, &iterations), expected,
                                    code->k);
                assert_int_equal(iterations, expected_iterations);
            }
        }
    }
}

static bl_frame_outcome run_frame(const char *modcod, double esn0_db, uint64_t frame)
{
    bl_link_request options = default_link();
    options.modcod = modcod;
    test_rig rig = rig_of(options, bl_simd_best());
    return bl_chain_run(rig.chain, &(bl_random){1, (uint64_t)llround(1e6 * esn0_db), frame},
                        pow(10, -esn0_db / 10));
}

/* Sum-product takes 26 to 38 iterations over these. Eight-bit posteriors that give back every
 * message saturate by then, and end with thousands of errors or on another codeword. */
TEST(slowly_converging_frames_do_not_fall_apart)
{
    const uint64_t long_frames[] = {7087, 8163, 9525}, short_frames[] = {5, 21, 25};
    for (size_t f = 0; f < 3; f++) {
        assert_int_equal(run_frame("dvbs2/8psk-2/3", 6.45, long_frames[f]).bit_errors, 0);
        const bl_frame_outcome outcome =
            run_frame("dvbs2x/16apsk-7/15/short", 5.7, short_frames[f]);
        assert_int_equal(outcome.bit_errors, 0);
        assert_true(outcome.iterations <= 50);
    }
}

/* A wrong LLR of 19 on the last bit is beyond its one fixed-point message, but not a float's. */
TEST(only_frames_that_stall_near_a_codeword_are_retried)
{
    const bl_ldpc *code = code_of("dvbs2-short-1_2");
    const uint8_t *word = random_codeword(code, BL_SIMD_PORTABLE);
    float *llrs = llrs_of(code, word, 30, 0);
    llrs[code->n - 1] = word[code->n - 1] ? 19 : -19;
    size_t iterations;
    decode(code, decoders[0], bl_simd_best(), llrs, &iterations);
    assert_int_equal(iterations, decoders[0].iterations + 1);
    assert_int_equal(run_frame("dvbs2/8psk-2/3", 5.5, 0).iterations, 50);
}

TEST(transposition_handles_every_edge)
{
    for (size_t rows = 1; rows < 50; rows += 5) {
        for (size_t columns = 1; columns < 50; columns += 3) {
            uint8_t *from = NEW(uint8_t, rows * columns), *to = NEW(uint8_t, rows * columns);
            for (size_t i = 0; i < rows * columns; i++)
                from[i] = (uint8_t)(256 * uniform());
            bl_bytes_transpose(from, columns, rows, columns, to, rows);
            for (size_t i = 0; i < rows * columns; i++)
                assert_int_equal(to[i % columns * rows + i / columns], from[i]);
        }
    }
}

int main(void)
{
    RUN(T(every_dvb_code_encodes_to_zero_syndrome), T(floating_point_decoders_follow_the_textbook),
        T(one_weak_wrong_bit_among_huge_llrs_is_corrected),
        T(extrinsic_llrs_are_what_the_checks_added), T(every_tier_decides_alike),
        T(slowly_converging_frames_do_not_fall_apart),
        T(only_frames_that_stall_near_a_codeword_are_retried), T(transposition_handles_every_edge));
}
