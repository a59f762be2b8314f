/* The threshold search on curves that bend, its notice of a floor, and the columns of its job.
 * validate_thresholds.c has the long runs. */
#include "io/results.h"
#include "study/run.h"
#include "tests/data_files.h"
#include "tests/known_curves.h"

/* Of 300 intervals, 285 +- 3.8 or more hold the truth. */
enum { SEARCHES = 300, LEAST_COVERED = 274 };

TEST(intervals_hold_the_truth_where_a_floor_bends_the_curve_at_the_target)
{
    const double cases[][3] = {{0.008, 1, 0.01},  {0.012, 1, 0.1}, {0.016, 1, 0.1},
                               {0.011, 0.3, 0.3}, {0.03, 1, 0.1},  {0.007, 0, 0.05}};
    for (size_t n = 0; n < BL_COUNT(cases); n++) {
        const known_curve curve = {gaussian_waterfall, 0.05, cases[n][0], .slope = cases[n][1]};
        const tally sum = tally_curve(curve, 1e-2, cases[n][2], SEARCHES);
        assert_in_range(sum.covered, LEAST_COVERED, SEARCHES);
        assert_in_range(sum.finished, SEARCHES - 1, SEARCHES);
    }
}

TEST(block_fading_is_covered_and_is_no_floor)
{
    const tally link = tally_link(BLOCK_FADING " precision=2", BLOCK_FADING_DB, SEARCHES);
    const tally formula =
        tally_curve((known_curve){.fer_at = rayleigh_outage}, 1e-3, 0.5, SEARCHES);
    assert_in_range(link.covered, LEAST_COVERED, SEARCHES);
    assert_in_range(formula.covered, LEAST_COVERED, SEARCHES);
    assert_int_equal(link.floors + formula.floors, 0);
}

TEST(a_curve_that_never_rises_above_a_half_is_still_crossed)
{
    const tally sum = tally_curve((known_curve){.fer_at = single_bit}, 1e-3, 0.1, SEARCHES);
    assert_int_equal(sum.finished, SEARCHES);
    assert_in_range(sum.covered, LEAST_COVERED, SEARCHES);
    /* Q(sqrt(2 Es/N0)) = 1e-3 at 6.79 dB. */
    NEAR(AT(job("threshold", "constellation=bpsk frame_bits=1 fer=1e-3 precision=0.1 seed=8"), 0,
            "threshold_db"),
         6.79, 0.15);
    assert_string_equal(search_curve(&(known_curve){.fer_at = single_bit}, 0.6, 0.1, NULL, 0).stop,
                        "no-crossing");
}

TEST(a_steep_waterfall_costs_little_more_than_its_hundred_errors)
{
    const tally sum =
        tally_curve((known_curve){gaussian_waterfall, .width_db = 0.05}, 1e-4, 0.01, SEARCHES);
    assert_true(sum.mean_cost < 160);
    assert_int_equal(sum.floors, 0);
}

static bl_status ignore_report(void *context, const char *text, double seconds_left,
                               bl_error *unused)
{
    (void)context, (void)text, (void)seconds_left, (void)unused;
    return BL_OK;
}

TEST(a_finer_search_draws_only_the_frames_that_a_stored_one_lacks)
{
    known_curve curve = {gaussian_waterfall, 0.1, 0.01, .slope = 1};
    bl_journal journal = {0};
    const bl_monitor monitor = {ignore_report, .journal = &journal};
    const bl_threshold coarse = search_curve(&curve, 1e-2, 0.1, &monitor, -2);
    journal.next = 0;
    const bl_threshold fine = search_curve(&curve, 1e-2, 0.01, &monitor, -2);
    bl_packet_free(&journal.entries);
    assert_true(fine.spent.frames > coarse.spent.frames);
    NEAR(curve.frames, (double)(fine.spent.frames - coarse.spent.frames), 0);
}

/* The target is two decades under the floor. Each search gives notice once, and goes on to its end.
 */
