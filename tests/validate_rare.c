/* The intervals of the method `rare` hold closed forms at 1e-12, and its floors are the published
 * ones. */
#include "tests/rare_links.h"

enum { SEEDS = 200, FEWER_SEEDS = 20 };

/* Each run stops at its first, coarsest estimate, where an interval is the likeliest to fail. */
static void check_coverage(const char *settings, double truth, int seeds)
{
    const bl_results *const r =
        job("simulate", "%s method=rare max_frames=1 fer_precision=10 seed=1001:1:%d", settings,
            1000 + seeds);
    size_t covered = 0;
    double mean = 0, squares = 0;
    for (size_t row = 0; row < (size_t)seeds; row++) {
        const double ratio = AT(r, row, "fer") / truth;
        covered += ratio > 0 && interval_holds(r, row, "fer", truth, 1);
        mean += ratio / seeds;
        squares += ratio * ratio / seeds;
    }
    const double deviation = sqrt((squares - mean * mean) / seeds);
    print_message("%s: FER %.2e, covered %zu of %d, mean %.3f +- %.3f of it\n", settings, truth,
                  covered, seeds, mean, deviation);
    assert_true((double)covered >= 0.9 * seeds);
    NEAR(mean, 1, 4 * deviation + 0.01);
}

TEST(uncoded_on_awgn)
{
    check_coverage(ONE_BIT "ebn0=14", ber_on_awgn(14), SEEDS);
}

TEST(uncoded_on_rayleigh)
{
    check_coverage(ONE_BIT "channel=rayleigh ebn0=114", ber_on_rayleigh(114, 1), SEEDS);
}

TEST(repeated_on_awgn)
{
    write_repetition_code();
    check_coverage(THREE_TIMES "ebn0=14", ber_on_awgn(14), SEEDS);
}

TEST(repeated_on_rayleigh)
{
    write_repetition_code();
    check_coverage(THREE_TIMES "channel=rayleigh ebn0=42.1", ber_on_rayleigh(42.1, 3), SEEDS);
}

TEST(repeated_many_times)
{
    write_long_repetition_code();
    check_coverage(MANY_TIMES "ebn0=14", ber_on_awgn(14), FEWER_SEEDS);
}

/* The published values come from importance sampling by another program. */
static void check_floor(const char *settings, double published, double factor, double precision)
{
    const bl_results *const r =
        job("simulate", "%s " BPSK_FLOODING "method=rare max_frames=1 fer_precision=%g", settings,
            precision);
    print_message("%s: %.2e (%.2e to %.2e), published %.2e\n", strrchr(settings, '/') + 1,
                  AT(r, 0, "fer"), AT(r, 0, "fer_low"), AT(r, 0, "fer_high"), published);
    NEAR(log(AT(r, 0, "fer") / published), 0, log(factor));
}

TEST(the_tanner_floor)
{
    check_floor(TANNER "ebn0=4", 7.6e-4, 1.3, 0.2);
    check_floor(TANNER "ebn0=5", 2.26e-5, 1.3, 0.2);
    check_floor(TANNER "ebn0=6", 3.5e-7, 1.3, 0.2);
    check_floor(TANNER "ebn0=7", 1.7e-9, 1.3, 0.2);
    check_floor(TANNER "ebn0=7 llr_limit=10", 2.8e-8, 1.3, 0.2);
}

TEST(the_margulis_floor)
{
    check_floor("code=" DATA_DIR "margulis2640.alist ebn0=2.8", 3.8e-8, 2, 0.6);
    check_floor("code=" DATA_DIR "margulis2640.alist ebn0=2.8 llr_limit=10", 1.4e-6, 2, 0.6);
    check_floor("code=" DATA_DIR "margulis2640.alist ebn0=3.4 llr_limit=10", 1.4e-7, 2, 0.6);
}

/* Its words have no cycle, so the search does not list them. On AWGN a rotation changes no error
 * rate, but leaves the link without a search at all. */
TEST(a_planted_floor)
{
    write_code_with_floor();
    const bl_results *const r =
        job("simulate", "code=floor.qc constellation=qpsk rotation=off,29 esn0=4.5 "
                        "method=rare max_frames=1");
    for (size_t row = 0; row < 2; row++) {
        print_message("%.2e (%.2e to %.2e), unlisted %.2e, closed form %.2e\n", AT(r, row, "fer"),
                      AT(r, row, "fer_low"), AT(r, row, "fer_high"), AT(r, row, "unlisted_fer"),
                      planted_fer(4.5));
        assert_true(interval_holds(r, row, "fer", planted_fer(4.5), 2));
    }
    NEAR(AT(r, 1, "unlisted_fer"), AT(r, 1, "floor_fer"), 0);
}

/* An argument chooses tests by a pattern. */
int main(int count, char **arguments)
{
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    RUN(T(uncoded_on_awgn), T(uncoded_on_rayleigh), T(repeated_on_awgn), T(repeated_on_rayleigh),
        T(repeated_many_times), T(the_tanner_floor), T(the_margulis_floor), T(a_planted_floor));
}
