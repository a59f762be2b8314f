/* Every column of `simulate`, on links whose errors have a law in closed form. */
#include "tests/columns.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

enum { MOST_ERRORS = 128 };

/* The probability of each number of wrong bits in a frame of so many. */
typedef struct {
    unsigned bits;
    double of[MOST_ERRORS];
} error_law;

static error_law independent_errors(unsigned bits, double p)
{
    error_law law = {bits};
    for (unsigned n = 0; n < MOST_ERRORS; n++)
        law.of[n] = gsl_ran_binomial_pdf(n, p, bits);
    return law;
}

static error_law sum_of(error_law a, error_law b)
{
    error_law law = {a.bits + b.bits};
    for (size_t n = 0; n < MOST_ERRORS; n++)
        for (size_t first = 0; first <= n; first++)
            law.of[n] += a.of[first] * b.of[n - first];
    return law;
}

static double moment(const error_law *law, int power)
{
    double sum = 0;
    for (int n = 1; n < MOST_ERRORS; n++)
        sum += law->of[n] * pow(n, power);
    return sum;
}

/* A count of the frames in which something happens with the probability p. */
static void expect_frames(job_row r, const char *name, double frames, double p)
{
    expect(r, name, frames * p, SIGMAS * sqrt(frames * p * fmax(0, 1 - p)) + 1e-6);
}

/* The result lasts until the next call. */
static const char *named(const char *part, const char *rest)
{
    static char name[48];
    snprintf(name, sizeof name, "%s%s", part, rest);
    return name;
}

/* The nine columns of the payload, or of the part of it whose columns begin with `part`. */
static void expect_errors(job_row r, const char *part, double frames, error_law law)
{
    const double mean = moment(&law, 1), square = moment(&law, 2);
    expect_frames(r, named(part, "frame_errors"), frames, moment(&law, 0));
    expect(r, named(part, "bit_errors"), frames * mean,
           SIGMAS * sqrt(frames * (square - mean * mean)));
    expect(r, named(part, "bit_errors_squared"), frames * square,
           SIGMAS * sqrt(frames * (moment(&law, 4) - square * square)));

    /* Clopper and Pearson's limits are quantiles of beta laws. */
    const double failed = value_of(r, named(part, "frame_errors"));
    expect(r, named(part, "fer"), failed / frames, 1e-15);
    expect(r, named(part, "fer_low"), gsl_cdf_beta_Pinv(0.025, failed, frames - failed + 1), 1e-9);
    expect(r, named(part, "fer_high"),
           failed < frames ? gsl_cdf_beta_Pinv(0.975, failed + 1, frames - failed) : 1, 1e-9);

    /* With so many errors, BER is normal: its limits are 1.96 standard errors away. The 6% is for
     * the skew that is left. */
    const double found = value_of(r, named(part, "bit_errors")) / frames;
    const double variance = value_of(r, named(part, "bit_errors_squared")) / frames - found * found;
    const double ber = found / law.bits, margin = 1.96 * sqrt(variance / frames) / law.bits;
    expect(r, named(part, "ber"), ber, 1e-15);
    expect(r, named(part, "ber_low"), ber - margin, 0.06 * margin);
    expect(r, named(part, "ber_high"), ber + margin, 0.06 * margin);
}

/* QPSK's bit error rate, Q(sqrt(Es/N0)). */
static double qpsk_ber(double esn0_db)
{
    return gsl_cdf_ugaussian_Q(sqrt(from_db(esn0_db)));
}

/* With one coded bit, QPSK sends the code on Q and uncoded bits on I, and their errors are
 * independent. This code sends each of 4 bits twice. One iteration adds the two LLRs, which doubles
 * the SNR and gives a codeword; it is needed unless all the pairs agree already. */
TEST(a_repetition_code_beside_uncoded_bits)
{
    write_file("pairs.txt", "1 0 0 0 1 0 0 0\n0 1 0 0 0 1 0 0\n0 0 1 0 0 0 1 0\n0 0 0 1 0 0 0 1\n");
    const double frames = 20000, p = qpsk_ber(3);
    const job_row r = run_job("simulate",
                              "code=pairs.txt constellation=qpsk coded_bits=1 decoder=bp esn0=3 "
                              "errors=1e9 max_frames=%g",
                              frames);
    const error_law coded = independent_errors(4, qpsk_ber(3 + to_db(2)));
    const error_law uncoded = independent_errors(8, p);
    expect(r, "frames", frames, 0);
    expect_text(r, "stop", "frames");
    expect_errors(r, "", frames, sum_of(coded, uncoded));
    expect_errors(r, "ldpc_", frames, coded);
    expect_errors(r, "coded_", frames, coded);
    expect_errors(r, "uncoded_", frames, uncoded);
    expect(r, "undetected_errors", value_of(r, "coded_frame_errors"), 0);
    expect(r, "ldpc_undetected_errors", value_of(r, "coded_frame_errors"), 0);
    expect_frames(r, "total_iterations", frames, 1 - pow(1 - 2 * p * (1 - p), 4));
    expect(r, "mean_iterations", value_of(r, "total_iterations") / frames, 1e-15);
    expect(r, "retries", 0, 0);
    expect(r, "decoder_version", 2, 0);
}

