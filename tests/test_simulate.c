/* Counting, stop rules and repeatability. */
#include "tests/support.h"

#define SHORT "modcod=dvbs2/8psk-3/5/short"

static void assert_same_counts(const bl_results *a, size_t a_row, const bl_results *b, size_t b_row)
{
    const char *columns[] = {"frames",          "frame_errors",
                             "bit_errors",      "ldpc_frame_errors",
                             "ldpc_bit_errors", "total_iterations"};
    assert_true(AT(a, a_row, "bit_errors") > 0);
    for (size_t c = 0; c < BL_COUNT(columns); c++)
        NEAR(AT(a, a_row, columns[c]), AT(b, b_row, columns[c]), 0);
}

TEST(counts_are_the_same_for_any_threads_and_tier)
{
    const char *links[] = {SHORT " esn0=5.3 errors=5",
                           SHORT " esn0=5.3 errors=3 decoder=bp demapper=max-log",
                           "constellation=qam64 frame_bits=100 esn0=22 errors=300"};
    for (size_t l = 0; l < BL_COUNT(links); l++) {
        const bl_results *expected = job("simulate", "%s threads=1", links[l]);
        assert_true(AT(expected, 0, "frames") > AT(expected, 0, "frame_errors"));
        EACH_TIER (tier) {
            const bl_results *r =
                job("simulate", "%s simd=%s threads=1,2,5", links[l], bl_simd_name(tier));
            assert_int_equal(bl_results_rows(r), 3);
            for (size_t row = 0; row < 3; row++)
                assert_same_counts(expected, 0, r, row);
        }
    }
}

TEST(thresholds_are_the_same_for_any_threads)
{
    const bl_results *r =
        job("threshold", "constellation=qpsk frame_bits=200 fer=0.05 precision=0.1 threads=1,2,5");
    for (size_t row = 1; row < 3; row++) {
        NEAR(AT(r, row, "threshold_db"), AT(r, 0, "threshold_db"), 0);
        NEAR(AT(r, row, "frames"), AT(r, 0, "frames"), 0);
    }
}

TEST(a_point_does_not_depend_on_its_place_but_on_its_seed)
{
    const bl_results *sweep =
        job("simulate", "constellation=qpsk seed=1,2 esn0=0.1:0.1:0.3 errors=3");
    assert_same_counts(sweep, 2, job("simulate", "constellation=qpsk esn0=0.3 errors=3"), 0);
    assert_true(AT(sweep, 2, "bit_errors") != AT(sweep, 5, "bit_errors"));
}

TEST(the_scale_of_a_constellation_does_not_matter)
{
    write_file("small.csv", "label,i,q\n00,1,1\n01,1,-1\n10,-1,1\n11,-1,-1\n");
    write_file("large.csv",
               "label,i,q\n00,1000,1000\n01,1000,-1000\n10,-1000,1000\n11,-1000,-1000\n");
    const bl_results *r = job(
        "simulate", "code=dvbs2-short-1_2 constellation=small.csv,large.csv,qpsk esn0=0 errors=3");
    assert_same_counts(r, 0, r, 1);
    assert_same_counts(r, 0, r, 2);
}

TEST(without_signal_every_frame_fails)
{
    const bl_results *r = job(
        "simulate", "modcod=dvbs2/qpsk-1/2/short,dvbs2/32apsk-3/4/short decoder=fast,bp,min-sum "
                    "esn0=-40,-100 iterations=3 max_frames=3");
    for (size_t row = 0; row < 12; row++) {
        NEAR(AT(r, row, "fer"), 1, 0);
        NEAR(AT(r, row, "ber"), 0.5, 0.02);
    }
}

TEST(without_noise_no_frame_fails)
{
    const bl_results *r = job(
        "simulate", "code=none,dvbs2-short-8_9 constellation=qam256,dvbs2x/128apsk-3/4 "
                    "decoder=fast,bp,min-sum demapper=exact,max-log esn0=60,100,300 max_frames=1");
    assert_int_equal(bl_results_rows(r), 48);
    for (size_t row = 0; row < 48; row++)
        NEAR(AT(r, row, "ldpc_bit_errors"), 0, 0);
}

