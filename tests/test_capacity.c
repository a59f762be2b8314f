/* Achievable rates against an independent numerical implementation, closed forms and Monte Carlo.
 */
#include "io/results.h"
#include "tests/support.h"
#include "theory/capacity.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf.h>

static const bl_fading_law awgn = {1, {1}, {1}};

static bl_rates rates_of(const bl_points *points, double n0, const bl_fading_law *law,
                         bl_measure measure, bl_machine machine, const bl_gradient *gradient)
{
    bl_arena scratch = {0};
    bl_rate_workspace *workspace;
    OK(bl_rate_workspace_create((size_t)1 << points->bits, machine, &scratch, &workspace, &error));
    const bl_rates rates = bl_rates_of(workspace, points, n0, law, measure, gradient);
    bl_arena_release(&scratch);
    return rates;
}

/* Each as two axes, which is how the job takes them, and as a plane. */
TEST(gray_qam_on_awgn)
{
    const double rows[][4] = {{4, 0, 0.971888, 0.971888},     {16, 10, 3.163943, 3.163579},
                              {64, 15, 4.681433, 4.677997},   {256, 22, 6.865827, 6.864765},
                              {1024, 28, 8.817808, 8.816607}, {4096, 33, 10.474433, 10.469222}};
    for (size_t n = 0; n < BL_COUNT(rows); n++) {
        const bl_results *r =
            job("capacity", "constellation=qam%.0f esn0=%g", rows[n][0], rows[n][1]);
        NEAR(AT(r, 0, "cm"), rows[n][2], 1e-5);
        NEAR(AT(r, 0, "bicm"), rows[n][3], 1e-5);
        const bl_constellation *c = r->extras[0].constellation;
        const bl_rates plane =
            rates_of(&(bl_points){c->bits, c->i, c->q, n % 2}, pow(10, -rows[n][1] / 10), &awgn,
                     BL_MEASURE_BOTH, (bl_machine){bl_simd_best(), 2}, NULL);
        NEAR(plane.cm, rows[n][2], 1e-5);
        NEAR(plane.bicm, rows[n][3], 1e-5);
        NEAR(plane.bit[1], AT(r, 0, "bit_1"), 1e-8);
    }
}

TEST(gray_qam_on_rayleigh)
{
    const double rows[][3] = {
        {4, 8, 1.60162}, {16, 10, 2.57080}, {16, 15, 3.35978}, {64, 20, 5.03136}};
    for (size_t n = 0; n < BL_COUNT(rows); n++) {
        const bl_results *r = job("capacity", "constellation=qam%.0f channel=rayleigh esn0=%g",
                                  rows[n][0], rows[n][1]);
        const double n0 = pow(10, -rows[n][1] / 10);
        NEAR(AT(r, 0, "bicm"), rows[n][2], 1e-4);
        NEAR(AT(r, 0, "shannon"), gsl_sf_expint_E1_scaled(n0) / M_LN2, 1e-5);
    }
}

TEST(apsk_against_mean_and_peak_snr)
{
    const char *both = "constellation=dvbs2x/32apsk-32/45,dvbs2/32apsk-3/4";
    NEAR(AT(job("capacity", "%s esn0=12", both), 0, "bicm"), 3.79417, 1e-5);
    NEAR(AT(job("capacity", "%s esn0=12", both), 1, "bicm"), 3.71904, 1e-5);
    NEAR(AT(job("capacity", "%s peak_snr=15", both), 0, "bicm"), 3.98181, 1e-5);
    NEAR(AT(job("capacity", "%s peak_snr=15", both), 1, "bicm"), 3.96441, 1e-5);
}

typedef struct {
    bl_capacity *on_awgn;
    double k, esn0_db;
} rice;

static double weighted_rate(double amplitude, void *context)
{
    const rice *r = context;
    const double k = r->k, argument = 2 * amplitude * sqrt(k * (k + 1));
    const double density = 2 * (k + 1) * amplitude *
                           exp(argument - k - (k + 1) * amplitude * amplitude) *
                           gsl_sf_bessel_I0_scaled(argument);
    return density *
           bl_capacity_at(r->on_awgn, r->esn0_db + 20 * log10(amplitude), BL_MEASURE_BICM).bicm;
}