TEST(a_floor_is_noticed_early_and_once)
{
    known_curve curve = {gaussian_waterfall, 0.05, 1e-3, .slope = 0.5};
    double before_notice = 0, all = 0;
    for (size_t n = 1; n <= 20; n++) {
        assert_string_equal(search_curve(&curve, 1e-5, 0.2, NULL, -2 - uniform()).stop,
                            "precision");
        assert_int_equal(curve.floors, n);
        before_notice += curve.frames_until_floor;
        all += curve.frames;
    }
    assert_true(before_notice < 0.02 * all);
}

typedef struct {
    char warning[300], progress[200];
} notices;

static void keep_warning(void *context, size_t row, const char *text)
{
    (void)row;
    notices *const seen = context;
    if (!strstr(text, "counting may take")) /* which depends on the machine's speed */
        snprintf(seen->warning, sizeof seen->warning, "%s", text);
}

static bool stop_after_warning(void *context, size_t point, size_t points, const char *text,
                               double seconds_left)
{
    (void)point, (void)points, (void)seconds_left;
    notices *const seen = context;
    snprintf(seen->progress, sizeof seen->progress, "%s", text);
    return !seen->warning[0];
}

TEST(a_standards_code_without_its_bch_says_so_while_it_runs)
{
    const char *const settings[][2] = {{"code", "dvbs2-normal-2_3"},
                                       {"constellation", "qam256"},
                                       {"fer", "1e-3"},
                                       {"max_frames", "20000"},
                                       {"out", "floor.h5"}};
    bl_study *study;
    bl_results *results;
    notices seen = {0};
    OK(bl_study_create("threshold", &study, &error));
    for (size_t n = 0; n < BL_COUNT(settings); n++)
        OK(bl_study_set(study, settings[n][0], settings[n][1], &error));
    const bl_observer observer = {&seen, .progress = stop_after_warning, .warn = keep_warning};
    assert_int_equal(bl_study_run_observed(study, &observer, NULL, &results, &error),
                     BL_INTERRUPTED);
    bl_study_destroy(study);
    assert_non_null(strstr(seen.warning, "on an error floor"));
    assert_non_null(strstr(seen.warning, "--bch on"));
    assert_non_null(strstr(seen.progress, "on a floor"));
    OK(bl_results_open("floor.h5", &results, &error));
    assert_string_equal(bl_results_text(results, 0, "warning"), seen.warning);
    bl_results_destroy(results);
}

/* Uncoded 16-QAM has 4 bits a symbol, and DVB-S2's short QPSK 1/4 has 3072 in 8100 symbols. */
TEST(ebn0_is_the_threshold_per_payload_bit)
{
    const bl_results *r =
        job("threshold", "constellation=qam16 frame_bits=100 fer=0.1 precision=1");
    NEAR(AT(r, 0, "threshold_db") - AT(r, 0, "ebn0_db"), 6.0206, 1e-4);
    r = job("threshold", "modcod=dvbs2/qpsk-1/4/short fer=0.5 errors=1 precision=1");
    NEAR(AT(r, 0, "threshold_db") - AT(r, 0, "ebn0_db"), 10 * log10(3072.0 / 8100), 1e-9);
}

/* One frame is enough for the column. */
static double capacity_db(const char *settings)
{
    return AT(job("threshold", "code=dvbs2-normal-1_2 iterations=1 max_frames=1 %s", settings), 0,
              "capacity_db");
}

/* The BICM rate of Gray 64-QAM on AWGN: twice that of 8 levels, by the midpoint rule. */
static double qam64_bicm(double esn0_db)
{
    const double sigma = sqrt(21 * pow(10, -esn0_db / 10)), step = 0.01;
    double lost = 0;
    for (int n = -3000; n < 3000; n++) {
        double halves[3][2] = {{0}};
        for (int level = 0; level < 8; level++) {
            const double miss = ((n + 0.5) * step - (2 * level - 7)) / sigma;
            for (int bit = 0; bit < 3; bit++)
                halves[bit][(level ^ level >> 1) >> bit & 1] +=
                    exp(-miss * miss / 2) / (8 * sigma * sqrt(2 * M_PI));
        }
        for (int bit = 0; bit < 3; bit++) {
            const double a = halves[bit][0], b = halves[bit][1];
            lost += step * (a * log2((a + b) / a) + b * log2((a + b) / b));
        }
    }
    return 2 * (3 - lost);
}

