/* The method `rare` against closed forms, published floors and counting. */
#include "rare/waterfall/ladder.h"
#include "tests/rare_links.h"

#define RARE "method=rare max_frames=100 "

static void expect_rate(const bl_results *r, size_t row, const char *name, double truth)
{
    if (!interval_holds(r, row, name, truth, 2))
        FAIL("%s is %.3g, not %.3g", name, AT(r, row, name), truth);
}

static void expect_words(const bl_results *r, size_t row, const char *column, const char *words)
{
    if (!strstr(bl_results_text(r, row, column), words))
        FAIL("%s is '%s', which lacks '%s'", column, bl_results_text(r, row, column), words);
}

TEST(uncoded_bits_meet_their_closed_forms)
{
    const bl_results *r = job("simulate", RARE "constellation=bpsk frame_bits=10 ebn0=2,11,14");
    expect_words(r, 0, "basis", "count");
    assert_true(isnan(AT(r, 0, "waterfall_fer")));
    for (size_t row = 1; row < 3; row++) {
        const double ber = ber_on_awgn(AT(r, row, "ebn0_db"));
        expect_words(r, row, "basis", "estimate");
        expect_words(r, row, "stop", "precision");
        expect_rate(r, row, "ber", ber);
        expect_rate(r, row, "fer", 10 * ber);
        expect_rate(r, row, "waterfall_fer", 10 * ber);
        assert_true(AT(r, row, "fer_high") <= 1.5 * AT(r, row, "fer"));
        assert_true(isnan(AT(r, row, "floor_fer")));
        NEAR(AT(r, row, "counted_fer_high"), 1 - pow(0.025, 0.01), 1e-9);
        assert_true(AT(r, row, "replicas") >= 8 &&
                    AT(r, row, "trials") > 100 * AT(r, row, "replicas"));
        assert_string_equal(bl_results_text(r, row, "warning"), "");
    }
    r = job("simulate", RARE ONE_BIT "channel=rayleigh ebn0=84");
    expect_rate(r, 0, "fer", ber_on_rayleigh(84, 1));
}

/* Of Gray 16-QAM's bits, 3 in 4 have a neighbour at the least distance. */
TEST(labels_are_moved_too)
{
    const bl_results *const r = job("simulate", RARE "constellation=qam16 frame_bits=8 esn0=22");
    expect_rate(r, 0, "ber", 0.375 * erfc(sqrt(pow(10, 2.2) / 10)));
}

/* Splitting sees all of this code's errors and so does the floor, yet they count once. */
TEST(repeated_bits_meet_their_closed_forms)
{
    write_repetition_code();
    const bl_results *r = job("simulate", RARE THREE_TIMES "ebn0=14 fer_precision=0.15");
    expect_rate(r, 0, "fer", ber_on_awgn(14));
    expect_rate(r, 0, "floor_fer", ber_on_awgn(14));
    expect_rate(r, 0, "ldpc_floor_fer", ber_on_awgn(14));
    expect_rate(r, 0, "ldpc_fer", ber_on_awgn(14));
    assert_string_equal(bl_results_text(r, 0, "floor_sets"), "1 (3,0) 100% at 0 1 2");
    assert_string_equal(bl_results_text(r, 0, "ldpc_floor_sets"), "1 (3,0) 100% at 0 1 2");
    assert_true(AT(r, 0, "floor_largest_share") > 0 && AT(r, 0, "floor_largest_share") < 0.02);
    r = job("simulate", RARE THREE_TIMES "channel=rayleigh ebn0=42 fer_precision=0.15");
    expect_rate(r, 0, "fer", ber_on_rayleigh(42, 3));
}

TEST(a_long_repetition_meets_its_closed_form_by_splitting)
{
    write_long_repetition_code();
    const bl_results *const r = job("simulate", RARE MANY_TIMES "ebn0=12 fer_precision=0.3");
    expect_words(r, 0, "stop", "precision");
    expect_rate(r, 0, "waterfall_fer", ber_on_awgn(12));
}

/* With one gain for the whole frame, repeating gains nothing. */
TEST(a_link_without_a_floor_search_says_so)
{
    write_repetition_code();
    const bl_results *const r =
        job("simulate", RARE THREE_TIMES "channel=rayleigh fading_block=3 ebn0=50");
    expect_rate(r, 0, "fer", ber_on_rayleigh(50, 1));
    expect_words(r, 0, "warning", "no floor search applies");
}