TEST(rice_equals_adaptive_quadrature_over_the_amplitude)
{
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(1000);
    const double factors_db[] = {-30, 0, 5, 10, 20, 60};
    rice r;
    OK(bl_capacity_create(constellation("qam16"), &awgn, (bl_machine){bl_simd_best(), 1}, &arena,
                          &r.on_awgn, &error));
    for (size_t n = 0; n < 2 * BL_COUNT(factors_db); n++) {
        r.k = pow(10, factors_db[n / 2] / 10);
        r.esn0_db = n % 2 ? 8 : 20;
        const double reach = 6 / sqrt(r.k + 1);
        double expected, bound;
        gsl_integration_qag(&(gsl_function){weighted_rate, &r}, fmax(0, 1 - reach), 1 + reach, 1e-6,
                            0, 1000, GSL_INTEG_GAUSS21, workspace, &expected, &bound);
        NEAR(AT(job("capacity", "constellation=qam16 channel=rice k_factor=%g esn0=%g",
                    factors_db[n / 2], r.esn0_db),
                0, "bicm"),
             expected, 1e-5);
    }
    gsl_integration_workspace_free(workspace);
}

TEST(rates_are_finite_ordered_and_never_fall)
{
    const char *cases[] = {"constellation=bpsk,8psk,qam65536,dvbs2x/256apsk-2/3-L esn0=-30:1:80",
                           "constellation=4096psk esn0=-30:10:80",
                           "constellation=qam16,8psk channel=rayleigh,rice esn0=-30:2:80",
                           "constellation=8psk esn0=-100,200,300"};
    for (size_t c = 0; c < BL_COUNT(cases); c++) {
        const bl_results *r = job("capacity", "%s", cases[c]);
        for (size_t row = 0; row < r->rows; row++) {
            const double bicm = AT(r, row, "bicm"), cm = AT(r, row, "cm");
            assert_true(bicm >= 0 && bicm <= cm + 1e-8 && cm <= AT(r, row, "shannon") + 1e-8);
            assert_true(cm <= (double)r->extras[row].constellation->bits);
            if (row > 0 && AT(r, row, "esn0_db") > AT(r, row - 1, "esn0_db"))
                assert_true(bicm >= AT(r, row - 1, "bicm") - 1e-12 &&
                            cm >= AT(r, row - 1, "cm") - 1e-12);
        }
    }
    NEAR(AT(job("capacity", "constellation=qpsk esn0=-30"), 0, "bicm"), log2(1.001), 1e-8);
    NEAR(AT(job("capacity", "constellation=qam4096 esn0=80"), 0, "bicm"), 12, 1e-12);
}

TEST(gradients_match_finite_differences_on_every_tier_alike)
{
    enum { BITS = 4, SIZE = 16 };
    const bl_fading_law fading = {2, {0.2, 1.8}, {0.5, 0.5}};
    double x[2 * SIZE], slopes[2 * SIZE], again[2 * SIZE];
    const bl_points points = {BITS, x, x + SIZE, false};
    const bl_machine plain = {BL_SIMD_PORTABLE, 1};
    for (size_t trial = 0; trial < 12; trial++) {
        const bl_measure measure = trial % 2;
        const bl_fading_law *law = trial / 2 % 2 ? &fading : &awgn;
        const double n0 = (double[]){2, 0.1, 0.005}[trial / 4];
        for (size_t c = 0; c < BL_COUNT(x); c++)
            x[c] = 0.7 * gaussian();
        const bl_rates rates =
            rates_of(&points, n0, law, measure, plain, &(bl_gradient){slopes, slopes + SIZE});
        EACH_TIER (tier) {
            const bl_rates other = rates_of(&points, n0, law, measure, (bl_machine){tier, 3},
                                            &(bl_gradient){again, again + SIZE});
            assert_memory_equal(&other, &rates, sizeof rates);
            assert_memory_equal(again, slopes, sizeof slopes);
        }
        for (size_t c = 0; c < BL_COUNT(x); c++) {
            const double at = x[c], step = 1e-3 * sqrt(n0);
            x[c] = at + step;
            const bl_rates above = rates_of(&points, n0, law, measure, plain, NULL);
            x[c] = at - step;
            const bl_rates below = rates_of(&points, n0, law, measure, plain, NULL);
            x[c] = at;
            NEAR(slopes[c],
                 (bl_rate_of(&above, measure) - bl_rate_of(&below, measure)) / (2 * step),
                 2e-6 / sqrt(n0));
        }
    }
}

TEST(threads_do_not_change_a_rate)
{
    const bl_results *r = job("capacity", "constellation=1024psk esn0=25 threads=1,2,5");
    NEAR(AT(r, 1, "bicm"), AT(r, 0, "bicm"), 0);
    NEAR(AT(r, 2, "cm"), AT(r, 0, "cm"), 0);
}

