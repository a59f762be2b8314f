/* Every column of `capacity`, and of `optimize` for a rate, against integrals along one axis. */
#include "tests/columns.h"

#include <gsl/gsl_sf_expint.h>

/* The library's sums are documented to about 2e-6 bit, and to 1e-5 bit with fading. */
#define RATE_TOLERANCE 2e-5

enum { MOST_BITS = 8 };

/* The levels of one axis by their labels, with a mean power of 1/2. */
typedef struct {
    unsigned bits;
    double levels[1 << MOST_BITS];
} axis;

typedef struct {
    double cm, bicm, bit[MOST_BITS];
} rates;

/* Gray levels, of which `rising` gives the positive half in any unit. */
static axis gray_axis(unsigned bits, const double *rising)
{
    const unsigned half = 1U << (bits - 1);
    double power = 0;
    axis a = {bits};
    for (unsigned n = 0; n < half; n++)
        power += 2 * rising[n] * rising[n] / half;
    for (unsigned rank = 0; rank < 2 * half; rank++)
        a.levels[rank ^ rank >> 1] =
            (rank < half ? rising[half - 1 - rank] : -rising[rank - half]) / sqrt(power);
    return a;
}

static axis uniform_axis(unsigned bits)
{
    double rising[1 << MOST_BITS];
    for (unsigned n = 0; n < COUNT_OF(rising); n++)
        rising[n] = 2 * n + 1;
    return gray_axis(bits, rising);
}

/* The corners' power over the mean. The outermost level has the label 0. */
static double peak_db(const axis *a)
{
    return to_db(2 * a->levels[0] * a->levels[0]);
}

static double entropy_term(double p)
{
    return p > 0 ? -p * log2(p) : 0;
}

/* I(X; Y) = h(Y) - h(Y | X), and likewise for each bit, by the rectangle rule. */
static rates axis_rates(const axis *a, double esn0_db)
{
    const double sigma = sqrt(from_db(-esn0_db) / 2), step = sigma / 5, size = 1 << a->bits;
    const int reach = (int)((fabs(a->levels[0]) + 8 * sigma) / step);
    rates found = {-log2(sigma * sqrt(2 * M_PI * M_E))};
    for (int n = -reach; n <= reach; n++) {
        double density = 0, given[MOST_BITS][2] = {{0}};
        for (unsigned label = 0; label < 1U << a->bits; label++) {
            const double miss = (n * step - a->levels[label]) / sigma;
            if (fabs(miss) > 8)
                continue;
            const double term = exp(-miss * miss / 2) / (sigma * sqrt(2 * M_PI) * size);
            density += term;
            for (unsigned b = 0; b < a->bits; b++)
                given[b][label >> (a->bits - 1 - b) & 1] += 2 * term;
        }
        found.cm += step * entropy_term(density);
        for (unsigned b = 0; b < a->bits; b++)
            found.bit[b] += step * (entropy_term(density) -
                                    (entropy_term(given[b][0]) + entropy_term(given[b][1])) / 2);
    }
    for (unsigned b = 0; b < a->bits; b++)
        found.bicm += found.bit[b];
    return found;
}

/* The Es/N0 at which two such axes carry a BICM rate, by bisection. */
static double esn0_db_for(const axis *a, double rate)
{
    double low = -10, high = 20;
    while (high - low > 1e-9)
        *(2 * axis_rates(a, (low + high) / 2).bicm < rate ? &low : &high) = (low + high) / 2;
    return low;
}

/* Where a function with one peak is greatest, by golden sections. */
static double best_of(double (*merit)(double), double low, double high)
{
    while (high - low > 1e-4) {
        const double cut = 0.382 * (high - low);
        if (merit(low + cut) < merit(high - cut))
            low += cut;
        else
            high -= cut;
    }
    return (low + high) / 2;
}

static double shannon_db(double rate)
{
    return to_db(pow(2, rate) - 1);
}

