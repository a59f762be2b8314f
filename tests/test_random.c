#include "core/box_muller.h"
#include "core/random.h"
#include "tests/support.h"

#include <Random123/threefry.h>
#include <gsl/gsl_cdf.h>

TEST(words_are_those_of_random123)
{
    const bl_random random = {0x0123456789abcdef, 0xfedcba9876543210, 0x1122334455667788};
    const threefry4x32_key_t key = {{0x89abcdef, 0x01234567, 0x76543210, 0xfedcba98}};
    EACH_TIER (tier) {
        for (size_t count = 1; count < 400; count += 63) {
            uint32_t *words = NEW(uint32_t, bl_round_up(count, BL_RANDOM_GROUP));
            BL_KERNEL(bl_random_words, tier)(&random, BL_STREAM_NOISE, words, count);
            for (uint32_t w = 0; w < count; w++) {
                const threefry4x32_ctr_t counter = {
                    {w / 64 * 16 + w % 16, BL_STREAM_NOISE, 0x55667788, 0x11223344}};
                assert_int_equal(words[w], threefry4x32(counter, key).v[w / 16 % 4]);
            }
        }
    }
}

TEST(every_tier_makes_the_same_noise)
{
    enum { COUNT = 1001, PADDED = 1024 };
    float *noise[BL_SIMD_COUNT] = {0};
    EACH_TIER (tier) {
        noise[tier] = NEW(float, (size_t)2 * PADDED);
        BL_KERNEL(bl_add_gaussian, tier)
        (&(bl_random){1, 2, 3}, BL_STREAM_NOISE, 0.7F, noise[tier], noise[tier] + PADDED, COUNT);
        assert_true(noise[tier][COUNT - 1] != 0);
        assert_memory_equal(noise[tier], noise[BL_SIMD_PORTABLE], sizeof(float) * 2 * PADDED);
    }
}

/* No run could sample this far out, so the words are chosen: P(radius > r) must be e^(-r^2 / 2). */
TEST(the_radius_has_true_tails_to_seven_and_a_half_sigma)
{
    double largest = 0;
    for (uint64_t rank = 0; rank < (uint64_t)1 << 40; rank += 1 + rank / 64) {
        const uint32_t angle = (uint32_t)(uniform() * 0x1p32) & ~511U;
        vf32 x, y;
        box_muller((vu32){0} + (uint32_t)(rank >> 9 << 1),
                   (vu32){0} + (angle | (uint32_t)(rank & 511)), &x, &y);
        const double radius = hypot((double)x[0], (double)y[0]);
        NEAR(radius * radius, -2 * log(((double)rank + 0.5) * 0x1p-40),
             1e-6 + 2e-6 * radius * radius);
        largest = fmax(largest, radius);
    }
    assert_true(largest > 7.5);
}

/* Counts in bins of half a sigma out to 5 sigma, and by direction, each within 4.5 deviations. */
TEST(noise_is_gaussian_and_circular)
{
    enum { COUNT = 1 << 16, FRAMES = 200, BINS = 22, SECTORS = 8 };
    double bins[BINS] = {0}, sectors[SECTORS] = {0}, lagged = 0;
    float *i = NEW(float, COUNT), *q = NEW(float, COUNT);
    for (uint64_t frame = 0; frame < FRAMES; frame++) {
        memset(i, 0, sizeof(float) * COUNT);
        memset(q, 0, sizeof(float) * COUNT);
        BL_KERNEL(bl_add_gaussian, bl_simd_best())
        (&(bl_random){7, 0, frame}, BL_STREAM_NOISE, 1, i, q, COUNT);
        for (size_t s = 0; s < COUNT; s++) {
            bins[BL_MIN(BL_MAX((int)(2 * i[s] + 11), 0), BINS - 1)]++;
            bins[BL_MIN(BL_MAX((int)(2 * q[s] + 11), 0), BINS - 1)]++;
            sectors[4 * (i[s] < 0) + 2 * (q[s] < 0) + (fabsf(i[s]) < fabsf(q[s]))]++;
            lagged += i[s] * (i[(s + 1) % COUNT] + i[(s + 16) % COUNT] + q[s]);
        }
    }
    const double pairs = (double)COUNT * FRAMES;
    for (int b = 0; b < BINS; b++) {
        const double below = b == 0 ? 0 : gsl_cdf_ugaussian_P((b - 11) / 2.0);
        const double expected =
            2 * pairs * ((b == BINS - 1 ? 1 : gsl_cdf_ugaussian_P((b - 10) / 2.0)) - below);
        NEAR(bins[b], expected, 4.5 * sqrt(expected));
    }
    for (int s = 0; s < SECTORS; s++)
        NEAR(sectors[s], pairs / SECTORS, 4.5 * sqrt(pairs / SECTORS));
    NEAR(lagged, 0, 4.5 * sqrt(3 * pairs));
}

TEST(vector_functions_agree_with_libm)
{
    for (int step = -8000; step <= 8000; step++) {
        const float x = (float)step / 100, positive = expf(x), angle = x * (float)(M_PI_4 / 80);
        NEAR(vf32_exp(vf32_all(x))[0] / exp((double)x), 1, 3e-7 + 1e-7 * fabsf(x));
        NEAR(vf32_log(vf32_all(positive))[0], log((double)positive), 1e-7 + 2e-7 * fabsf(x));
        NEAR(vf32_sin_near_zero(vf32_all(angle))[0], sin((double)angle), 5e-7);
        NEAR(vf32_cos_near_zero(vf32_all(angle))[0], cos((double)angle), 2e-7);
    }
}

int main(void)
{
    RUN(T(words_are_those_of_random123), T(every_tier_makes_the_same_noise),
        T(the_radius_has_true_tails_to_seven_and_a_half_sigma), T(noise_is_gaussian_and_circular),
        T(vector_functions_agree_with_libm));
}
