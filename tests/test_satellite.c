/* The waveform channel, its amplifiers and its receiver. */
#include "channel/satellite/waveform.h"
#include "io/results.h"
#include "tests/support.h"
#include "tuning/meter.h"

#include <complex.h>
#include <gsl/gsl_fft_complex.h>

#define APSK "constellation=dvbs2x/32apsk-32/45 "

static bl_cells random_cells(size_t count)
{
    const size_t stride = bl_round_up(count, BL_PADDING);
    const bl_cells cells = {count, stride, NEW(float, stride), .q = NEW(float, stride)};
    for (size_t s = 0; s < count; s++) {
        cells.i[s] = (float)(M_SQRT1_2 * gaussian());
        cells.q[s] = (float)(M_SQRT1_2 * gaussian());
    }
    return cells;
}

static bl_cells pass(const bl_waveform *waveform, bl_simd tier, double drive, bl_cells in)
{
    bl_cells out = in;
    out.i = memcpy(NEW(float, in.stride), in.i, in.stride * sizeof(float));
    out.q = memcpy(NEW(float, in.stride), in.q, in.stride * sizeof(float));
    BL_KERNEL(bl_waveform_pass, tier)
    (waveform, (float)drive, &out, NEW(float, bl_waveform_scratch(waveform, in.count)), NULL);
    return out;
}

static const bl_waveform *waveform_of(double rolloff, size_t oversampling, const char *amplifier)
{
    const bl_channel channel = {
        bl_channel_kind_at(index_of(bl_channel_names, amplifier)),
        .options = {
            .rolloff = rolloff, .oversampling = oversampling, .smoothness = 2, .am_pm_deg = 22.4}};
    const bl_waveform *waveform;
    OK(bl_waveform_create(&channel, &arena, &waveform, &error));
    return waveform;
}

/* Every symbol, the first and last among them, also in frames shorter than the pulse. */
TEST(without_clipping_symbols_come_back_unchanged)
{
    const double rolloffs[] = {0.01, 0.05, 0.1, 0.25, 1};
    const size_t counts[] = {1, 7, 129, 1000};
    for (size_t trial = 0; trial < 40; trial++) {
        const bl_cells in = random_cells(counts[trial % 4]);
        const bl_cells out =
            pass(waveform_of(rolloffs[trial / 8], trial / 4 % 2 ? 4 : 5, "hard-limiter"),
                 bl_simd_best(), 0.01, in);
        double energy = 0;
        for (size_t s = 0; s < in.count; s++) {
            const double miss = hypot(100.0 * out.i[s] - in.i[s], 100.0 * out.q[s] - in.q[s]);
            NEAR(miss, 0, 0.01);
            energy += miss * miss;
        }
        assert_true(in.count < 1000 || energy / 1000 < pow(10, -5.5));
    }
}

enum { SYMBOLS = 512, SAMPLES = 8 * SYMBOLS };

/* Multiplies by the pulse's spectrum, and delays by `delay` samples. */
static void filter_exactly(double complex *x, double rolloff, double delay)
{
    gsl_fft_complex_radix2_forward((double *)x, 1, SAMPLES);
    for (int n = 0; n < SAMPLES; n++) {
        const double f = (n < SAMPLES / 2 ? n : n - SAMPLES) / (double)SYMBOLS;
        const double across = fmin(1, fmax(0, (fabs(f) - (1 - rolloff) / 2) / rolloff));
        x[n] *= cos(M_PI_2 * across) * cexp(-2 * M_PI * I * f * delay / 8);
    }
    gsl_fft_complex_radix2_inverse((double *)x, 1, SAMPLES);
}

static double complex amplified(size_t amplifier, double complex x)
{
    const double r = cabs(x),
                 tube = r / sqrt(1.1517); /* Saleh's own constants, with saturation at 1 */
    if (amplifier == 1)
        return x / r * 2.1587 * tube / (1 + 1.1517 * tube * tube) / 1.00576 *
               cexp(I * 4.0033 * tube * tube / (1 + 9.1040 * tube * tube));
    return amplifier == 0 ? x / fmax(1, r) : x / pow(1 + pow(r, 4), 0.25);
}

TEST(the_channel_equals_its_definition_in_the_frequency_domain)
{
    const char *const amplifiers[] = {"hard-limiter", "saleh", "rapp"};
    for (size_t a = 0; a < BL_COUNT(amplifiers); a++) {
        const bl_cells in = random_cells(SYMBOLS);
        double complex *x = NEW(double complex, SAMPLES);
        for (size_t s = 0; s < SYMBOLS; s++)
            x[8 * s] = 8 * 0.9 * (in.i[s] + I * in.q[s]);
        filter_exactly(x, 0.2, -0.5);
        for (size_t n = 0; n < SAMPLES; n++)
            x[n] = amplified(a, x[n]);
        filter_exactly(x, 0.2, 0.5);
        const bl_waveform *waveform = waveform_of(0.2, 8, amplifiers[a]);
        const bl_cells out = pass(waveform, BL_SIMD_PORTABLE, 0.9, in);
        for (size_t s = 0; s < SYMBOLS; s++)
            NEAR(cabs(x[8 * s] - out.i[s] - I * out.q[s]), 0, 4e-3);
        EACH_TIER (tier)
            assert_memory_equal(pass(waveform, tier, 0.9, in).q, out.q, SYMBOLS * sizeof(float));
    }
}