TEST(trapped_frames_have_a_ladder_of_their_own)
{
    enum { REPLICAS = 8 };
    write_code_with_floor();
    bl_link_request request = default_link();
    request.codec.code = "floor.qc";
    request.constellation = "qpsk";
    bl_trial_source source = {create_link(request), .machine = {bl_simd_best(), 2}, .seed = 1};
    bl_ladder *waterfall;
    bl_traps traps;
    bl_population *replicas;
    OK(bl_batches_create(source.link, "", source.machine, &arena, &source.batches, &error));
    OK(bl_ladder_create(&source, &arena, &waterfall, &error));
    OK(bl_ladder_seek_traps(waterfall, 300, &traps, &error));
    assert_null(traps.ladder);
    OK(bl_ladder_seek_traps(waterfall, 50000, &traps, &error));
    assert_non_null(traps.ladder);
    OK(bl_ladder_climb(traps.ladder, 3, 0, REPLICAS, &arena, &replicas, &error));
    double mean = 0;
    for (size_t r = 0; r < REPLICAS; r++)
        mean += replicas[r].fer / REPLICAS;
    /* A replica's deviation is about its mean, so this is three deviations. */
    NEAR(log(mean / planted_fer(3)), 0, 3 / sqrt(REPLICAS));
}

TEST(a_row_without_floors_says_so)
{
    write_repetition_code();
    const bl_results *const r = job("simulate", RARE THREE_TIMES "ebn0=9 floors=off");
    expect_rate(r, 0, "waterfall_fer", ber_on_awgn(9));
    assert_true(isnan(AT(r, 0, "floor_fer")));
    expect_words(r, 0, "warning", "floors is off");
}

/* One word of weight 2 lies within a symbol, so one erasure hides it, and its bit is then a guess.
 */
TEST(bits_of_one_symbol_are_lost_together)
{
    const char *const link = "code=" DATA_DIR "small20.qc constellation=qpsk esn0=15";
    const bl_results *const counted = job("simulate", "%s erasure=1e-3 errors=400", link);
    const bl_results *r = job("simulate", RARE "%s erasure=1e-7", link);
    NEAR(AT(r, 0, "fer") / AT(counted, 0, "fer") / 1e-4, 1, 0.25);
    r = job("simulate", RARE ONE_BIT "erasure=1e-9 ebn0=12");
    expect_words(r, 0, "warning", "no floor search applies");
}

TEST(a_resumed_row_gets_no_worse)
{
    const char *const row = "method=rare " ONE_BIT "ebn0=10 out=kept.h5 resume=true";
    const bl_results *const fine = job("simulate", "%s max_frames=10 fer_precision=0.2", row);
    const bl_results *const r =
        job("simulate", "%s max_frames=20 fer_precision=3 max_trials=1", row);
    NEAR(AT(r, 0, "frames"), 20, 0);
    NEAR(AT(r, 0, "fer_high"), AT(fine, 0, "fer_high"), 0);
}

TEST(the_tanner_floor_follows_the_decoder)
{
    const bl_results *const r =
        job("simulate", RARE TANNER BPSK_FLOODING "llr_limit=40,10 ebn0=7 fer_precision=0.8");
    expect_rate(r, 0, "fer", 1.7e-9);
    expect_rate(r, 1, "fer", 2.8e-8);
    expect_words(r, 1, "floor_sets", "465 (8,2)");
}

/* Both the estimate and the count are allowed twice their 95% interval. */
static void agrees_with_count(const char *link, const char *name)
{
    const bl_results *const counted = job("simulate", "%s iterations=10 errors=100", link);
    const bl_results *const r =
        job("simulate",
            "%s iterations=10 method=rare max_frames=1 fer_precision=0.4 max_trials=1e5", link);
    const double miss = log(AT(r, 0, name) / AT(counted, 0, name));
    expect_words(r, 0, "basis", "estimate");
    assert_true(AT(counted, 0, "frame_errors") == 100);
    if (!(fabs(miss) < 2 * hypot(log(1.4), 0.25)))
        FAIL("%s: %s is %.3g, and counted %.3g", link, name, AT(r, 0, name), AT(counted, 0, name));
}

TEST(estimates_agree_with_counts)
{
    agrees_with_count(TANNER "constellation=qam64 interleaver=random ebn0=8.5 packet_bits=16",
                      "per");
    agrees_with_count(
        TANNER
        "constellation=qpsk channel=rayleigh erasure=0.1 ebn0=8 puncture=150-154 shorten=0-3",
        "fer");
    agrees_with_count(TANNER "constellation=qpsk channel=rayleigh rotation=29 ebn0=5.5", "ber");
    agrees_with_count("code=wifi-648-1_2 constellation=qpsk channel=rayleigh rotation=29 ebn0=5",
                      "fer");
}