/* Without iterations, BCH meets the channel's own errors. EN 302 307-1 gives this one 7032 bits in
 * 7200, and t = 12: a frame keeps its wrong payload bits if, with those in the parity, there are
 * more than 12. At this SNR there are 12.4 on average. */
TEST(bch_corrects_twelve_errors_and_no_more)
{
    const double frames = 2000, esn0_db = 9.32, p = qpsk_ber(esn0_db);
    const job_row r = run_job("simulate",
                              "modcod=dvbs2/qpsk-1/2/short coded_bits=1 decoder=bp iterations=0 "
                              "esn0=%g errors=1e9 max_frames=%g",
                              esn0_db, frames);
    const error_law uncoded = independent_errors(16200, p);
    error_law coded = independent_errors(7032, p);
    for (unsigned n = 1; n <= 12; n++) {
        const double corrected = coded.of[n] * gsl_cdf_binomial_P(12 - n, p, 7200 - 7032);
        coded.of[n] -= corrected;
        coded.of[0] += corrected;
    }
    expect_errors(r, "", frames, sum_of(coded, uncoded));
    expect_errors(r, "ldpc_", frames, independent_errors(7200, p));
    expect_errors(r, "coded_", frames, coded);
    expect_errors(r, "uncoded_", frames, uncoded);
    expect(r, "undetected_errors", 0, 0);
    expect(r, "ldpc_undetected_errors", 0, 0);

    expect(r, "information_bits", 7200, 0);
    expect(r, "protected_bits", 7032, 0);
    expect(r, "payload_bits", 7032 + 16200, 0);
    expect(r, "symbols", 16200, 0);
    expect(r, "efficiency", (7032 + 16200) / 16200.0, 1e-15);
    expect(r, "esn0_db", esn0_db, 1e-12);
    expect(r, "ebn0_db", esn0_db - to_db((7032 + 16200) / 16200.0), 1e-12);
}

/* Two bits of the first check are never sent, so they are decided as 0. Where the third is 1, in
 * half of the frames, that check alone fails for ever, and both decoders use all their iterations.
 * In half of the others the unsent bits were both 1, and the zero word is a wrong codeword. */
TEST(frames_that_stall_are_retried)
{
    write_file("stalling.txt", "1 1 1 0 0\n1 0 0 1 0\n1 0 0 0 1\n");
    const double frames = 2000;
    const job_row r = run_job("simulate",
                              "code=stalling.txt puncture=1-2 constellation=bpsk iterations=7 "
                              "esn0=20 errors=1e9 max_frames=%g",
                              frames);
    expect_frames(r, "retries", frames, 0.5);
    expect(r, "total_iterations", 2 * 7 * value_of(r, "retries"), 0);
    expect_frames(r, "undetected_errors", frames, 0.25);
    expect_frames(r, "ldpc_undetected_errors", frames, 0.25);
}

/* Row n runs frames 0 to n, so frame n has failed if that row has one error more than the last. */
TEST(failed_frames_are_numbered_from_zero)
{
    enum { FRAMES = 40, LISTED = 64 };
    char list[LISTED * 4] = "";
    job_row r = run_job("simulate", "constellation=bpsk frame_bits=4 esn0=0 max_frames=1:1:%d",
                        (int)FRAMES);
    size_t used = 0;
    for (size_t n = 0; n < FRAMES; n++)
        if (AT(r.results, n, "frame_errors") > (n ? AT(r.results, n - 1, "frame_errors") : 0))
            used += (size_t)snprintf(list + used, sizeof list - used, used ? " %zu" : "%zu", n);
    assert_true(used > 0);
    expect_text(in_row(r, FRAMES - 1), "failed_frames", list);

    r = run_job("simulate", "constellation=bpsk frame_bits=100 esn0=-100 errors=70");
    used = 0;
    for (size_t n = 0; n < LISTED; n++)
        used += (size_t)snprintf(list + used, sizeof list - used, used ? " %zu" : "%zu", n);
    expect_text(r, "failed_frames", list);
    expect(r, "frames", 70, 0);
    expect_text(r, "stop", "errors");
}

