/* Every column of `threshold`, and of `optimize` with the objective threshold. */
#include "tests/columns.h"

#include <gsl/gsl_cdf.h>

/* Each of 3 bits is sent twice, in 3 QPSK symbols. A bit then has the error rate Q(sqrt(2 Es/N0)).
 * QPSK has one ring, so `optimize` leaves it as it is. */
#define REPETITION "code=pairs.txt constellation=qpsk decoder=bp fer=0.2 "

static void write_code(void)
{
    write_file("pairs.txt", "1 0 0 1 0 0\n0 1 0 0 1 0\n0 0 1 0 0 1\n");
}

static double exact_threshold_db(void)
{
    return to_db(pow(gsl_cdf_ugaussian_Qinv(1 - cbrt(1 - 0.2)), 2) / 2);
}

/* The published limit for binary signals at rate 1/2, as Eb/N0. Here it is Es/N0 too. */
#define BINARY_LIMIT_DB 0.187

/* The interval is at most twice the precision wide, and holds the truth and the estimate. */
static void expect_interval(job_row r, double truth_db, double precision_db)
{
    expect_between(r, "low_db", truth_db - 2 * precision_db, truth_db);
    expect_between(r, "high_db", truth_db, value_of(r, "low_db") + 2 * precision_db);
    expect_between(r, "threshold_db", value_of(r, "low_db"), value_of(r, "high_db"));
    expect_text(r, "stop", "precision");
}

static void check_search(const char *job_name, const char *settings)
{
    write_code();
    job_row r = run_job(job_name, REPETITION "%s precision=0.1", settings);
    expect_interval(r, exact_threshold_db(), 0.1);
    expect(r, "capacity_db", BINARY_LIMIT_DB, 5e-4);
    expect(r, "payload_bits", 3, 0);
    expect(r, "symbols", 3, 0);
    expect(r, "decoder_version", 2, 0);

    /* Nearly all the frames are spent within 0.5 dB of the threshold, over which FER changes by a
     * fifth. A frame needs its one iteration unless all its pairs agree; that changes by 0.03. */
    const double frames = value_of(r, "frames");
    const double p = gsl_cdf_ugaussian_Q(sqrt(from_db(exact_threshold_db())));
    expect(r, "frame_errors", 0.2 * frames, 0.04 * frames);
    expect(r, "mean_iterations", 1 - pow(1 - 2 * p * (1 - p), 3), 0.03);

    r = run_job(job_name, REPETITION "%s precision=0.001 max_frames=3000", settings);
    expect(r, "frames", 3000, 0);
    expect_text(r, "stop", "frames");
    expect_text(r, "warning", "the search ended early, at its limit of frames or time");

    r = run_job(job_name, REPETITION "%s precision=0.001 max_frames=1e12 time=0.05", settings);
    expect_between(r, "seconds", 0.05, r.elapsed);
    expect_text(r, "stop", "time");

    /* With an amplifier the threshold is Csat/N, and Eb/N0 is what arrives. The limit is then
     * measured, on half a million symbols or more. */
    r = run_job(job_name, REPETITION "%s precision=0.5 " LINEAR_AMPLIFIER, settings);
    expect_linear_back_offs(r);
    expect_interval(r, exact_threshold_db() + LINEAR_OBO_DB, 0.5);
    expect(r, "ebn0_db", value_of(r, "threshold_db") - LINEAR_OBO_DB, OBO_TOLERANCE_DB);
    expect(r, "capacity_db", BINARY_LIMIT_DB + LINEAR_OBO_DB, 0.05);
}

TEST(the_threshold_of_a_repetition_code)
{
    check_search("threshold", "");
}

/* Uncoded QPSK has the bit error rate Q(sqrt(Es/N0)), and 2 bits a symbol. */
TEST(an_uncoded_threshold_beside_a_reference)
{
    const job_row r =
        run_job("threshold", "constellation=qpsk frame_bits=10 fer=0.1 precision=0.2 reference=5");
    const double found_db = value_of(r, "threshold_db");
    expect_interval(r, to_db(pow(gsl_cdf_ugaussian_Qinv(1 - pow(0.9, 0.1)), 2)), 0.2);
    expect(r, "payload_bits", 10, 0);
    expect(r, "symbols", 5, 0);
    expect(r, "efficiency", 2, 0);
    expect(r, "ebn0_db", found_db - to_db(2), 1e-12);
    expect(r, "reference_db", 5, 0);
    expect(r, "difference_db", found_db - 5, 1e-12);
}

TEST(a_design_for_a_repetition_code)
{
    check_search("optimize", "objective=threshold effort=0");
    const job_row r =
        run_job("optimize", REPETITION "objective=threshold effort=0 precision=1 interleaver=10");
    expect_text(r, "column_order", "10");
    expect_text(r, "parameters", "one ring");
}

TEST(every_column_is_checked)
{
    check_common_columns("threshold", "frame_bits=4 fer=0.2 precision=1");
    require_every_column_checked("threshold");
    require_documented_columns("threshold");
    check_common_columns("optimize",
                         "objective=threshold effort=0 code=pairs.txt fer=0.2 precision=1");
    require_every_column_checked("optimize");
}

int main(void)
{
    RUN(T(the_threshold_of_a_repetition_code), T(an_uncoded_threshold_beside_a_reference),
        T(a_design_for_a_repetition_code), T(every_column_is_checked));
}
