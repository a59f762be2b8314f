/* What a decoder hands on, when it retries, and how its undetected errors are counted. */
#include "sim/counts.h"
#include "tests/support.h"

/* The first word with the fewest failed checks, by the plain count, among those that are shown. */
typedef struct {
    const bl_ldpc *code;
    uint8_t *word, *best;
    size_t fewest, last;
} referee;

static void judge(void *context, const bl_decoder_pass *pass)
{
    referee *r = context;
    pass->steps->decide(pass->state, 0, BL_WORD_LATEST, r->code->n, r->word);
    r->last = bl_ldpc_failed_checks(r->code, r->word);
    if (r->last < r->fewest || r->last == 0) {
        r->fewest = r->last;
        memcpy(r->best, r->word, r->code->n);
    }
}

/* Decodes noisy all-zero words, unwatched as in a simulation, and again before a referee. Returns
 * how many of them ended on a worse word than their best. */
static size_t check_best_words(const bl_ldpc *code, bl_decoder_options options, bl_simd tier,
                               double mean)
{
    bl_decoder decoder, watched;
    referee r = {code, NEW(uint8_t, code->n), NEW(uint8_t, code->n)};
    OK(bl_decoder_create(code, &options, tier, &arena, &decoder, &error));
    OK(bl_decoder_create(code, &options, tier, &arena, &watched, &error));
    watched.first.watch = watched.retry.watch = judge;
    watched.first.watcher = watched.retry.watcher = &r;
    float *llrs = NEW(float, code->n + BL_PADDING);
    const bl_decoder_output output = {NEW(uint8_t, code->n), code->n};
    size_t worsened = 0;
    for (size_t frame = 0; frame < 8; frame++) {
        for (size_t n = 0; n < code->n; n++)
            llrs[n] = (float)(mean + sqrt(2 * mean) * gaussian());
        r.fewest = SIZE_MAX;
        bl_decode(&watched, llrs, output);
        memset(output.bits, 2, code->n);
        assert_int_equal(bl_decode(&decoder, llrs, output).failed_checks, r.fewest);
        assert_memory_equal(output.bits, r.best, code->n);
        worsened += r.last > r.fewest;
    }
    return worsened;
}

static const bl_ldpc *regular_code(size_t z)
{
    bl_ldpc_draft draft = {z, 6, 3};
    bl_ldpc *code;
    for (size_t n = 0; n < draft.blocks * draft.layers; n++)
        OK(bl_ldpc_draft_add(&draft, n / 6, n % 6, (n / 6) * (n % 6) * (n % 6 + 1) % z, &arena,
                             &error));
    OK(bl_ldpc_create(&draft, &arena, &code, &error));
    return code;
}

/* DVB's form, circulants that fill no whole vector, and a frame in each lane; all just below their
 * waterfalls. */
TEST(every_decoder_hands_on_its_best_word)
{
    static const bl_decoder_options decoders[] = {
        {BL_DECODER_FAST, BL_SCHEDULE_LAYERED, 30, .retries = true},
        {BL_DECODER_FAST, BL_SCHEDULE_LAYERED, 30},
        {BL_DECODER_BP, BL_SCHEDULE_LAYERED, 30},
        {BL_DECODER_MIN_SUM, BL_SCHEDULE_FLOODING, 30, 0.875}};
    const bl_ldpc *codes[] = {NULL, regular_code(101), regular_code(53)};
    const double means[] = {1.85, 2.3, 2.3};
    OK(bl_catalogue_code(catalogue(), "dvbs2-short-1_2", NULL, &arena, codes, &error));
    for (size_t c = 0; c < BL_COUNT(codes); c++) {
        for (size_t d = 0; d < BL_COUNT(decoders); d++) {
            size_t worsened = 0;
            EACH_TIER (tier)
                if (c > 0 || d == 0 || tier == bl_simd_best())
                    worsened += check_best_words(codes[c], decoders[d], tier, means[c]);
            assert_true(worsened > 0);
        }
    }
}

static bl_frame_outcome run_frame(bl_link_request options, double esn0_db, uint64_t frame)
{
    test_rig rig = rig_of(options, bl_simd_best());
    return bl_chain_run(rig.chain, &(bl_random){1, bl_point_of(esn0_db), frame},
                        pow(10, -esn0_db / 10));
}