TEST(capacity_db_is_where_the_bicm_rate_is_the_codes)
{
    NEAR(qam64_bicm(capacity_db("constellation=qam64")), 3, 1e-4);
}

/* P(|h|^2 < power) for Rice fading: a Poisson mixture of gamma laws. */
static double rice_below(double k, double power)
{
    double sum = 0;
    for (int j = 0; j < 2 * k + 100; j++)
        sum += exp(j * log(k) - k - lgamma(j + 1)) * gsl_cdf_gamma_P((k + 1) * power, j + 1, 1);
    return sum;
}

/* At rate 1/2, BPSK needs an Eb/N0 of 0.187 dB on AWGN, and 1.83 dB on fast Rayleigh fading. */
#define UNFADED_DB (0.187 - 3.0103)
#define ERGODIC_DB (1.83 - 3.0103)

TEST(capacity_db_is_the_outage_limit_under_one_gain_a_frame)
{
    NEAR(capacity_db("constellation=bpsk channel=rayleigh fading_block=64800 fer=0.1"), 6.95, 2e-3);
    NEAR(capacity_db(
             "constellation=bpsk channel=rayleigh fading_block=129600 fec_blocks=4 fer=1e-9"),
         UNFADED_DB + 90, 1e-3);
    for (int k_db = -10; k_db <= 20; k_db += 10) {
        char settings[100];
        snprintf(settings, sizeof settings,
                 "constellation=bpsk channel=rice k_factor=%d fading_block=1e6 fer=1e-4", k_db);
        const double fade = pow(10, (UNFADED_DB - capacity_db(settings)) / 10);
        NEAR(rice_below(pow(10, k_db / 10.0), fade), 1e-4, 3e-7);
    }
}

TEST(capacity_db_is_ergodic_without_memory_and_empty_with_other_memory)
{
    NEAR(capacity_db("constellation=bpsk channel=rayleigh"), ERGODIC_DB, 5e-3);
    const char *const others[] = {
        "constellation=bpsk channel=rayleigh fading_block=32400",
        "constellation=bpsk channel=rayleigh fading_block=70000 fec_blocks=2",
        "constellation=bpsk channel=rayleigh fading_block=64800 frame_interleaver=2",
        "constellation=bpsk channel=rayleigh fading_block=64800 erasure=0.1 erasure_burst=99",
        "constellation=bpsk channel=rayleigh doppler=1e-5",
        "constellation=bpsk erasure=0.1 erasure_burst=9999"};
    for (size_t n = 0; n < BL_COUNT(others); n++)
        assert_true(isnan(capacity_db(others[n])));
}

/* The file has a finished search with an ergodic capacity_db, and one that was interrupted. */
TEST(searches_of_the_first_release_resume_and_get_the_right_limit)
{
    copy_data_file("format-1-threshold-fading.h5", "old.h5");
    const bl_results *r =
        job("threshold", "code=dvbs2-normal-1_2 constellation=qpsk iterations=5 "
                         "channel=rayleigh fading_block=32400 fer=0.3 errors=10 precision=3 "
                         "seed=1,2 out=old.h5 resume=true");
    for (size_t row = 0; row < 2; row++) {
        assert_string_equal(bl_results_text(r, row, "stop"), "precision");
        NEAR(AT(r, row, "capacity_db"), 0.187 - 10 * log10(-log(0.7)), 1e-3);
    }
}

int main(void)
{
    RUN(T(intervals_hold_the_truth_where_a_floor_bends_the_curve_at_the_target),
        T(block_fading_is_covered_and_is_no_floor),
        T(a_curve_that_never_rises_above_a_half_is_still_crossed),
        T(a_steep_waterfall_costs_little_more_than_its_hundred_errors),
        T(a_finer_search_draws_only_the_frames_that_a_stored_one_lacks),
        T(a_floor_is_noticed_early_and_once),
        T(a_standards_code_without_its_bch_says_so_while_it_runs),
        T(ebn0_is_the_threshold_per_payload_bit),
        T(capacity_db_is_where_the_bicm_rate_is_the_codes),
        T(capacity_db_is_the_outage_limit_under_one_gain_a_frame),
        T(capacity_db_is_ergodic_without_memory_and_empty_with_other_memory),
        T(searches_of_the_first_release_resume_and_get_the_right_limit));
}