TEST(ebn0_counts_payload_bits_per_symbol_sent)
{
    NEAR(AT(job("simulate", "constellation=qam64 frame_bits=1000 ebn0=0 errors=1"), 0, "esn0_db"),
         10 * log10(1000.0 / 167), 1e-9);
    NEAR(AT(job("simulate", "modcod=dvbs2x/128apsk-3/4 esn0=30 max_frames=1"), 0, "ebn0_db"),
         30 - 10 * log10(48408.0 / 9270), 1e-9);
    NEAR(AT(job("simulate", "code=dvbs2-short-1_2 constellation=bpsk ebn0=9 max_frames=1"), 0,
            "esn0_db"),
         9 + 10 * log10(7200.0 / 16200), 1e-9);
}

TEST(flags_replace_the_parts_of_a_modcod)
{
    const bl_results *r =
        job("simulate", SHORT
            " constellation=8psk,qam4096 code=dvbs2-short-1_4 bch=auto,off esn0=50 max_frames=1");
    assert_string_equal(bl_results_text(r, 0, "interleaver"), "210");
    assert_string_equal(bl_results_text(r, 2, "interleaver"), "columns");
    NEAR(AT(r, 0, "payload_bits"), 3072, 0);
    NEAR(AT(r, 1, "payload_bits"), 3240, 0);
    NEAR(AT(r, 2, "symbols"), 1350, 0);
    NEAR(AT(r, 2, "bit_errors"), 0, 0);
}

/* Without iterations, BCH sees the channel's errors: a frame fails if it has more than t = 12. */
TEST(errors_are_counted_before_and_after_bch)
{
    const bl_results *r = job("simulate", "modcod=dvbs2/qpsk-1/4/short decoder=min-sum "
                                          "iterations=0 esn0=8.6 errors=1e6 max_frames=1000");
    const double p = erfc(sqrt(pow(10, 0.86) / 2)) / 2;
    double term = pow(1 - p, 3240), correctable = 0;
    for (int errors = 0; errors <= 12; errors++) {
        correctable += term;
        term *= (3240.0 - errors) / (errors + 1) * p / (1 - p);
    }
    NEAR(AT(r, 0, "fer"), 1 - correctable, 4 * sqrt(0.25 / 1000));
    NEAR(AT(r, 0, "ldpc_fer"), 1, 0.002);
    NEAR(AT(r, 0, "ldpc_ber"), p, 4 * sqrt(p / 3240000));
}

TEST(each_stop_rule_ends_a_point)
{
    const bl_results *r =
        job("simulate", "constellation=bpsk frame_bits=100 esn0=4,20 errors=7 max_frames=1000");
    assert_string_equal(bl_results_text(r, 0, "stop"), "errors");
    NEAR(AT(r, 0, "frame_errors"), 7, 0);
    assert_string_equal(bl_results_text(r, 1, "stop"), "frames");
    NEAR(AT(r, 1, "frames"), 1000, 0);
    NEAR(AT(r, 1, "fer_high"), 3.682e-3, 1e-6);
    assert_string_equal(
        bl_results_text(job("simulate", "constellation=bpsk esn0=20 max_frames=1e15 time=0.01"), 0,
                        "stop"),
        "time");
}

TEST(stop_below_ends_each_curve_on_its_own)
{
    const bl_results *r = job(
        "simulate",
        "constellation=bpsk,qam16 frame_bits=100 esn0=0,12,24,36,3 max_frames=50 stop_below=0.1");
    const double expected[] = {0, 12, 3, 0, 12, 24, 3};
    assert_int_equal(bl_results_rows(r), BL_COUNT(expected));
    for (size_t row = 0; row < BL_COUNT(expected); row++)
        NEAR(AT(r, row, "esn0_db"), expected[row], 0);
    /* Twenty frames cannot show that FER is below 1e-6. */
    r = job("simulate",
            "constellation=bpsk frame_bits=100 esn0=20,21 max_frames=20 stop_below=1e-6");
    assert_int_equal(bl_results_rows(r), 2);
}

int main(void)
{
    RUN(T(counts_are_the_same_for_any_threads_and_tier), T(thresholds_are_the_same_for_any_threads),
        T(a_point_does_not_depend_on_its_place_but_on_its_seed),
        T(the_scale_of_a_constellation_does_not_matter), T(without_signal_every_frame_fails),
        T(without_noise_no_frame_fails), T(ebn0_counts_payload_bits_per_symbol_sent),
        T(flags_replace_the_parts_of_a_modcod), T(errors_are_counted_before_and_after_bch),
        T(each_stop_rule_ends_a_point), T(stop_below_ends_each_curve_on_its_own));
}
