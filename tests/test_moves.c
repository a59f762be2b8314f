/* Moved frames keep their law, and trials do to a frame what they say. */
#include "channel/noise.h"
#include "tests/support.h"

#include <gsl/gsl_cdf.h>

enum { COUNT = 1 << 17 };

static float *noise_of(const bl_move *move, bl_simd tier, bl_stream stream)
{
    float *const values = NEW(float, (size_t)2 * COUNT);
    bl_draw_add_gaussian(&(bl_random){1, 2, 3, move}, tier, stream, 1, values, values + COUNT,
                         COUNT);
    return values;
}

static double mean_product(const float *a, const float *b)
{
    double sum = 0;
    for (size_t n = 0; n < (size_t)2 * COUNT; n++)
        sum += (double)a[n] * b[n];
    return sum / (2 * COUNT);
}

TEST(a_move_keeps_the_variance_and_renews_its_share_of_it)
{
    const bl_move first = {NULL, 7, 1, 1}, gentle = {&first, 8, 1, 0.6F},
                  part = {&first, 9, 0.25F, 1};
    const float *const before = noise_of(&first, BL_SIMD_PORTABLE, BL_STREAM_NOISE);
    const double tolerance = 4 * sqrt(1.0 / COUNT);
    const float *after = noise_of(&gentle, BL_SIMD_PORTABLE, BL_STREAM_NOISE);
    NEAR(mean_product(after, after), 1, tolerance);
    NEAR(mean_product(before, after), 0.8, tolerance);
    EACH_TIER (tier)
        assert_memory_equal(after, noise_of(&gentle, tier, BL_STREAM_NOISE),
                            sizeof(float) * 2 * COUNT);
    after = noise_of(&part, BL_SIMD_PORTABLE, BL_STREAM_NOISE);
    NEAR(mean_product(after, after), 1, tolerance);
    NEAR(mean_product(before, after), 0.75, tolerance);
}

TEST(the_chi_square_series_keeps_the_tails)
{
    const double degrees = 2 * BL_FEWEST_CELLS_OF_OWN_SNR - 1;
    for (int z = 0; z <= 7; z++) {
        const double tail = gsl_cdf_ugaussian_Q(z);
        NEAR(gsl_cdf_chisq_Q(bl_chi_square_at(degrees, z), degrees) / tail, 1, 0.003);
        NEAR(gsl_cdf_chisq_P(bl_chi_square_at(degrees, -z), degrees) / tail, 1, 0.003);
    }
}

enum { CELLS = 300, STRIDE = 320 };

/* Of noise with the deviation 1/2 on cells that are all 1. Were it white, `along` would be a
 * standard Gaussian, and `across` a chi-square of 599 degrees. */
typedef struct {
    double along, across;
} noise_parts;

static noise_parts parts_of(uint64_t number, double shortfall)
{
    float axes[2 * STRIDE] = {0}, spare[2 * STRIDE];
    const bl_move move = {NULL, number, 1, 1, true, shortfall};
    bl_cells cells = {CELLS, STRIDE, axes, axes + STRIDE, .n0 = 0.5};
    for (size_t s = 0; s < CELLS; s++)
        cells.i[s] = 1;
    bl_add_noise(&(bl_passage){&(bl_random){1, 2, 3, &move}, bl_simd_best(), .spare = spare},
                 &cells);
    double sum = 0, squares = 0;
    for (size_t s = 0; s < CELLS; s++) {
        const double i = 2 * (cells.i[s] - 1.0), q = 2.0 * cells.q[s];
        sum += i;
        squares += i * i + q * q;
    }
    return (noise_parts){sum / sqrt(CELLS), squares - sum * sum / CELLS};
}

