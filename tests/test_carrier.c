/* Phase detectors and the carrier loop. */
#include "io/results.h"
#include "tests/support.h"

#define APSK "constellation=dvbs2x/32apsk-32/45 "
#define DETECTORS "detector=optimal,decision-directed,viterbi-viterbi "

/* Of an independent calculation. */
TEST(fisher_information_of_two_32apsks)
{
    const double expected[] = {2.543, 26.296, 2.140, 24.368};
    const bl_results *r =
        job("jitter", "constellation=dvbs2x/32apsk-32/45,dvbs2/32apsk-3/4 esn0=12,15");
    for (size_t row = 0; row < 4; row++) {
        NEAR(AT(r, row, "information"), expected[row], 0.001);
        NEAR(AT(r, row, "variance_rad2") * expected[row] / 2e-4, 1, 5e-4);
    }
    NEAR(AT(job("jitter", APSK "peak_snr=%.6f", AT(r, 0, "peak_snr_db")), 0, "information"),
         expected[0], 0.001);
}

/* For BPSK the decision-directed slope is erf(sqrt(SNR)) and the variance N0 / 2. Squaring, which
 * is Viterbi-Viterbi with power 2, loses the factor 1 + 1 / (2 SNR). */
TEST(bpsk_detectors_match_their_closed_forms)
{
    const bl_results *r = job("jitter", "constellation=bpsk " DETECTORS "esn0=0");
    NEAR(AT(r, 1, "variance_rad2") / (1e-4 / pow(erf(1), 2)), 1, 1e-3);
    NEAR(AT(r, 2, "variance_rad2") / 1.5e-4, 1, 1e-4);
}

TEST(no_detector_beats_the_optimal_one_which_tends_to_that_of_known_symbols)
{
    const bl_results *r =
        job("jitter", "constellation=8psk,qam16,dvbs2x/32apsk-32/45 " DETECTORS "esn0=8,14,20,60");
    for (size_t row = 0; row < r->rows; row++) {
        assert_true(AT(r, row, "variance_rad2") >=
                    0.998 * AT(r, row / 12 * 12 + row % 4, "variance_rad2"));
        if (row % 12 == 3)
            NEAR(AT(r, row, "variance_rad2") / 1e-10, 1, 1e-3);
    }
}

/* A run of this length measures the variance to 2%. */
TEST(the_simulated_loop_agrees_with_the_computed_variance)
{
    const bl_results *r = job("jitter", APSK DETECTORS
                              "phase_noise=0,0.03 loop_bandwidth=1e-3 esn0=17 loop_symbols=1.3e6");
    for (size_t row = 0; row < r->rows; row++) {
        NEAR(AT(r, row, "slipped_runs"), 0, 0);
        NEAR(AT(r, row, "simulated_rad2") / AT(r, row, "variance_rad2"), 1, 0.08);
    }
    assert_true(AT(r, 1, "variance_rad2") > 1.5 * AT(r, 0, "variance_rad2"));
}

TEST(a_loop_that_slips_is_reported_and_not_averaged)
{
    const bl_results *r =
        job("jitter", APSK "phase_noise=1 loop_bandwidth=1e-3 esn0=12 loop_symbols=1");
    NEAR(AT(r, 0, "slipped_runs"), 16, 0);
    assert_true(isnan(AT(r, 0, "simulated_rad2")));
}

TEST(in_the_coded_chain_a_loop_must_be_wide_enough_for_the_phase_noise)
{
    const char *link = "modcod=dvbs2/8psk-2/3/short esn0=8.5 pll=true max_frames=30";
    NEAR(AT(job("simulate", "%s", link), 0, "fer"), 0, 0);
    const bl_results *r = job("simulate", "%s phase_noise=0.4 loop_bandwidth=1e-5,2e-3", link);
    assert_true(AT(r, 0, "fer_low") > 0.5 && AT(r, 1, "fer_high") < 0.2);
    bl_results *ignored;
    REFUSED(try_job("simulate", "constellation=qpsk esn0=5 phase_noise=1", &ignored),
            "applies to a carrier loop");
    REFUSED(try_job("simulate", "constellation=qpsk esn0=5 pll=true channel=rayleigh", &ignored),
            "pll: with fading");
}

int main(void)
{
    RUN(T(fisher_information_of_two_32apsks), T(bpsk_detectors_match_their_closed_forms),
        T(no_detector_beats_the_optimal_one_which_tends_to_that_of_known_symbols),
        T(the_simulated_loop_agrees_with_the_computed_variance),
        T(a_loop_that_slips_is_reported_and_not_averaged),
        T(in_the_coded_chain_a_loop_must_be_wide_enough_for_the_phase_noise));
}