/* I(B; Y) = 1 - E log2(1 + e^-L), where L is the LLR in favour of the bit that was sent. */
TEST(the_simulators_own_llrs_give_the_same_rate)
{
    enum { FRAMES = 20 };
    const char *names[] = {"qam64", "dvbs2x/32apsk-32/45"};
    for (unsigned trial = 0; trial < 6; trial++) {
        bl_link_request options = default_link();
        options.constellation = names[trial % 2];
        options.channel.kind = trial / 2;
        test_rig rig = rig_of(options, bl_simd_best());
        double sum = 0, squares = 0;
        for (uint64_t frame = 0; frame < FRAMES; frame++) {
            double lost = 0;
            bl_chain_run(rig.chain, &(bl_random){1, trial, frame}, pow(10, -1.2));
            for (size_t b = 0; b < bl_link_points(rig.link)->bits; b++)
                for (size_t s = 0, n = b * rig.view.symbols->stride; s < rig.link->symbols;
                     s++, n++)
                    lost += log2(
                        1 + exp((rig.view.label_planes[n] ? 1.0 : -1.0) * rig.view.llr_planes[n]));
            const double rate =
                ((double)rig.link->codec->sent_bits - lost) / (double)rig.link->symbols;
            sum += rate;
            squares += rate * rate;
        }
        const double mean = sum / FRAMES,
                     deviation = sqrt((squares / FRAMES - mean * mean) / (FRAMES - 1));
        const char *channel = bl_names_at(bl_channel_names, trial / 2);
        NEAR(mean,
             AT(job("capacity", "constellation=%s channel=%s esn0=12", names[trial % 2], channel),
                0, "bicm"),
             4 * deviation);
    }
}

TEST(the_snr_for_a_rate_and_the_gap)
{
    NEAR(AT(job("capacity", "constellation=qpsk rate=1/2"), 0, "esn0_db"), 0.187, 5e-4);
    NEAR(AT(job("capacity", "constellation=qpsk rate=1/2"), 0, "gap_db"), 0.187, 5e-4);
    NEAR(AT(job("capacity", "constellation=qam64 objective=cm efficiency=4.681433"), 0, "esn0_db"),
         15, 1e-4);
    NEAR(AT(job("capacity", "constellation=qam16 channel=rayleigh efficiency=3.35978"), 0,
            "esn0_db"),
         15, 1e-3);
    write_file("merged.csv", "label,i,q\n00,1,0\n01,1,0\n10,-1,0\n11,-1,0\n");
    assert_true(isnan(AT(job("capacity", "constellation=merged.csv rate=0.6"), 0, "esn0_db")));
    bl_results *ignored;
    REFUSED(try_job("capacity", "constellation=qpsk efficiency=2", &ignored),
            "efficiency: 4 points carry less than 2");
    REFUSED(try_job("capacity", "constellation=qpsk", &ignored), "needs an esn0");
}

/* A BPSK symbol with the LLR L carries 1 - log2(1 + e^-L), and at 0 dB L is Gaussian with mean 4
 * and variance 8. The margin is 1.97 deviations of the mean of 256 frames of 16384 symbols. An
 * estimate of a deviation from 256 values is itself uncertain by 4.4%. */
TEST(a_measured_rates_margin_is_that_of_its_mean)
{
    double mean = 0, square = 0;
    for (int n = -800; n <= 800; n++) {
        const double z = n / 100.0, weight = exp(-z * z / 2) / sqrt(2 * M_PI) / 100;
        const double information = 1 - log2(1 + exp(-4 - sqrt(8) * z));
        mean += weight * information;
        square += weight * information * information;
    }
    const double margin = 1.97 * sqrt((square - mean * mean) / (256 * 16384));
    const bl_results *r = job("capacity", "constellation=bpsk demapper=exact esn0=0");
    NEAR(AT(r, 0, "bicm_margin"), margin, 0.15 * margin);
    NEAR(AT(r, 0, "bicm"), mean, 2 * margin);
}

int main(void)
{
    RUN(T(gray_qam_on_awgn), T(gray_qam_on_rayleigh), T(apsk_against_mean_and_peak_snr),
        T(rice_equals_adaptive_quadrature_over_the_amplitude),
        T(rates_are_finite_ordered_and_never_fall),
        T(gradients_match_finite_differences_on_every_tier_alike), T(threads_do_not_change_a_rate),
        T(the_simulators_own_llrs_give_the_same_rate), T(the_snr_for_a_rate_and_the_gap),
        T(a_measured_rates_margin_is_that_of_its_mean));
}