TEST(noise_with_a_gaussian_shortfall_is_white)
{
    const int frames = 20000;
    double along = 0, across = 0, along_squared = 0, across_squared = 0, product = 0;
    for (int n = 0; n < frames; n++) {
        const noise_parts parts = parts_of((uint64_t)n, gsl_cdf_ugaussian_Pinv((n + 0.5) / frames));
        const double excess = (parts.across - 599) / sqrt(2 * 599);
        along += parts.along / frames;
        across += excess / frames;
        along_squared += parts.along * parts.along / frames;
        across_squared += excess * excess / frames;
        product += parts.along * excess / frames;
    }
    const double tolerance = 4 / sqrt(frames);
    NEAR(along, 0, tolerance);
    NEAR(across, 0, tolerance);
    NEAR(product, 0, tolerance);
    NEAR(along_squared, 1, M_SQRT2 * tolerance);
    NEAR(across_squared, 1, M_SQRT2 * tolerance);
}

/* The logarithm of its root has the variance 1 / (2 n SNR) + 1 / (4 n). */
TEST(a_shortfall_lowers_the_own_snr_by_so_many_deviations)
{
    const double deviation = sqrt(1.0 / (4 * CELLS) + 1.0 / (4 * CELLS));
    for (int shortfall = -3; shortfall <= 3; shortfall++) {
        const noise_parts parts = parts_of(7, shortfall);
        const double root = (1 + parts.along / (2 * sqrt(CELLS))) / sqrt(parts.across / 599);
        NEAR(-log(root) / deviation, shortfall, 0.3);
    }
}

/* Block fading and bursts of erasures rely on this. */
TEST(an_index_has_one_number_wherever_it_stands)
{
    const bl_move first = {NULL, 7, 1, 1}, second = {&first, 8, 0.5F, 0.7F},
                  third = {&second, 9, 0.5F, 1};
    const bl_random random = {1, 2, 3, &third};
    uint32_t *const rising = NEW(uint32_t, COUNT), *const mixed = NEW(uint32_t, COUNT);
    uint32_t *const words = NEW(uint32_t, (size_t)3 * COUNT);
    float *const gaussians = NEW(float, (size_t)2 * COUNT);
    for (uint32_t n = 0; n < COUNT; n++) {
        rising[n] = n;
        mixed[n] = n * 1237 % COUNT;
    }
    uint32_t *const unmoved = words + COUNT, *const of_mixed = unmoved + COUNT;
    const float *const in_order = noise_of(&third, bl_simd_best(), BL_STREAM_FADING);
    bl_draw_gaussians_at(&random, bl_simd_best(), BL_STREAM_FADING, mixed, gaussians,
                         gaussians + COUNT, COUNT);
    bl_draw_words_at(&random, bl_simd_best(), BL_STREAM_ERASURE, rising, words, COUNT);
    bl_draw_words_at(&random, bl_simd_best(), BL_STREAM_ERASURE, mixed, of_mixed, COUNT);
    bl_draw_words_at(&(bl_random){1, 2, 3, &second}, bl_simd_best(), BL_STREAM_ERASURE, rising,
                     unmoved, COUNT);
    double kept = 0;
    for (size_t n = 0; n < COUNT; n++) {
        NEAR(gaussians[n], in_order[mixed[n]], 0);
        assert_int_equal(of_mixed[n], words[mixed[n]]);
        kept += words[n] == unmoved[n];
    }
    NEAR(kept / COUNT, 0.5, 0.01);
}