TEST(throughput_is_by_the_wall_clock)
{
    const job_row r =
        run_job("simulate", "modcod=dvbs2/qpsk-1/2/short esn0=20 time=0.05 max_frames=1e12");
    const double frames_per_s = value_of(r, "frames") / value_of(r, "seconds");
    expect_text(r, "stop", "time");
    expect_between(r, "seconds", 0.05, r.elapsed);
    expect(r, "frames_per_s", frames_per_s, 1e-9 * frames_per_s);
    expect(r, "mbit_per_s", frames_per_s * 7032 / 1e6, 1e-9 * frames_per_s);
}

/* 16-QAM has 4 bits a symbol, and its corners have 1.8 times the mean power. */
TEST(every_snr_axis_leads_to_the_others)
{
    const char *const link = "constellation=qam16 frame_bits=4 max_frames=1";
    job_row r = run_job("simulate", "%s ebn0=7", link);
    expect(r, "ebn0_db", 7, 0);
    expect(r, "esn0_db", 7 + to_db(4), 1e-12);

    r = run_job("simulate", "%s peak_snr=12", link);
    expect(r, "peak_snr_db", 12, 0);
    expect(r, "esn0_db", 12 - to_db(1.8), 1e-12);

    r = run_job("simulate", "constellation=qpsk max_frames=1 csat_n=38 " LINEAR_AMPLIFIER);
    expect(r, "csat_n_db", 38, 0);
    expect_linear_back_offs(r);
    expect(r, "esn0_db", 38 - LINEAR_OBO_DB, OBO_TOLERANCE_DB);
    expect(r, "ebn0_db", 38 - LINEAR_OBO_DB - to_db(2), OBO_TOLERANCE_DB);
    const double ber = qpsk_ber(38 - LINEAR_OBO_DB);
    expect(r, "ber", ber, SIGMAS * sqrt(ber / 64800));
}

/* A packet of one bit is a bit, and one of the whole payload a frame. */
TEST(packets_lie_between_bits_and_frames)
{
    job_row r = run_job("simulate",
                        "modcod=dvbs2/qpsk-1/2/short esn0=0.2 packet_bits=1,7032,4000 errors=10");
    expect(r, "packets", 7032, 0);
    expect(r, "packet_errors", value_of(r, "bit_errors"), 0);
    expect(r, "packet_errors_squared", value_of(r, "bit_errors_squared"), 0);
    expect(r, "per", value_of(r, "ber"), 1e-15);
    expect(r, "per_low", value_of(r, "ber_low"), 1e-15);
    expect(r, "per_high", value_of(r, "ber_high"), 1e-15);
    r = in_row(r, 1);
    expect(r, "per", value_of(r, "fer"), 1e-15);
    expect(in_row(r, 2), "packets", 2, 0);
}

/* Each of three transmissions has 120 symbols. At -3.5 dB the first is far below capacity, and at
 * 10 dB it never fails. One follows each that fails, but for the last. */
TEST(harq_sends_until_the_payload_is_right)
{
    job_row r = run_job("simulate", "code=nr constellation=nr-qpsk payload_bits=104 sent_bits=240 "
                                    "rv=0,2,3 esn0=-3.5,10 errors=1e6 max_frames=200");
    const double second = value_of(r, "frame_errors_2"), lost = value_of(r, "frame_errors");
    const double sent = 200 + 200 + second;
    expect(r, "transmissions", 3, 0);
    expect(r, "frame_errors_1", 200, 0);
    expect_between(r, "frame_errors_2", lost + 1, 199);
    expect(r, "frame_errors_3", lost, 0);
    expect(r, "fer_1", 1, 0);
    expect(r, "fer_2", second / 200, 1e-15);
    expect(r, "fer_3", lost / 200, 1e-15);
    expect(r, "total_transmissions", sent, 0);
    expect(r, "mean_transmissions", sent / 200, 1e-12);
    expect(r, "throughput", (200 - lost) * 104 / (sent * 120), 1e-12);
    r = in_row(r, 1);
    expect(r, "mean_transmissions", 1, 0);
    expect(r, "throughput", 104.0 / 120, 1e-12);
}

TEST(every_column_is_checked)
{
    check_common_columns("simulate", "frame_bits=4 esn0=0 max_frames=1");
    require_every_column_checked("simulate");
    require_documented_columns("simulate");
}

int main(void)
{
    RUN(T(a_repetition_code_beside_uncoded_bits), T(bch_corrects_twelve_errors_and_no_more),
        T(frames_that_stall_are_retried), T(failed_frames_are_numbered_from_zero),
        T(throughput_is_by_the_wall_clock), T(every_snr_axis_leads_to_the_others),
        T(packets_lie_between_bits_and_frames), T(harq_sends_until_the_payload_is_right),
        T(every_column_is_checked));
}
