/* Multipath under OFDM: carrier by carrier, and as a waveform. */
#include "channel/ofdm/paths.h"
#include "tests/support.h"

#include <complex.h>

static bl_link_request on_channel(const char *name)
{
    bl_link_request options = default_link();
    options.channel.kind = index_of(bl_channel_names, name);
    options.constellation = "qam16";
    return options;
}

/* EN 300 744, annex B, apart from the scale. */
TEST(f1_and_p1_follow_their_formula)
{
    for (int is_ricean = 0; is_ricean < 2; is_ricean++) {
        const bl_paths *paths = create_link(on_channel(is_ricean ? "f1" : "p1"))->channel->loaded;
        double scale = 0, mean = 0;
        for (size_t k = 0; k < 6817; k++)
            mean += paths->powers[k] / 6817;
        NEAR(mean, 1, 1e-12);
        for (size_t k = 0; k < 6817; k += 71) {
            bl_text text;
            bl_row row;
            double complex h = 0;
            double power = 0;
            OK(bl_text_from_data("dvbt-paths.tsv", &arena, &text, &error));
            for (bl_text_next_row(&text, &row); bl_text_next_row(&text, &row);) {
                const double rho = strtod(row.fields[0], NULL), mhz = ((double)k - 3408) / 896;
                h += rho * cexp(-I * (strtod(row.fields[2], NULL) +
                                      2 * M_PI * mhz * strtod(row.fields[1], NULL)));
                power += rho * rho;
            }
            h += is_ricean * sqrt(10 * power);
            scale = k ? scale : paths->powers[0] / pow(cabs(h), 2);
            NEAR(paths->powers[k], scale * pow(cabs(h), 2), 1e-9);
        }
    }
}

static test_rig sent(bl_link_request options, uint64_t frame, double n0)
{
    test_rig rig = rig_of(options, bl_simd_best());
    bl_chain_send(rig.chain, &(bl_random){1, 2, frame}, n0);
    return rig;
}

TEST(the_waveform_gives_each_cell_its_carriers_gain)
{
    static const char *const channels[] = {"f1", "p1", "echo"};
    for (size_t c = 0; c < 12; c++) {
        bl_link_request options = on_channel(channels[c % 3]);
        options.scrambler = BL_USE_OFF;
        options.channel.ofdm.fft_size = (const size_t[]){2048, 4096, 8192, 32768}[c / 3];
        options.channel.ofdm.guard = c < 6 ? 0.25 : 0.0625;
        options.framing = (bl_framing_options){3, c % 2, 1 + c / 3 % 2, 1, 0};
        const test_rig by_carrier = sent(options, c, 0);
        options.channel.ofdm.is_in_time = true;
        const test_rig in_time = sent(options, c, 0);
        for (size_t s = 0; s < in_time.view.cells->count; s++) {
            NEAR(in_time.view.cells->gain_i[s], by_carrier.view.cells->gain_i[s], 1e-3);
            NEAR(in_time.view.cells->i[s], by_carrier.view.cells->i[s], 1e-3);
            NEAR(in_time.view.cells->q[s], by_carrier.view.cells->q[s], 1e-3);
        }
    }
}

/* The mean power by which the cells miss what the receiver expects, over the n0 that it is told. */
static double measured_over_told(bl_link_request options, double n0, size_t frames, double *told)
{
    options.channel.ofdm.is_in_time = true;
    test_rig rig = rig_of(options, bl_simd_best());
    const bl_constellation *points = bl_link_points(rig.link);
    double sum = 0;
    *told = 0;
    for (size_t frame = 0; frame < frames; frame++) {
        bl_chain_send(rig.chain, &(bl_random){1, 2, frame}, n0);
        const bl_cells *y = rig.view.cells;
        for (size_t s = 0; s < y->count; s++) {
            size_t label = 0;
            for (size_t b = 0; b < points->bits; b++)
                label = label << 1 | rig.view.label_planes[b * y->stride + s];
            sum += (pow(y->i[s] - y->gain_i[s] * points->i[label], 2) +
                    pow(y->q[s] - y->gain_q[s] * points->q[label], 2)) /
                   y->n0;
        }
        *told = fmax(*told, y->n0 / n0);
    }
    return sum / (double)(frames * rig.view.cells->count);
}

TEST(the_waveform_has_the_noise_of_the_snr)
{
    double told;
    NEAR(measured_over_told(on_channel("awgn"), 0.1, 20, &told), 1, 4 / sqrt(20 * 16200.0));
    NEAR(told, 1, 0);
}

/* A path of power 1/2 that overshoots the window by a share x of it interferes with 1/2 (1 - (1 -
 * x)^2). One carrier in 12 is a boosted pilot. */
TEST(an_echo_beyond_the_guard_interferes)
{
    bl_link_request options = on_channel("echo");
    double told;
    options.channel.echo_delay = 1.4;
    NEAR(measured_over_told(options, 1e-4, 20, &told), 1, 0.05);
    NEAR(told * 1e-4, 0.5 * (1 - 0.95 * 0.95) * (11 + 16 / 9.0) / 12, 0.002);
}

TEST(pilots_cost_what_the_receiver_is_told)
{
    static const char *const channels[] = {"awgn", "p1", "echo"};
    for (size_t c = 0; c < 3; c++) {
        bl_link_request options = on_channel(channels[c]);
        double told;
        options.channel.ofdm.equaliser = BL_KNOWLEDGE_ESTIMATED;
        NEAR(measured_over_told(options, 0.01, 10, &told), 1, 0.03);
        NEAR(told, 1.17, 0.05);
    }
}

