/* Every column of `bound`. The values are from independent calculations by quadrature and by FFT
 * convolution. Those of BPSK with 1000 symbols are also Erseghe's, as published in SPECTRE. */
#include "tests/columns.h"

#define TOLERANCE_DB 0.003

TEST(any_signal)
{
    static const struct {
        int symbols, bits;
        double fer, converse, cone, achievable, normal;
    } rows[] = {{64, 64, 1e-3, 2.133, 2.174, 2.328, 2.455},
                {64, 64, 1e-5, 2.929, 2.993, 3.167, 3.414},
                {500, 500, 1e-5, 1.257, 1.268, 1.286, 1.338},
                {500, 2000, 1e-3, 12.343, 12.349, 12.359, 12.366},
                {8100, 43040, 1e-2, 15.996, 15.997, 15.997, 15.997}};
    for (size_t n = 0; n < COUNT_OF(rows); n++) {
        const job_row r = run_job("bound", "symbols=%d payload_bits=%d fer=%g", rows[n].symbols,
                                  rows[n].bits, rows[n].fer);
        const double efficiency = (double)rows[n].bits / rows[n].symbols;
        expect(r, "converse_db", rows[n].converse, TOLERANCE_DB);
        expect(r, "cone_db", rows[n].cone, TOLERANCE_DB);
        expect(r, "achievable_db", rows[n].achievable, TOLERANCE_DB);
        expect(r, "normal_db", rows[n].normal, TOLERANCE_DB);
        expect(r, "capacity_db", to_db(exp2(efficiency) - 1), 1e-9);
        expect(r, "efficiency", efficiency, 1e-15);
        expect(r, "payload_bits", rows[n].bits, 0);
    }
}

/* The values are Eb/N0, which at rate 1/2 is twice Es/N0. Two bits of QPSK are two uses of BPSK. */
TEST(bpsk_and_qpsk)
{
    static const struct {
        int bits;
        double fer, converse, normal, achievable;
    } rows[] = {{500, 1e-2, 0.8635, 0.8928, 1.000},
                {500, 1e-3, 1.0950, 1.1356, 1.267},
                {500, 1e-5, 1.4370, 1.4979, 1.681},
                {64, 1e-3, 2.257, 2.476, 3.360}};
    for (size_t n = 0; n < COUNT_OF(rows); n++) {
        for (int bits = 1; bits <= 2; bits++) {
            const job_row r = run_job("bound", "constellation=%s symbols=%d payload_bits=%d fer=%g",
                                      bits == 1 ? "bpsk" : "qpsk", 2 * rows[n].bits / bits,
                                      rows[n].bits, rows[n].fer);
            const double shift_db = to_db(bits / 2.0);
            expect(r, "converse_db", rows[n].converse + shift_db, TOLERANCE_DB);
            expect(r, "normal_db", rows[n].normal + shift_db, TOLERANCE_DB);
            expect(r, "achievable_db", rows[n].achievable + shift_db, TOLERANCE_DB);
            expect_text(r, "converse_of", "the points");
        }
    }
}

TEST(qam)
{
    static const struct {
        int size, symbols, bits;
        double fer, normal, bicm_normal, achievable, bicm_achievable;
    } rows[] = {{16, 250, 500, 1e-3, 6.194, 6.342, 6.357, 6.499},
                {64, 500, 2000, 1e-3, 13.267, 13.364, 13.340, 13.435},
                {256, 8100, 43040, 1e-2, 17.053, 17.316, 17.057, 17.320}};
    job_row r;
    for (size_t n = 0; n < COUNT_OF(rows); n++) {
        r = run_job("bound", "constellation=qam%d symbols=%d payload_bits=%d fer=%g", rows[n].size,
                    rows[n].symbols, rows[n].bits, rows[n].fer);
        expect(r, "normal_db", rows[n].normal, TOLERANCE_DB);
        expect(r, "bicm_normal_db", rows[n].bicm_normal, TOLERANCE_DB);
        expect(r, "achievable_db", rows[n].achievable, TOLERANCE_DB);
        expect(r, "bicm_achievable_db", rows[n].bicm_achievable, TOLERANCE_DB);
        expect_text(r, "converse_of", "any signal");
    }
    expect(r, "converse_db", 15.996, TOLERANCE_DB);
    r = run_job("bound", "modcod=dvbt2/256qam-2/3");
    expect(r, "payload_bits", 43040, 0);
    expect(r, "normal_db", 17.053, TOLERANCE_DB);
}

