/* Fading in time, and erasures. */
#include "channel/flat/doppler.h"
#include "tests/support.h"

#include <gsl/gsl_sf_bessel.h>

/* The simulation's own 95% interval is widened to about 4 standard deviations. */
static void check_ber(const bl_results *r, size_t row, double expected)
{
    const double tolerance = AT(r, row, "ber_high") - AT(r, row, "ber_low");
    NEAR(AT(r, row, "ber"), expected, tolerance);
    assert_true(tolerance < 0.15 * expected);
}

TEST(uncoded_qpsk_on_rayleigh_meets_the_closed_form)
{
    static const char *const kinds[] = {"", "fading_block=50", "doppler=0.01", "doppler=0.3",
                                        "doppler=1e-4 frame_interleaver=8 frame_cells=1e5"};
    for (size_t k = 0; k < BL_COUNT(kinds); k++) {
        const bl_results *r = job("simulate",
                                  "constellation=qpsk frame_bits=4000 channel=rayleigh ebn0=10 "
                                  "errors=1e6 max_frames=4000 %s",
                                  kinds[k]);
        check_ber(r, 0, (1 - sqrt(10.0 / 11)) / 2);
    }
}

TEST(doppler_fading_has_clarkes_autocorrelation)
{
    enum { LAGS = 40, RUNS = 20000 };
    static const double dopplers[] = {3e-6, 0.013, 0.25};
    for (size_t d = 0; d < BL_COUNT(dopplers); d++) {
        uint32_t times[LAGS];
        for (size_t n = 0; n < LAGS; n++)
            times[n] = 12345 + n * (size_t)ceil(0.08 / dopplers[d]);
        const bl_doppler *process;
        OK(bl_doppler_create(dopplers[d], times[LAGS - 1] - times[0] + 1, &arena, &process,
                             &error));
        float *scratch = NEW(float, bl_doppler_scratch(process)), re[LAGS], im[LAGS];
        double along[LAGS] = {0}, across[LAGS] = {0}, fourth = 0;
        for (size_t run = 0; run < RUNS; run++) {
            bl_doppler_sample(process, &(bl_random){1, d, run}, bl_simd_best(), times, LAGS,
                              scratch, re, im);
            for (size_t n = 0; n < LAGS; n++) {
                along[n] += (re[n] * re[0] + im[n] * im[0]) / RUNS;
                across[n] += (im[n] * re[0] - re[n] * im[0]) / RUNS;
            }
            fourth += pow(re[7] * re[7] + im[7] * im[7], 2) / RUNS;
        }
        for (size_t n = 0; n < LAGS; n++) { /* each product has a deviation of at most 1 */
            NEAR(along[n], gsl_sf_bessel_J0(2 * M_PI * dopplers[d] * (times[n] - times[0])),
                 4 / sqrt(RUNS));
            NEAR(across[n], 0, 4 / sqrt(RUNS));
        }
        NEAR(fourth, 2, 4 * sqrt(20.0 / RUNS));
    }
}

static test_rig sent(bl_link_request options, bl_simd tier, uint64_t frame)
{
    options.constellation = "qpsk";
    test_rig rig = rig_of(options, tier);
    bl_chain_send(rig.chain, &(bl_random){1, 2, frame}, 0.1);
    return rig;
}

TEST(a_block_shares_one_gain)
{
    bl_link_request options = default_link();
    options.channel.kind = 1;
    options.channel.fading_block = 700;
    options.framing = (bl_framing_options){3, 1, 1, 1, 0};
    const test_rig rig = sent(options, bl_simd_best(), 1);
    for (size_t s = 1; s < rig.view.cells->count; s++)
        assert_int_equal(rig.view.cells->gain_i[s] == rig.view.cells->gain_i[s - 1],
                         rig.view.times[s] / 700 == rig.view.times[s - 1] / 700);
}