TEST(a_large_back_off_is_awgn)
{
    const bl_results *r = job("capacity", APSK "channel=hard-limiter ibo=20 csat_n=32");
    NEAR(AT(r, 0, "obo_db"), 20, 0.03);
    NEAR(AT(r, 0, "bicm"), 3.79417, 2 * AT(r, 0, "bicm_margin"));
    r = job("simulate",
            "constellation=qam16 channel=hard-limiter ibo=20 csat_n=36.0206 errors=300");
    NEAR(AT(r, 0, "ber"), 1.754e-3, 4 * sqrt(1.754e-3 / 300 / 64800) + 1e-5);
    NEAR(AT(r, 0, "ebn0_db"), 10, 0.03);
}

TEST(predistortion_brings_the_centroids_onto_the_nominal_points)
{
    const bl_results *r =
        job("capacity",
            APSK "channel=saleh ibo=4 csat_n=16 predistortion=false,true centroids=false,true");
    assert_true(AT(r, 1, "bicm") > AT(r, 0, "bicm") + 0.05 &&
                AT(r, 2, "bicm") > AT(r, 0, "bicm") + 0.05);
    NEAR(AT(r, 3, "bicm"), AT(r, 2, "bicm"), 1e-4);
}

TEST(a_measured_amplifier_in_its_own_units_equals_its_formula)
{
    char table[4000] = "input_db,output_db,phase_deg\n";
    for (int db = -30; db <= 14; db++) {
        const double complex y = amplified(1, pow(10, db / 20.0));
        snprintf(table + strlen(table), 60, "%d,%.4f,%.3f\n", db - 7, 43 + 20 * log10(cabs(y)),
                 remainder(170 + carg(y) * 180 / M_PI, 360));
    }
    write_file("tube.csv", table);
    const bl_results *r = job(
        "capacity", APSK "channel=saleh,measured amplifier=tube.csv ibo=4 csat_n=15 out=tube.h5");
    NEAR(AT(r, 1, "bicm"), AT(r, 0, "bicm"), 1e-3);
    NEAR(AT(r, 1, "obo_db"), AT(r, 0, "obo_db"), 0.005);

    bl_results *ignored;
    write_file("tube.csv", "input_db,output_db\n-20,-20\n-3,-3\n0,-1\n");
    REFUSED(
        try_job("capacity",
                APSK
                "channel=saleh,measured amplifier=tube.csv ibo=4 csat_n=15 out=tube.h5 resume=true",
                &ignored),
        "amplifier_checksum");
    write_file("tube.csv", "input_db,output_db\n20,20\n3,3\n0,1\n");
    REFUSED(try_job("capacity", APSK "channel=measured amplifier=tube.csv csat_n=15", &ignored),
            "tube.csv:3: input_db must rise");
}

TEST(counts_do_not_depend_on_threads_or_tier)
{
    const bl_results *r = job(
        "simulate",
        "modcod=dvbs2/16apsk-3/4/short channel=rapp pll=true phase_noise=0.02 demapper_rounds=1 "
        "iterations=10 csat_n=12 errors=3 simd=portable,auto threads=1,3");
    assert_true(AT(r, 0, "bit_errors") > 0);
    for (size_t row = 1; row < r->rows; row++) {
        NEAR(AT(r, row, "bit_errors"), AT(r, 0, "bit_errors"), 0);
        NEAR(AT(r, row, "obo_db"), AT(r, 0, "obo_db"), 0);
    }
}

TEST(the_axis_must_suit_the_channel)
{
    bl_results *ignored;
    REFUSED(try_job("simulate", APSK "channel=hard-limiter esn0=10", &ignored),
            "the SNR axis is csat_n");
    REFUSED(try_job("simulate", APSK "csat_n=10", &ignored), "needs a channel with an amplifier");
    REFUSED(try_job("simulate", APSK "esn0=10 ibo=3", &ignored), "ibo: has no effect");
    REFUSED(try_job("simulate", APSK "channel=measured csat_n=10", &ignored),
            "needs an amplifier file");
    REFUSED(try_job("optimize", APSK "channel=hard-limiter rate=0.5", &ignored),
            "the objective is threshold");
    REFUSED(try_job("optimize", APSK "objective=threshold", &ignored), "needs a modcod or a code");
}

int main(void)
{
    RUN(T(without_clipping_symbols_come_back_unchanged),
        T(the_channel_equals_its_definition_in_the_frequency_domain), T(a_large_back_off_is_awgn),
        T(predistortion_brings_the_centroids_onto_the_nominal_points),
        T(a_measured_amplifier_in_its_own_units_equals_its_formula),
        T(counts_do_not_depend_on_threads_or_tier), T(the_axis_must_suit_the_channel));
}