/* Two blocks of Rayleigh fading are in outage if (1 + snr x)(1 + snr y) < 4^rate. */
static double outage_of_two(double snr, double rate)
{
    enum { STEPS = 20000 };
    const double width = (exp2(2 * rate) - 1) / snr / STEPS;
    double sum = 0;
    for (int step = 0; step < STEPS; step++) {
        const double x = (step + 0.5) * width;
        sum -= width * exp(-x) * expm1(-(exp2(2 * rate) / (1 + snr * x) - 1) / snr);
    }
    return sum;
}

/* One block is in outage if its power is below -ln(1 - FER). Gray QPSK carries 1 bit from 0.187 dB.
 */
TEST(outage)
{
    const char *const code = "symbols=100 payload_bits=100 fer=1e-3 channel=rayleigh";
    job_row r = run_job("bound", "%s fading_block=100 constellation=qpsk", code);
    expect(r, "outage_db", 0.187 - to_db(-log1p(-1e-3)), TOLERANCE_DB);
    expect(r, "bicm_outage_db", 0.187 - to_db(-log1p(-1e-3)), TOLERANCE_DB);
    r = run_job("bound", "%s fading_block=50", code);
    NEAR(outage_of_two(from_db(value_of(r, "outage_db")), 1), 1e-3, 2e-6);

    /* Many blocks near the points' ceiling, by a saddle-point calculation. */
    r = run_job("bound",
                "symbols=512 payload_bits=920 constellation=qpsk channel=rayleigh fading_block=4");
    expect(r, "outage_db", 13.63, 0.03);
}

/* Far above its noise, QPSK that loses half its cells carries 2 ln 2 nat in each of the others: a
 * binomial law. With a deviation of 1 bit a symbol, 400 symbols cannot carry 390 bits at FER 1e-2.
 */
TEST(some_payloads_are_beyond_reach)
{
    const job_row r =
        run_job("bound", "constellation=qpsk symbols=400 payload_bits=300,390 erasure=0.5");
    assert_true(value_of(r, "converse_db") < value_of(r, "achievable_db"));
    assert_true(isnan(value_of(in_row(r, 1), "converse_db")));
    expect_text(in_row(r, 1), "warning",
                "a bound that is missing reaches this FER at no SNR, or at every one");
}

TEST(what_has_no_bound_is_refused)
{
    bl_results *r;
    REFUSED(try_job("bound", "constellation=qpsk symbols=100", &r),
            "needs symbols and payload_bits");
    REFUSED(try_job("bound", "constellation=qpsk symbols=100 payload_bits=200", &r),
            "below 2 for each");
    REFUSED(try_job("bound", "symbols=100 payload_bits=50 channel=rice", &r),
            "needs a constellation");
    REFUSED(try_job("bound", "modcod=dvbs2/qpsk-1/2 channel=saleh", &r), "bound takes awgn");
    REFUSED(try_job("bound", "symbols=100 payload_bits=50 channel=rayleigh fading_block=30", &r),
            "whole blocks");
}

TEST(every_column_is_checked)
{
    check_common_columns("bound", "symbols=100 payload_bits=100");
    require_every_column_checked("bound");
    require_documented_columns("bound");
}

int main(void)
{
    RUN(T(any_signal), T(bpsk_and_qpsk), T(qam), T(outage), T(some_payloads_are_beyond_reach),
        T(what_has_no_bound_is_refused), T(every_column_is_checked));
}
