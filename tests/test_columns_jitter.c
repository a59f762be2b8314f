/* Every column of `jitter`. */
#include "tests/columns.h"

#include <gsl/gsl_cdf.h>

/* Squaring BPSK, which is Viterbi-Viterbi with power 2, gives the information 2 SNR of known
 * symbols, over the squaring loss 1 + 1 / (2 SNR). */
TEST(the_squaring_loop)
{
    const job_row r =
        run_job("jitter", "constellation=bpsk detector=viterbi-viterbi loop_bandwidth=2e-3 esn0=3");
    const double snr = from_db(3), information = 2 * snr / (1 + 1 / (2 * snr));
    const double variance = 2 * 2e-3 / information, degrees = sqrt(variance) * 180 / M_PI;
    expect(r, "information", information, 1e-4 * information);
    expect(r, "variance_rad2", variance, 1e-4 * variance);
    expect(r, "rms_deg", degrees, 1e-4 * degrees);
    expect(r, "known_symbols_rad2", 2e-3 / snr, 1e-15);
}

/* The corners of 16-QAM have 1.8 times its mean power. */
TEST(either_snr_gives_the_other)
{
    job_row r = run_job("jitter", "constellation=qam16 esn0=20");
    expect(r, "esn0_db", 20, 0);
    expect(r, "peak_snr_db", 20 + to_db(1.8), 1e-12);
    r = run_job("jitter", "constellation=qam16 peak_snr=20");
    expect(r, "esn0_db", 20 - to_db(1.8), 1e-12);
    expect(r, "peak_snr_db", 20, 0);
}

/* At 20 dB BPSK is as good as known, and the variance is B_L T / SNR. A first-order loop's error
 * has the autocorrelation e^(-4 B_L T lag), so its mean square over N symbols has the relative
 * variance 2 / (4 B_L T N). The interval is Student's, from the spread of 16 runs. */
TEST(the_simulated_variance_and_its_interval)
{
    const double symbols = 0x1p20, variance = 5e-3 / 100;
    const double deviation = variance * sqrt(2 / (4 * 5e-3 * symbols));
    const job_row r = run_job(
        "jitter", "constellation=bpsk loop_bandwidth=5e-3 esn0=20 loop_symbols=%.0f", symbols);
    expect(r, "simulated_rad2", variance, SIGMAS * deviation);
    expect(r, "slipped_runs", 0, 0);

    const double found = value_of(r, "simulated_rad2");
    const double margin = gsl_cdf_tdist_Pinv(0.975, 15) * deviation;
    const double least = margin * sqrt(gsl_cdf_chisq_Pinv(1e-3, 15) / 15),
                 most = margin * sqrt(gsl_cdf_chisq_Qinv(1e-3, 15) / 15);
    expect_between(r, "simulated_low", found - most, found - least);
    expect_between(r, "simulated_high", found + least, found + most);
}

/* Steps of 10 degrees take the phase past a quarter turn long before so narrow a loop reacts. */
TEST(a_loop_that_cannot_follow_slips_in_every_run)
{
    const job_row r = run_job("jitter", "constellation=bpsk phase_noise=10 esn0=20 loop_symbols=1");
    expect(r, "slipped_runs", 16, 0);
    expect_text(r, "warning", "the loop cannot lock at this SNR");
}

TEST(every_column_is_checked)
{
    check_common_columns("jitter", "esn0=20");
    require_every_column_checked("jitter");
    require_documented_columns("jitter");
}

int main(void)
{
    RUN(T(the_squaring_loop), T(either_snr_gives_the_other),
        T(the_simulated_variance_and_its_interval), T(a_loop_that_cannot_follow_slips_in_every_run),
        T(every_column_is_checked));
}