static bl_link_request link_of(const char *modcod)
{
    bl_link_request options = default_link();
    options.modcod = modcod;
    return options;
}

/* In these frames sum-product oscillates, and its last word has hundreds of wrong bits. */
TEST(a_word_that_bch_can_finish_is_not_thrown_away)
{
    static const uint64_t frames[] = {1502, 1771};
    bl_link_request options = link_of("dvbs2x/16apsk-3/5/short");
    for (size_t f = 0; f < BL_COUNT(frames); f++) {
        options.codec.decoder.kind = BL_DECODER_FAST;
        const bl_frame_outcome outcome = run_frame(options, 8.1, frames[f]);
        assert_true(outcome.was_retried && outcome.iterations == 100);
        assert_int_equal(outcome.bit_errors, 0);
        options.codec.decoder.kind = BL_DECODER_BP;
        assert_int_equal(run_frame(options, 8.1, frames[f]).bit_errors, 0);
    }
}

/* In eight bits this frame nears its codeword, though not closely enough to count as stalled, and
 * then falls apart. */
TEST(a_frame_that_rebounds_is_retried)
{
    bl_link_request options = link_of("dvbs2x/16apsk-7/15/short");
    assert_int_equal(run_frame(options, 5.7, 9621).bit_errors, 0);
    options.codec.decoder.retries = false;
    assert_true(run_frame(options, 5.7, 9621).bit_errors > 100);
}

/* Later rounds of demapping cannot leave a word that fails more checks than the first round's. */
TEST(a_worse_word_does_not_replace_an_earlier_one)
{
    const bl_ldpc *code = regular_code(101);
    bl_decoder decoder;
    OK(bl_decoder_create(code, &(bl_decoder_options){BL_DECODER_FAST, .iterations = 5},
                         bl_simd_best(), &arena, &decoder, &error));
    float *llrs = NEW(float, code->n + BL_PADDING);
    for (size_t n = 0; n < code->n; n++)
        llrs[n] = (float)gaussian();
    const bl_decoder_output output = {NEW(uint8_t, code->n), code->n, .failed_checks = 3};
    assert_int_equal(bl_decode(&decoder, llrs, output).failed_checks, 3);
    assert_null(memchr(output.bits, 1, code->n));
}

TEST(a_frame_that_is_only_short_of_iterations_is_not_retried)
{
    const bl_results *r =
        job("simulate", "modcod=dvbs2/qpsk-1/2/short esn0=1.6 iterations=5 max_frames=300");
    assert_true(AT(r, 0, "ldpc_fer") > 0.5);
    NEAR(AT(r, 0, "retries"), 0, 0);
    NEAR(AT(r, 0, "mean_iterations"), 5, 0);
}

TEST(at_very_low_rates_every_unsolved_frame_is_retried)
{
    const bl_results *r = job("simulate", "modcod=atsc3/qpsk-2/15/short,atsc3/qpsk-5/15/short "
                                          "esn0=-9 iterations=3 max_frames=4");
    NEAR(AT(r, 0, "retries"), 4, 0);
    NEAR(AT(r, 1, "retries"), 0, 0);
}

/* Frame 1502 is one of those that stall. */
TEST(retries_are_counted_and_can_be_turned_off)
{
    const bl_results *r = job(
        "simulate", "modcod=dvbs2x/16apsk-3/5/short esn0=8.1 max_frames=1502,1503 retry=on,off");
    NEAR(AT(r, 2, "retries") - AT(r, 0, "retries"), 1, 0);
    NEAR(AT(r, 2, "total_iterations") - AT(r, 0, "total_iterations"), 100, 0);
    NEAR(AT(r, 3, "retries"), 0, 0);
    NEAR(AT(r, 3, "total_iterations") - AT(r, 1, "total_iterations"), 50, 0);
}