/* No frame may miss the window or a carrier: either would raise what the receiver is told. */
TEST(synchronisation_finds_time_and_frequency)
{
    static const char *const channels[] = {"awgn", "f1", "p1", "echo"};
    for (size_t c = 0; c < 16; c++) {
        bl_link_request options = on_channel(channels[c % 4]);
        double told;
        options.codec.frame_bits = 4000;
        options.channel.ofdm.sync = BL_KNOWLEDGE_ESTIMATED;
        options.channel.ofdm.frequency_offset = -30.5 + 4.03 * (double)c;
        options.channel.ofdm.fft_size = c / 4 % 2 ? 8192 : 2048;
        options.channel.ofdm.guard = c / 4 % 2 ? 0.0625 : 0.25;
        NEAR(measured_over_told(options, c < 8 ? 1 : 0.01, 20, &told), 1, 4 / sqrt(20 * 1000.0));
        NEAR(told, 1, 0.02);
    }
}

/* The pilots show a long echo also as an early one, and paths that do not quite fit must share the
 * loss. */
TEST(synchronisation_sets_the_window_for_awkward_echoes)
{
    static const char *const echoes[] = {"50,-10", "-50,-10", "42,-20", "37.3,-6",
                                         "56,0",   "57,0",    "60,-3"};
    for (size_t e = 0; e < BL_COUNT(echoes); e++) {
        char text[100];
        double ideal, found;
        snprintf(text, sizeof text, "delay_us,power_db\n0,0\n%s\n", echoes[e]);
        bl_link_request options = on_channel("taps");
        options.codec.frame_bits = 4000;
        options.channel.taps_file = write_file("echo.csv", text);
        options.channel.ofdm.fft_size = 2048;
        options.channel.ofdm.guard = 0.25;
        options.channel.ofdm.equaliser = e < 4 ? BL_KNOWLEDGE_ESTIMATED : BL_KNOWLEDGE_IDEAL;
        measured_over_told(options, 0.01, 1, &ideal);
        options.channel.ofdm.sync = BL_KNOWLEDGE_ESTIMATED;
        NEAR(measured_over_told(options, 0.01, 20, &found), 1, 0.1);
        NEAR(found / ideal, 1, 0.1);
    }
}

TEST(carrier_sets_are_disjoint)
{
    bl_link_request options = on_channel("p1");
    options.rotation.name = "standard";
    options.layout.separation = BL_SEPARATION_CARRIERS;
    const test_rig rig = sent(options, 0, 1);
    bl_carriers carriers;
    OK(bl_carriers_create(&options.channel.ofdm, rig.link->channel->use.carrier_sets, &arena,
                          &carriers, &error));
    for (size_t n = 0; n < 2 * rig.view.cells->count; n++) {
        const size_t time = rig.view.times[rig.link->layout->slot[n] % rig.view.cells->stride];
        assert_true(n < rig.view.cells->count ? carriers.carrier_of[time] < 3412
                                              : carriers.carrier_of[time] > 3400);
    }
}

/* The mean of log2(1 + s (1 + cos t)) over t is log2((1 + s + sqrt(1 + 2 s)) / 2). */
TEST(an_echo_from_a_file_has_the_capacity_of_its_ripple)
{
    write_file("taps.csv", "Power_dB,delay_us,phase_deg\n-3,2,0\n-3,72.1,40\n");
    const bl_results *r =
        job("capacity", "constellation=qpsk esn0=10 channel=echo,taps taps=taps.csv");
    for (size_t row = 0; row < 2; row++)
        NEAR(AT(r, row, "shannon"), log2((11 + sqrt(21)) / 2), 1e-3);
}

TEST(impossible_ofdm_is_refused)
{
    bl_results *none;
#define LINK "constellation=qpsk esn0=1 "
    REFUSED(try_job("simulate", LINK "channel=echo echo_delay=1.2", &none),
            "only the ofdm waveform");
    REFUSED(try_job("simulate", LINK "channel=p1 fft_size=3000", &none), "power of two");
    REFUSED(try_job("simulate", LINK "ofdm=true equaliser=estimated pilot_spacing=12", &none),
            "resolve echoes");
    REFUSED(try_job("simulate", LINK "ofdm=true fec_blocks=200 ti_blocks=1", &none),
            "takes at most");
    REFUSED(try_job("simulate", LINK "channel=rayleigh ofdm=true", &none), "has no effect");
    REFUSED(try_job("simulate", LINK "channel=taps", &none), "needs a taps file");
    write_file("taps.csv", "delay_us,amplitude\n1,1\n1,-1\n");
    REFUSED(try_job("simulate", LINK "channel=taps taps=taps.csv", &none), "add up to nothing");
    write_file("taps.csv", "delay_us,gain\n1,1\n");
    REFUSED(try_job("simulate", LINK "channel=taps taps=taps.csv", &none),
            "taps.csv:1: expected a header");
}

int main(void)
{
    RUN(T(f1_and_p1_follow_their_formula), T(the_waveform_gives_each_cell_its_carriers_gain),
        T(the_waveform_has_the_noise_of_the_snr), T(an_echo_beyond_the_guard_interferes),
        T(pilots_cost_what_the_receiver_is_told), T(synchronisation_finds_time_and_frequency),
        T(synchronisation_sets_the_window_for_awkward_echoes), T(carrier_sets_are_disjoint),
        T(an_echo_from_a_file_has_the_capacity_of_its_ripple), T(impossible_ofdm_is_refused));
}