/* One frame in 100 000 is erased whole, which no small move brings about. */
TEST(plain_frames_overrule_an_estimate_that_they_contradict)
{
    const char *const link = "constellation=bpsk frame_bits=20 erasure=1e-5 erasure_burst=1e6 "
                             "method=rare max_frames=1e6 max_trials=1e5 errors=8";
    const bl_results *r = job("simulate", "%s ebn0=13 fer_precision=0.8", link);
    expect_words(r, 0, "warning", "contradict the estimate");
    expect_words(r, 0, "basis", "count");
    NEAR(AT(r, 0, "fer"), AT(r, 0, "frame_errors") / AT(r, 0, "frames"), 0);
    expect_rate(r, 0, "fer", 1e-5);
    r = job("threshold", "%s fer=1e-8 precision=0.3", link);
    expect_words(r, 0, "stop", "contradicted");
    assert_true(isnan(AT(r, 0, "threshold_db")) && AT(r, 0, "low_db") > 10);
}

TEST(a_rate_beyond_reach_is_an_upper_limit)
{
    const bl_results *r = job("simulate", RARE ONE_BIT "ebn0=20");
    expect_words(r, 0, "stop", "bound");
    assert_true(AT(r, 0, "fer") == 0 && AT(r, 0, "fer_high") > 0 && AT(r, 0, "fer_high") < 1e-13);
    r = job("simulate", RARE ONE_BIT "ebn0=8,11,12,13 stop_below=1e-5");
    assert_int_equal(bl_results_rows(r), 2);
    r = job("simulate", RARE ONE_BIT "ebn0=11 fer_precision=0.02 max_trials=1");
    expect_words(r, 0, "stop", "trials");
    expect_words(r, 0, "warning", "short of its precision");
}

static void expect_threshold(const bl_results *r, double truth_db, double precision_db)
{
    expect_words(r, 0, "stop", "precision");
    assert_true(AT(r, 0, "high_db") - AT(r, 0, "low_db") <= 2 * precision_db);
    NEAR(AT(r, 0, "ebn0_db"), truth_db, AT(r, 0, "high_db") - AT(r, 0, "low_db"));
}

TEST(thresholds_meet_closed_forms)
{
    write_repetition_code();
    const double fer = ber_on_awgn(12);
    const bl_results *r = job("threshold", RARE ONE_BIT "fer=%.9g precision=0.1", fer);
    expect_threshold(r, 12, 0.1);
    NEAR(AT(r, 0, "waterfall_fer"), fer, 1e-6 * fer);
    NEAR(AT(r, 0, "counted_fer_high"), 1 - pow(0.025, 0.01), 1e-9);
    expect_threshold(job("threshold", RARE ONE_BIT "channel=rayleigh fer=%.9g precision=1.5",
                         ber_on_rayleigh(50, 1)),
                     50, 1.5);
    r = job("threshold", RARE THREE_TIMES "per=%.9g precision=0.05", fer);
    expect_threshold(r, 12, 0.05);
    NEAR(AT(r, 0, "floor_fer"), fer, 0.1 * fer);
    assert_true(AT(r, 0, "floor_fer_high") > fer && AT(r, 0, "floor_fer_high") < 2 * fer);
    expect_words(r, 0, "floor_sets", "(3,0)");
    r = job("threshold", RARE ONE_BIT "erasure=0.1 fer=1e-3");
    expect_words(r, 0, "stop", "no-crossing");
    assert_true(isnan(AT(r, 0, "threshold_db")));
}

TEST(settings_that_make_no_sense_are_refused)
{
    bl_results *r;
    REFUSED(try_job("threshold", RARE ONE_BIT "fer=0.1", &r), "count higher error rates");
    REFUSED(try_job("threshold", TANNER "constellation=bpsk per=1e-5", &r), "the method rare");
    REFUSED(try_job("threshold", RARE TANNER "constellation=bpsk per=1e-5 fer=1e-5", &r),
            "unless per");
    REFUSED(try_job("simulate", ONE_BIT "esn0=1 fer_precision=0.1", &r), "the method rare");
}

/* An argument chooses tests by a pattern. */
int main(int count, char **arguments)
{
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    RUN(T(uncoded_bits_meet_their_closed_forms), T(labels_are_moved_too),
        T(repeated_bits_meet_their_closed_forms),
        T(a_long_repetition_meets_its_closed_form_by_splitting),
        T(a_link_without_a_floor_search_says_so), T(trapped_frames_have_a_ladder_of_their_own),
        T(a_row_without_floors_says_so), T(bits_of_one_symbol_are_lost_together),
        T(a_resumed_row_gets_no_worse), T(the_tanner_floor_follows_the_decoder),
        T(estimates_agree_with_counts), T(plain_frames_overrule_an_estimate_that_they_contradict),
        T(a_rate_beyond_reach_is_an_upper_limit), T(thresholds_meet_closed_forms),
        T(settings_that_make_no_sense_are_refused));
}