/* One check on four bits, without iterations, misses every even number of errors. */
TEST(a_wrong_codeword_is_an_undetected_error)
{
    write_file("parity.alist", "4 1\n1 4\n1 1 1 1\n4\n1\n1\n1\n1\n1 2 3 4\n");
    const bl_results *r = job("simulate", "code=parity.alist constellation=bpsk esn0=-3 decoder=bp "
                                          "iterations=0 errors=1e9 max_frames=40000");
    const double p = erfc(sqrt(pow(10, -0.3))) / 2, missed = 6 * pow(p * (1 - p), 2) + pow(p, 4);
    NEAR(AT(r, 0, "undetected_errors"), 40000 * missed, 4 * sqrt(40000 * missed));
    NEAR(AT(r, 0, "ldpc_undetected_errors"), AT(r, 0, "undetected_errors"), 0);
    assert_true(
        isnan(AT(job("simulate", "constellation=bpsk esn0=0 errors=1"), 0, "undetected_errors")));
}

/* Without signal the 8-bit LLRs are all 0: the zero word, which LDPC and BCH both accept. With
 * floats it is noise, which both reject. */
TEST(an_error_that_bch_notices_is_not_undetected)
{
    const bl_results *r = job("simulate", "modcod=dvbs2/qpsk-1/2/short decoder=fast,bp esn0=-100 "
                                          "iterations=2 max_frames=5");
    NEAR(AT(r, 0, "undetected_errors"), 5, 0);
    NEAR(AT(r, 0, "ldpc_undetected_errors"), 5, 0);
    NEAR(AT(r, 1, "frame_errors"), 5, 0);
    NEAR(AT(r, 1, "undetected_errors"), 0, 0);
    NEAR(AT(r, 1, "ldpc_undetected_errors"), 0, 0);
}

/* Where all n frames fail, the lower limit is 0.025^(1/n); where none does, the upper one is 1 less
 * that. At -5 dB every frame fails in both its parts, and at 40 dB none. */
TEST(every_part_has_its_limits)
{
    static const char *const parts[] = {"ldpc", "coded", "uncoded"};
    const bl_results *r = job("simulate", "code=dvbs2-short-1_2 constellation=cross32 esn0=-5,40 "
                                          "iterations=2 max_frames=20");
    const double edge = pow(0.025, 1.0 / 20);
    for (size_t p = 0; p < BL_COUNT(parts); p++) {
        char names[5][40];
        static const char *const endings[] = {"fer_low", "fer_high", "ber_low", "ber", "ber_high"};
        for (size_t n = 0; n < BL_COUNT(endings); n++)
            snprintf(names[n], sizeof names[n], "%s_%s", parts[p], endings[n]);
        NEAR(AT(r, 0, names[0]), edge, 1e-9);
        NEAR(AT(r, 1, names[1]), 1 - edge, 1e-9);
        NEAR(AT(r, 1, names[4]), 1 - edge, 1e-9);
        /* The bursts are nearly of one size, so only the uncertainty of FER widens BER's limits. */
        NEAR(AT(r, 0, names[2]) / AT(r, 0, names[3]), edge, 0.005);
        NEAR(AT(r, 0, names[4]) / AT(r, 0, names[3]), 1, 0.02);
    }
}

/* Below FER 1e-6 the count is Poisson: P(at most k) is 0.025 at the upper limit. */
TEST(every_count_of_rare_errors_has_its_limits)
{
    const double frames = 1e12;
    for (uint64_t k = 1; k <= 10100; k += k < 3000 ? 1 : 7) {
        const bl_interval limits = bl_binomial_interval(k, (uint64_t)frames);
        const double means[] = {limits.low * frames, limits.high * frames};
        for (uint64_t side = 0; side < 2; side++) {
            const double most = (double)(k - 1 + side);
            double term = exp(most * log(means[side]) - means[side] - lgamma(most + 1)), sum = 0;
            for (uint64_t j = k + side; j-- > 0;) {
                sum += term;
                term *= (double)j / means[side];
            }
            NEAR(sum, side ? 0.025 : 0.975, 2e-5);
        }
    }
}

int main(void)
{
    RUN(T(every_decoder_hands_on_its_best_word), T(a_word_that_bch_can_finish_is_not_thrown_away),
        T(a_frame_that_rebounds_is_retried), T(a_worse_word_does_not_replace_an_earlier_one),
        T(a_frame_that_is_only_short_of_iterations_is_not_retried),
        T(at_very_low_rates_every_unsolved_frame_is_retried),
        T(retries_are_counted_and_can_be_turned_off), T(a_wrong_codeword_is_an_undetected_error),
        T(an_error_that_bch_notices_is_not_undetected), T(every_part_has_its_limits),
        T(every_count_of_rare_errors_has_its_limits));
}
