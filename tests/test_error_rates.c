/* Whole links against closed forms and published thresholds. */
#include "tests/support.h"

#include <gsl/gsl_cdf.h>

TEST(uncoded_ber_matches_the_closed_forms)
{
    const struct {
        const char *name;
        double ebn0_db, ber;
    } cases[] = {{"bpsk", 4, 1.250e-2}, {"qpsk", 4, 1.250e-2}, {"qam16", 10, 1.754e-3}};
    for (size_t c = 0; c < BL_COUNT(cases); c++) {
        const bl_results *r = job("simulate", "constellation=%s ebn0=%g errors=2000", cases[c].name,
                                  cases[c].ebn0_db);
        const double bits = 2000.0 * 64800;
        NEAR(AT(r, 0, "ber"), cases[c].ber, 4 * sqrt(cases[c].ber / bits) + 3e-4 * cases[c].ber);
    }
}

TEST(an_uncoded_threshold_matches_the_closed_form)
{
    const double ber = 1 - pow(1 - 0.1, 1.0 / 1000);
    const double expected = 10 * log10(pow(gsl_cdf_ugaussian_Qinv(ber), 2) / 2);
    NEAR(AT(job("threshold", "constellation=bpsk frame_bits=1000 fer=0.1"), 0, "threshold_db"),
         expected, 0.02);
}

/* Published at FER 1e-5 in EN 302 307-2; at FER 0.1 the waterfall is up to 0.55 dB lower. */
TEST(s2x_thresholds_lie_just_below_the_published_ones)
{
    const struct {
        const char *name;
        double published_db;
    } cases[] = {{"qpsk-13/45", -2.03},
                 {"8psk-25/36", 7.02},
                 {"32apsk-32/45", 11.75},
                 {"128apsk-3/4", 17.73}};
    for (size_t c = 0; c < BL_COUNT(cases); c++) {
        const bl_results *r =
            job("threshold", "modcod=dvbs2x/%s fer=0.1 errors=30 precision=0.03", cases[c].name);
        NEAR(AT(r, 0, "threshold_db"), cases[c].published_db - 0.3, 0.25);
    }
}

/* Each step is 1 dB, in which a waterfall falls by many decades. */
TEST(fer_never_rises_with_snr_for_any_modcod)
{
    for (size_t m = 0; m < catalogue()->modcod_count; m++) {
        const char *name = catalogue()->modcods[m].name;
        const double efficiency =
            AT(job("simulate", "modcod=%s esn0=30 max_frames=1", name), 0, "efficiency");
        const double limit_db = 10 * log10(pow(2, efficiency) - 1);
        const bl_results *r = job("simulate", "modcod=%s esn0=%.1f:1:%.1f max_frames=4", name,
                                  limit_db - 0.5, limit_db + 24);
        NEAR(AT(r, 0, "fer"), 1, 0);
        for (size_t row = 1; row < bl_results_rows(r); row++)
            if (AT(r, row, "fer") > (row < 6 ? AT(r, row - 1, "fer") : 0))
                FAIL("%s has FER %g at %g dB", name, AT(r, row, "fer"), AT(r, row, "esn0_db"));
    }
}

/* On the same frames. Here FER changes by a factor of 1.5 in 0.025 dB. */
TEST(the_fast_decoder_is_as_good_as_sum_product_and_min_sum_is_worse)
{
    const bl_results *r = job(
        "simulate",
        "modcod=dvbs2/qpsk-1/2/short decoder=bp,fast,min-sum esn0=0.15 errors=1e6 max_frames=1500");
    assert_true(AT(r, 0, "frame_errors") > 100);
    NEAR(AT(r, 1, "fer") / AT(r, 0, "fer"), 1.2, 0.3);
    assert_true(AT(r, 2, "fer_low") > AT(r, 0, "fer_high"));
}

/* 32APSK's labels are not Gray. QPSK's bits are independent, so rounds can change nothing there. */
TEST(iterative_demapping_helps_only_where_bits_share_information)
{
    const bl_results *r = job(
        "simulate", "modcod=dvbs2/32apsk-3/4/short demapper_rounds=0,3 esn0=12.3 max_frames=100");
    assert_true(AT(r, 0, "fer_low") > 0.8 && AT(r, 1, "fer_high") < 0.1);
    r = job("simulate", "modcod=dvbs2/qpsk-1/2/short demapper_rounds=0,2 esn0=0.1 errors=20");
    NEAR(AT(r, 1, "bit_errors"), AT(r, 0, "bit_errors"), 0);
    assert_true(AT(r, 1, "mean_iterations") > AT(r, 0, "mean_iterations"));
}

TEST(uncoded_ber_on_rayleigh_matches_the_closed_form)
{
    const double ber = (1 - sqrt(10.0 / 11)) / 2;
    NEAR(AT(job("simulate", "constellation=bpsk channel=rayleigh ebn0=10"), 0, "ber"), ber,
         4 * sqrt(ber / 100 / 64800));
}

TEST(flooding_takes_about_twice_the_iterations)
{
    const bl_results *r = job(
        "simulate",
        "modcod=dvbs2/qpsk-1/2/short decoder=bp schedule=layered,flooding esn0=1.5 max_frames=100");
    NEAR(AT(r, 1, "mean_iterations") / AT(r, 0, "mean_iterations"), 1.9, 0.3);
}

int main(void)
{
    RUN(T(uncoded_ber_matches_the_closed_forms), T(an_uncoded_threshold_matches_the_closed_form),
        T(s2x_thresholds_lie_just_below_the_published_ones),
        T(fer_never_rises_with_snr_for_any_modcod),
        T(the_fast_decoder_is_as_good_as_sum_product_and_min_sum_is_worse),
        T(flooding_takes_about_twice_the_iterations),
        T(iterative_demapping_helps_only_where_bits_share_information),
        T(uncoded_ber_on_rayleigh_matches_the_closed_form));
}