/* The columns of a square constellation on AWGN. DVB-T2's labels take I and Q in turn. */
static void expect_rates(job_row r, const axis *a, double esn0_db)
{
    const rates exact = axis_rates(a, esn0_db);
    expect(r, "esn0_db", esn0_db, 2e-4);
    expect(r, "peak_snr_db", esn0_db + peak_db(a), 2e-4);
    expect(r, "bicm", 2 * exact.bicm, RATE_TOLERANCE);
    expect(r, "cm", 2 * exact.cm, RATE_TOLERANCE);
    expect(r, "shannon", log2(1 + from_db(esn0_db)), 1e-4);
    expect(r, "gap_db", esn0_db - shannon_db(2 * exact.bicm), 2e-4);
    expect(r, "cm_gap_db", esn0_db - shannon_db(2 * exact.cm), 2e-4);
    for (unsigned b = 0; b < 2 * a->bits; b++) {
        char name[16];
        snprintf(name, sizeof name, "bit_%u", b);
        expect(r, name, exact.bit[b / 2], RATE_TOLERANCE);
    }
}

/* QPSK's rate is measured as the mean of 1 - log2(1 + e^-L) over the bits of 2^22 symbols, where
 * the LLR L is normal with the mean 2 Es/N0 and twice that variance. The margin comes from the
 * spread of 256 frames, and so has a relative deviation of 1 / sqrt(2 * 255). */
static void expect_measured_qpsk(job_row r, double esn0_db, double slack)
{
    const double mean = 2 * from_db(esn0_db), step = 0.01;
    double rate = 0, square = 0;
    for (int n = -800; n <= 800; n++) {
        const double z = n * step, weight = step * exp(-z * z / 2) / sqrt(2 * M_PI);
        const double information = 1 - log2(1 + exp(-mean - z * sqrt(2 * mean)));
        rate += weight * information;
        square += weight * information * information;
    }
    const double deviation = sqrt(2 * (square - rate * rate) / 0x1p22);
    expect(r, "bicm", 2 * rate, SIGMAS * deviation + slack);
    expect(r, "bicm_margin", 1.96 * deviation, 1.96 * deviation * SIGMAS / sqrt(2 * 255));
}

TEST(capacity_of_square_qam_on_each_axis)
{
    const axis qam16 = uniform_axis(2), qam65536 = uniform_axis(8);
    expect_rates(run_job("capacity", "constellation=qam65536 esn0=35"), &qam65536, 35);
    expect_rates(run_job("capacity", "constellation=qam16 peak_snr=7"), &qam16, 7 - to_db(1.8));
    expect_rates(run_job("capacity", "constellation=qam16 rate=2/5"), &qam16,
                 esn0_db_for(&qam16, 1.6));
}

/* On Rayleigh fading a Gaussian input carries e^(1/SNR) E1(1/SNR) nats. */
TEST(the_shannon_limit_is_that_of_the_channel)
{
    const job_row r = run_job("capacity", "constellation=qpsk channel=rayleigh esn0=10");
    const double limit_db = 10 - value_of(r, "gap_db");
    expect(r, "shannon", gsl_sf_expint_E1_scaled(0.1) / M_LN2, RATE_TOLERANCE);
    expect(r, "bicm", gsl_sf_expint_E1_scaled(from_db(-limit_db)) / M_LN2, RATE_TOLERANCE);
}

/* 0.01 dB of back-off is 0.002 bit. */
TEST(capacity_through_a_linear_amplifier)
{
    const job_row r = run_job("capacity", "constellation=qpsk csat_n=36 " LINEAR_AMPLIFIER);
    expect(r, "csat_n_db", 36, 0);
    expect_linear_back_offs(r);
    expect(r, "esn0_db", 36 - LINEAR_OBO_DB, OBO_TOLERANCE_DB);
    expect_measured_qpsk(r, 36 - LINEAR_OBO_DB, 0.002);
    expect(r, "shannon", log2(1 + from_db(36)), 1e-9);
    expect(r, "gap_db", 36 - shannon_db(value_of(r, "bicm")), 1e-9);
}