TEST(erasures_have_their_share_and_their_bursts)
{
    check_ber(
        job("simulate",
            "constellation=qpsk erasure=0.3 esn0=50 max_frames=1000 errors=1e6 frame_bits=2000"),
        0, 0.15);
    check_ber(job("simulate", "constellation=qpsk erasure=0.3 erasure_burst=70 esn0=50 "
                              "max_frames=4000 errors=1e6 frame_bits=2000"),
              0, 0.15);
    bl_link_request options = default_link();
    options.channel.erasure = 0.5;
    options.channel.erasure_burst = 100;
    const test_rig rig = sent(options, bl_simd_best(), 0);
    size_t edges = 0, last = 0;
    for (size_t s = 1; s < rig.view.cells->count; s++) {
        if (rig.view.cells->gain_i[s] != rig.view.cells->gain_i[s - 1]) {
            assert_true(edges++ == 0 || (s - last) % 100 == 0);
            last = s;
        }
    }
    NEAR(edges, 162, 4 * 9);
}

TEST(counts_do_not_depend_on_threads_or_tier)
{
    static const char *const links[] = {
        "channel=rayleigh doppler=1e-5 fec_blocks=7 ti_blocks=1 frame_interleaver=3 slices=2 "
        "esn0=8",
        "channel=rice k_factor=0 fading_block=20000 fec_blocks=5 ti_blocks=1 erasure=0.1 "
        "erasure_burst=3000 esn0=9 dimensions=4",
        "channel=p1 ofdm=true sync=estimated equaliser=estimated frequency_offset=3.3 "
        "fft_size=2048 esn0=8.2"};
    for (size_t l = 0; l < BL_COUNT(links); l++) {
        const bl_results *first = NULL;
        EACH_TIER (tier) {
            const bl_results *r = job("simulate",
                                      "modcod=dvbt2/16qam-1/2/short rotation=standard errors=10 "
                                      "iterations=15 threads=1,2,5 simd=%s %s",
                                      bl_simd_name(tier), links[l]);
            first = first ? first : r;
            for (size_t row = 0; row < 3; row++) {
                NEAR(AT(r, row, "frames"), AT(first, 0, "frames"), 0);
                NEAR(AT(r, row, "bit_errors"), AT(first, 0, "bit_errors"), 0);
                NEAR(AT(r, row, "total_iterations"), AT(first, 0, "total_iterations"), 0);
            }
        }
    }
}

/* Plain QAM cannot work once the erased share passes 1 - R. */
TEST(rotation_works_where_too_much_is_erased)
{
    const bl_results *r =
        job("simulate",
            "modcod=dvbt2/qpsk-5/6 erasure=0.2 esn0=20 max_frames=20 rotation=off,standard");
    NEAR(AT(r, 0, "fer"), 1, 0);
    NEAR(AT(r, 1, "fer"), 0, 0);
}

TEST(impossible_fading_is_refused)
{
    bl_results *none;
    REFUSED(try_job("simulate",
                    "constellation=qpsk esn0=1 channel=rayleigh doppler=0.1 fading_block=2", &none),
            "choose one");
    REFUSED(
        try_job("simulate",
                "constellation=qpsk esn0=1 channel=rayleigh doppler=0.1 fec_blocks=100 ti_blocks=1",
                &none),
        "the limit is");
    REFUSED(try_job("simulate", "constellation=qpsk esn0=1 doppler=0.1", &none), "has no effect");
    REFUSED(try_job("simulate", "constellation=qpsk esn0=1 erasure=0.1 pll=true", &none),
            "pll: with fading");
}

int main(void)
{
    RUN(T(uncoded_qpsk_on_rayleigh_meets_the_closed_form),
        T(doppler_fading_has_clarkes_autocorrelation), T(a_block_shares_one_gain),
        T(erasures_have_their_share_and_their_bursts), T(counts_do_not_depend_on_threads_or_tier),
        T(rotation_works_where_too_much_is_erased), T(impossible_fading_is_refused));
}