/* Gray 16-QAM has the BER (3 Q(d) + 2 Q(3 d) - Q(5 d)) / 4, with d^2 = Es / (5 N0). */
TEST(free_labels_leave_the_error_rate_as_it_is)
{
    bl_link_request request = default_link();
    request.constellation = "qam16";
    const test_rig rig = rig_of(request, bl_simd_best());
    const double n0 = 0.1, x = sqrt(1 / (10 * n0)), frames = 20;
    const double ber = (3 * erfc(x) + 2 * erfc(3 * x) - erfc(5 * x)) / 8;
    const double expected = ber * frames * (double)rig.link->payload_bits;
    double errors = 0;
    for (uint64_t frame = 0; frame < (uint64_t)frames; frame++) {
        bl_chain_start(rig.chain, &(bl_trial){{1, 2, frame}, .has_free_labels = true}, n0);
        errors += bl_chain_finish(rig.chain).bit_errors;
    }
    NEAR(errors, expected, 4 * sqrt(expected));

    /* The same payload is sent as other symbols. */
    float plain[16];
    bl_chain_start(rig.chain, &(bl_trial){{1, 2, 3}}, 1e-9);
    memcpy(plain, rig.view.symbols->i, sizeof plain);
    bl_chain_start(rig.chain, &(bl_trial){{1, 2, 3}, .has_free_labels = true}, 1e-9);
    assert_memory_not_equal(plain, rig.view.symbols->i, sizeof plain);
    assert_int_equal(bl_chain_finish(rig.chain).bit_errors, 0);
}

/* The decoder's help must reach the demapper with the signs of the labels that were sent. */
TEST(free_labels_pass_through_iterative_demapping)
{
    bl_link_request request = default_link();
    request.modcod = "dvbs2/32apsk-3/4/short";
    request.demapper_rounds = 10;
    request.codec.decoder.iterations = 2;
    const test_rig rig = rig_of(request, bl_simd_best());
    for (uint64_t frame = 0; frame < 4; frame++) {
        bl_chain_start(rig.chain, &(bl_trial){{1, 2, frame}, .has_free_labels = true}, 0.03);
        const bl_frame_outcome outcome = bl_chain_finish(rig.chain);
        assert_true(outcome.iterations > 2);
        assert_int_equal(outcome.bit_errors, 0);
    }
}

TEST(forced_llrs_are_in_favour_of_what_was_sent)
{
    bl_link_request request = default_link();
    request.constellation = "qam16";
    const test_rig rig = rig_of(request, bl_simd_best());
    const bl_forced_symbol forced[] = {{5, {-1, 2, -3, 4}}, {900, {1, 1, 1, -1}}};
    for (uint64_t frame = 0; frame < 8; frame++) {
        bl_chain_start(rig.chain, &(bl_trial){{1, 2, frame}, .forced = forced, .forced_count = 2},
                       1e-4);
        assert_int_equal(bl_chain_finish(rig.chain).bit_errors, 3);
    }
}

/* At this SNR many frames of a high rate are stuck, and some of those are retried. */
TEST(a_deferred_retry_is_owned_up_to_and_nothing_else_changes)
{
    bl_link_request request = default_link();
    request.modcod = "dvbs2/qpsk-8/9/short";
    const test_rig rig = rig_of(request, bl_simd_best());
    const double n0 = pow(10, -0.59);
    size_t deferred = 0;
    for (uint64_t frame = 0; frame < 60; frame++) {
        const bl_random random = {1, 2, frame};
        bl_chain_start(rig.chain, &(bl_trial){random, .defers_retries = true}, n0);
        const bl_frame_outcome quick = bl_chain_finish(rig.chain);
        const bl_frame_outcome whole = bl_chain_run(rig.chain, &random, n0);
        assert_false(whole.has_deferred_retry);
        deferred += quick.has_deferred_retry;
        if (quick.has_deferred_retry)
            assert_true(whole.was_retried && !quick.was_retried);
        else
            assert_memory_equal(&quick, &whole, sizeof quick);
    }
    assert_true(deferred > 0);
}

int main(void)
{
    RUN(T(a_move_keeps_the_variance_and_renews_its_share_of_it),
        T(the_chi_square_series_keeps_the_tails), T(noise_with_a_gaussian_shortfall_is_white),
        T(a_shortfall_lowers_the_own_snr_by_so_many_deviations),
        T(an_index_has_one_number_wherever_it_stands), T(free_labels_leave_the_error_rate_as_it_is),
        T(free_labels_pass_through_iterative_demapping),
        T(forced_llrs_are_in_favour_of_what_was_sent),
        T(a_deferred_retry_is_owned_up_to_and_nothing_else_changes));
}