/* White noise looks the same from any angle. */
TEST(a_rotation_shows_its_angle_and_changes_no_rate_on_awgn)
{
    const axis qpsk = uniform_axis(1);
    job_row r = run_job("capacity", "constellation=qpsk rotation=-20 esn0=2");
    expect(r, "angle_deg", -20, 1e-9);
    expect_rates(r, &qpsk, 2);
    r = run_job("capacity", "constellation=qpsk rotation=20 dimensions=4 esn0=2");
    expect(r, "angle_deg", 20, 1e-9);
    expect_measured_qpsk(r, 2, 0);
}

/* The design's axis, from "levels 1.0000 2.7943 ...". */
static axis designed_axis(job_row r, unsigned bits)
{
    double rising[1 << MOST_BITS] = {0};
    char *at = strchr(bl_results_text(r.results, r.row, "parameters"), ' ');
    if (!at)
        FAIL("the parameters hold no levels");
    for (unsigned n = 0; n < 1U << (bits - 1); n++)
        rising[n] = strtod(at, &at);
    assert_string_equal(at, "");
    return gray_axis(bits, rising);
}

/* A non-uniform 16-QAM has one parameter, the ratio of its two levels. */
static axis axis_of_ratio(double ratio)
{
    return gray_axis(2, (const double[]){1, ratio});
}

static double rate_at_6_db(double ratio)
{
    const axis a = axis_of_ratio(ratio);
    return axis_rates(&a, 6).bicm;
}

static double less_peak_snr_for_3_bits(double ratio)
{
    const axis a = axis_of_ratio(ratio);
    return -esn0_db_for(&a, 3) - peak_db(&a);
}

/* Checks the ratio against the test's own search, and gives the design. */
static axis expect_best_ratio(job_row r, double (*merit)(double))
{
    const axis a = designed_axis(r, 2);
    NEAR(a.levels[0] / a.levels[1], best_of(merit, 1.5, 6), 2e-3);
    tick_off(r, "parameters");
    return a;
}

static void expect_baseline(job_row r, double esn0_db)
{
    const axis qam16 = uniform_axis(2);
    const rates exact = axis_rates(&qam16, esn0_db);
    expect_text(r, "baseline", "qam16");
    expect(r, "start_bicm", 2 * exact.bicm, RATE_TOLERANCE);
    expect(r, "start_cm", 2 * exact.cm, RATE_TOLERANCE);
}

TEST(the_best_16_points_for_an_snr)
{
    const job_row r = run_job("optimize", "family=nuc1d size=16 esn0=6 reference_bicm=2");
    const axis qam16 = uniform_axis(2), best = expect_best_ratio(r, rate_at_6_db);
    const double rate = 2 * axis_rates(&best, 6).bicm;
    expect_rates(r, &best, 6);
    expect_baseline(r, 6);
    expect(r, "gain_db", esn0_db_for(&qam16, rate) - 6, 2e-4);
    expect(r, "over_reference", rate - 2, RATE_TOLERANCE);
}

/* The design and its baseline are then compared at one peak SNR. */
TEST(the_16_points_that_need_the_least_peak_snr)
{
    const job_row r = run_job("optimize", "family=nuc1d size=16 rate=3/4 power=peak");
    const axis qam16 = uniform_axis(2), best = expect_best_ratio(r, less_peak_snr_for_3_bits);
    const double esn0_db = esn0_db_for(&best, 3), peak_snr_db = esn0_db + peak_db(&best);
    expect_rates(r, &best, esn0_db);
    expect_baseline(r, peak_snr_db - to_db(1.8));
    expect(r, "gain_db", esn0_db_for(&qam16, 3) + to_db(1.8) - peak_snr_db, 2e-4);
}

