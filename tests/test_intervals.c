/* Confidence intervals, and the threshold search on curves whose answer is known. */
#include "sim/threshold.h"
#include "tests/support.h"

#include <gsl/gsl_cdf.h>

/* P(at most k events), term by term. */
static double binomial_up_to(double k, double n, double p)
{
    long double sum = 0, log_term = n * log1pl(-p);
    for (uint64_t j = 0; j <= (uint64_t)k; j++) {
        sum += expl(log_term);
        log_term += logl((n - (double)j) / ((double)j + 1) * p / (1 - p));
    }
    return (double)sum;
}

TEST(binomial_limits_leave_two_and_a_half_percent_on_each_side)
{
    const double events[] = {1, 2, 9, 10, 100, 3000, 9999, 10002, 200000};
    const double ratios[] = {1.3, 2, 10, 1e3, 1e5, 9e5, 2e6, 1e9};
    for (size_t trial = 0; trial < BL_COUNT(events) * BL_COUNT(ratios); trial++) {
        const double k = events[trial % BL_COUNT(events)],
                     n = ceil(k * ratios[trial / BL_COUNT(events)]);
        const bl_interval limits = bl_binomial_interval((uint64_t)k, (uint64_t)n);
        NEAR(binomial_up_to(k, n, limits.high), 0.025, 2e-5);
        NEAR(binomial_up_to(k - 1, n, limits.low), 0.975, 2e-5);
    }
}

TEST(no_errors_and_all_errors_have_closed_forms)
{
    for (uint64_t n = 1; n <= 1000000000000000; n *= 10) {
        const double edge = -expm1(log(0.025) / (double)n);
        NEAR(bl_binomial_interval(0, n).low, 0, 0);
        NEAR(bl_binomial_interval(0, n).high, edge, 1e-5 * edge);
        NEAR(bl_binomial_interval(n, n).low, 1 - edge, 1e-9);
        NEAR(bl_binomial_interval(n, n).high, 1, 0);
    }
}

/* 2% of frames have a burst of 1 to 999 errors in 10000 bits. 1000 intervals hold the truth 950 +-
 * 7 times, or a little more often. */
TEST(ber_limits_allow_for_bursts)
{
    size_t covered = 0;
    for (size_t trial = 0; trial < 1000; trial++) {
        bl_errors errors = {0};
        for (size_t f = 0; f < 2500; f++) {
            const double burst = uniform() < 0.02 ? 1 + floor(999 * uniform()) : 0;
            errors.frames += burst > 0;
            errors.bits += burst;
            errors.bits_squared += burst * burst;
        }
        const bl_interval limits = bl_ber_interval(errors, 2500, 10000);
        covered += limits.low <= 1e-3 && 1e-3 <= limits.high;
    }
    assert_in_range(covered, 929, 985);
}

/* FER = floor + Q((SNR - middle) / width) */
typedef struct {
    double middle, width, floor;
    double answer, frames, frames_near;
} curve;

static bl_status run_batch(void *context, double snr_db, const bl_stop_rule *rule,
                           bl_counts *counts, bl_error *unused)
{
    (void)unused;
    curve *c = context;
    const double fer = fmin(1, c->floor + gsl_cdf_ugaussian_Q((snr_db - c->middle) / c->width));
    const uint64_t before = counts->frames;
    while (!bl_stop_reason(rule, counts)) {
        const double to_next_error =
            fer == 0 ? HUGE_VAL : 1 + floor(log(1 - uniform()) / log1p(-fer));
        const double left = (double)(rule->max_frames - counts->frames);
        counts->frames += (uint64_t)fmin(to_next_error, left);
        counts->frame_errors += to_next_error <= left;
    }
    c->frames += (double)(counts->frames - before);
    c->frames_near +=
        fabs(snr_db - c->answer) < 0.5 * c->width ? (double)(counts->frames - before) : 0;
    return BL_OK;
}

static bl_threshold search(curve *c, double fer, double start_db, uint64_t max_frames)
{
    const bl_threshold_goal goal = {fer, 0.01, {100, max_frames, NAN}};
    bl_threshold found;
    OK(bl_threshold_search((bl_frame_source){run_batch, c, NULL}, &goal, start_db, NULL, &found,
                           &error));
    return found;
}

/* 400 intervals hold the truth 380 +- 4.4 times, or a little more often. */
TEST(threshold_intervals_are_honest_and_frames_are_spent_near_the_answer)
{
    const double cases[][4] = {{5, 0.05, 1e-2, 3},
                               {5, 0.05, 1e-5, -20},
                               {-3, 0.3, 1e-3, 10},
                               {9, 1, 0.5, 0},
                               {2, 0.1, 0.9, 0}};
    for (size_t n = 0; n < BL_COUNT(cases); n++) {
        const double fer = cases[n][2];
        curve c = {cases[n][0], cases[n][1],
                   .answer = cases[n][0] + cases[n][1] * gsl_cdf_ugaussian_Qinv(fer)};
        size_t covered = 0;
        for (size_t trial = 0; trial < 400; trial++) {
            const bl_threshold found = search(&c, fer, cases[n][3], UINT64_MAX / 2);
            const bl_interval interval = found.crossing.interval;
            assert_string_equal(found.stop, "precision");
            assert_true(interval.high - interval.low <= 0.02 + 1e-9);
            covered += interval.low <= c.answer && c.answer <= interval.high;
        }
        assert_in_range(covered, 368, 396);
        assert_true(c.frames_near > (fer <= 0.5 ? 0.7 : 0.5) * c.frames);
    }
}

TEST(a_search_that_cannot_finish_says_so)
{
    curve floored = {5, 0.05, .floor = 0.05};
    const bl_threshold none = search(&floored, 1e-3, 3, 100000000);
    assert_string_equal(none.stop, "no-crossing");
    assert_true(isnan(none.crossing.snr_db));

    curve plain = {5, 0.05, .floor = 0};
    for (uint64_t budget = 1; budget < 8000; budget += 1 + budget / 3) {
        const bl_threshold found = search(&plain, 1e-2, 3, budget);
        assert_string_equal(found.stop, "frames");
        assert_int_equal(found.spent.frames, budget);
        assert_false(found.crossing.interval.low > 5.116 + 0.02 ||
                     found.crossing.interval.high < 5.116 - 0.02);
    }
}

int main(void)
{
    RUN(T(binomial_limits_leave_two_and_a_half_percent_on_each_side),
        T(no_errors_and_all_errors_have_closed_forms), T(ber_limits_allow_for_bursts),
        T(threshold_intervals_are_honest_and_frames_are_spent_near_the_answer),
        T(a_search_that_cannot_finish_says_so));
}
