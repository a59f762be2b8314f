/* Moved frames keep their law, and trials do to a frame what they say. */
#include "tests/support.h"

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

TEST(a_stretch_multiplies_the_first_of_the_noise_and_nothing_else)
{
    const bl_move first = {NULL, 7, 1, 1}, stretch = {&first, 8, .stretched = 100, .stretch = 2};
    const float *const before = noise_of(&first, bl_simd_best(), BL_STREAM_NOISE);
    const float *const after = noise_of(&stretch, bl_simd_best(), BL_STREAM_NOISE);
    double energy = 0;
    for (size_t n = 0; n < 200; n++) {
        NEAR(after[n], (n < 100 ? 2 : 1) * before[n], 0);
        energy += n < 100 ? after[n] * after[n] + after[COUNT + n] * after[COUNT + n] : 0;
    }
    NEAR(bl_noise_energy(&(bl_random){1, 2, 3, &stretch}, bl_simd_best(), 100), energy, 1e-3);
    assert_memory_equal(noise_of(&first, bl_simd_best(), BL_STREAM_FADING),
                        noise_of(&stretch, bl_simd_best(), BL_STREAM_FADING),
                        sizeof(float) * COUNT);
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
        T(a_stretch_multiplies_the_first_of_the_noise_and_nothing_else),
        T(an_index_has_one_number_wherever_it_stands), T(free_labels_leave_the_error_rate_as_it_is),
        T(free_labels_pass_through_iterative_demapping),
        T(forced_llrs_are_in_favour_of_what_was_sent),
        T(a_deferred_retry_is_owned_up_to_and_nothing_else_changes));
}