/* The search is nearly all of this job, though a busy machine may stall the rest. */
TEST(the_largest_design_has_the_rates_of_its_levels)
{
    const job_row r = run_job("optimize", "family=nuc1d size=65536 esn0=45 effort=0");
    const axis a = designed_axis(r, 8);
    expect_rates(r, &a, 45);
    expect_between(r, "seconds", r.elapsed / 20, r.elapsed);
}

/* At a high SNR the least distance decides. Two rings of 4 are then set 45 degrees apart. */
TEST(the_turn_of_a_ring_is_in_degrees)
{
    const job_row r = run_job("optimize", "family=apsk rings=4+4 phases=true esn0=12 effort=0.2");
    const char *const turn = strstr(bl_results_text(r.results, 0, "parameters"), "; degrees");
    if (!turn)
        FAIL("the parameters hold no turn");
    NEAR(fabs(remainder(strtod(turn + strlen("; degrees"), NULL), 90)), 45, 0.02);
    expect_text(r, "baseline", "rings 4+4");
}

/* Each component of rotated QPSK is erased with the probability 0.3. If both arrive the rotation
 * changes nothing; if one does, it shows the four levels (+-cos +-sin) / sqrt(2). */
static double rate_with_erasures(double degrees)
{
    const double c = M_SQRT1_2 * cos(degrees * M_PI / 180),
                 s = M_SQRT1_2 * sin(degrees * M_PI / 180);
    const axis qpsk = uniform_axis(1), projection = {2, {c + s, c - s, s - c, -c - s}};
    return 0.7 * 0.7 * 2 * axis_rates(&qpsk, 8).bicm +
           2 * 0.7 * 0.3 * axis_rates(&projection, 8).bicm;
}

TEST(the_best_rotation_for_erasures)
{
    const job_row r = run_job("optimize", "family=rotation size=4 erasure=0.3 esn0=8 effort=0");
    const double degrees = best_of(rate_with_erasures, 5, 45);
    expect(r, "angle_deg", degrees, 0.02);
    expect(r, "bicm", rate_with_erasures(degrees), RATE_TOLERANCE);
    expect(r, "start_bicm", rate_with_erasures(0), RATE_TOLERANCE);
    expect_text(r, "baseline", "qam4 unrotated");

    const double radians = value_of(r, "angle_deg") * M_PI / 180;
    char matrix[80];
    snprintf(matrix, sizeof matrix, "%.9f,%.9f;%.9f,%.9f;", cos(radians), -sin(radians),
             sin(radians), cos(radians));
    expect_text(r, "matrix", matrix);
}

/* So few erasures take at most 2e-4 bit from the rate on AWGN, at any angle. */
TEST(a_rotation_in_four_dimensions_is_measured)
{
    expect_measured_qpsk(
        run_job("optimize", "family=rotation size=4 dimensions=4 erasure=1e-4 esn0=2 effort=0"), 2,
        2e-4);
}

TEST(every_column_is_checked)
{
    check_common_columns("capacity", "esn0=5");
    require_every_column_checked("capacity");
    require_documented_columns("capacity");
    check_common_columns("optimize", "esn0=5 effort=0");
    require_every_column_checked("optimize");
    require_documented_columns("optimize");
}

int main(void)
{
    RUN(T(capacity_of_square_qam_on_each_axis), T(the_shannon_limit_is_that_of_the_channel),
        T(capacity_through_a_linear_amplifier),
        T(a_rotation_shows_its_angle_and_changes_no_rate_on_awgn), T(the_best_16_points_for_an_snr),
        T(the_16_points_that_need_the_least_peak_snr),
        T(the_largest_design_has_the_rates_of_its_levels), T(the_turn_of_a_ring_is_in_degrees),
        T(the_best_rotation_for_erasures), T(a_rotation_in_four_dimensions_is_measured),
        T(every_column_is_checked));
}
