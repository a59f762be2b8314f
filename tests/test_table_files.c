/* Amplifiers, taps, permutations and rotations, as instruments and programs write them. */
#include "channel/ofdm/paths.h"
#include "channel/satellite/amplifier_file.h"
#include "codec/permutation_file.h"
#include "tests/support.h"

#define FAULTS SOURCE_DIR "/tests/data/faults/"
#define ARRAYS SOURCE_DIR "/tests/data/arrays/"

static void check_amplifier(const char *path, const double *phases)
{
    static const double inputs[] = {-15, -10, -5, 0}, outputs[] = {-9, -4.2, -1, 0};
    const bl_amplifier_table *table;
    OK(bl_amplifier_table_read(path, &arena, &table, &error));
    assert_int_equal(table->rows, 4);
    for (size_t r = 0; r < 4; r++) {
        NEAR(table->input_db[r], inputs[r], 2e-3);
        NEAR(table->output_db[r], outputs[r], 2e-3);
        NEAR(table->phase_deg[r], phases ? phases[r] : 0, 1e-2);
    }
}

TEST(an_amplifier_takes_its_units_from_the_header)
{
    check_amplifier(FAULTS "amplifier-dbm.csv", NULL);
    check_amplifier(
        write_file(
            "a.csv",
            "Pin (mW);Pout (W);Idd (mA)\n0,1;0,1;5\n0,3162;0,302;6\n1;0,631;7\n3,162;0,7943;9\n"),
        NULL);
    check_amplifier(
        write_file("a.csv",
                   ",Vin [V],Vout [V]\n0,0.1778,0.3548\n1,0.3162,0.6166\n2,0.5623,0.8913\n3,1,1\n"),
        NULL);
    const double phases[] = {0, 5.73, 11.46, 22.92};
    check_amplifier(
        write_file(
            "a.csv",
            "Pin (dBm)  Gain (dB)  AM/PM (rad)\n-10 30 0\n-5 29.8 0.1\n0 28 0.2\n5 24 0.4\n"),
        phases);
    check_amplifier(write_file("a.m", "pin_dBm = [-10 -5 0 5];\npout_dBm = [20; 24.8; 28; "
                                      "29];\nphase_deg = [0 5.73 11.46 22.92];"),
                    phases);

    static const char *const cases[][2] = {
        {"Pin,Pout\n1,1\n2,2\n3,3\n", "'pin' needs a unit"},
        {"IBO (dB),OBO (dB)\n0,0\n3,1\n9,5\n", "'ibo' is not understood"},
        {"input_db,output_db,Winkel\n1,1,0\n2,2,5\n3,3,9\n", "'winkel' is not understood"},
        {"input_db,output_db,AM/PM (deg/dB)\n1,1,0\n2,2,5\n3,3,9\n", "'db' is not understood"},
        {"input_db,output_db,phase_deg\n1,1,0\u00b0\n2,2,5\u00b0\n3,3,9\u00b0\n",
         "phase_deg does not hold"},
        {"input_db,output_db,Pout (W)\n1,1,1\n2,2,2\n3,3,3\n", "mean the same"},
        {"Pin (W),Pout (W)\n0,0\n2,2\n3,3\n", "a.csv:2: '0' is out of range for pin_w"},
        {"input_db,output_db,Phase change\n1,1,0\u00b0\n2,2,5\u00b0\n3,3,9\u00b0\n",
         "'change' is not understood"},
        {"in_db = [1 2 3]\nout_db = [1 2]\n", "out_db has 2 numbers"}};
    const bl_amplifier_table *table;
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        REFUSED(bl_amplifier_table_read(write_file("a.csv", cases[c][0]), &arena, &table, &error),
                cases[c][1]);
}

static bl_status load_taps(const char *path, const bl_paths **paths)
{
    bl_channel_options options = default_link().channel;
    const bl_channel *channel;
    options.taps_file = path;
    BL_TRY(bl_channel_create(bl_channel_kind_at(index_of(bl_channel_names, "taps")), &options,
                             &arena, &channel, &error));
    *paths = channel->loaded;
    return BL_OK;
}

/* An echo after 2.5 us, 3 dB down and turned by 40 degrees. At 8 MHz a sample lasts 7/64 us. */
static void check_echo(const char *path)
{
    const bl_paths *paths;
    OK(load_taps(path, &paths));
    assert_int_equal(paths->count, 2);
    NEAR(paths->delays[1], 2.5 * 64 / 7, 1e-9);
    NEAR(paths->re[1] / paths->re[0], 0.5423, 1e-3);
    NEAR(paths->im[1] / paths->re[0], 0.4551, 1e-3);
    assert_false(paths->lacks_phases);
}

TEST(taps_take_their_units_from_the_header)
{
    static const char *const forms[] = {
        "Tap number,Delay (ns),Relative power (dB),Phase (deg)\n1,0,0,0\n2,2500,-3,40\n",
        "Tap Delay [\u00b5s] Power [dB] Phase [\u00b0]\n1 0 0 0\n2 2.5 -3 40\n",
        "Tap #,Excess delay (s),Power (linear),Phase "
        "(rad),Doppler\n1,0,1,0,Classic\n2,2.5e-6,0.5012,0.6981,Flat\n",
        "delay_ms,re,im\n0,1,0\n0.0025,0.5423,0.4551\n",
        "\u03c4 (us),\u03c1,\u03b8 (rad)\n0,1,0\n2.5,0.7079,-0.6981\n",
        "{\"pathDelays_ns\": [0, 2500], \"gain_db\": [0, -3], \"phase_deg\": [0, 40]}",
        "[{\"delay_us\": 0, \"power_db\": 0, \"phase_deg\": 0},\n{\"delay_us\": 2.5, \"power_db\": "
        "-3, \"phase_deg\": 40}]"};
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_echo(write_file("t.csv", forms[f]));
#ifdef BL_HAVE_MATIO
    check_echo(ARRAYS "taps.mat");
#endif
    static const char *const cases[][2] = {
        {"delay,power_db\n0,0\n", "'delay' needs a unit, s, ms, us or ns"},
        {"delay_us,power\n0,1\n", "'power' needs a unit"},
        {"delay (samples),power_db\n0,0\n", "'samples' is not understood"},
        {"delay_us,power_db,Angle (deg)\n0,0,10\n1,-3,70\n", "'angle' is not understood"},
        {"delay_us,power_db,amplitude\n0,0,1\n", "several columns give the paths' strength"},
        {"delay_us,power_db,Doppler (Hz)\n0,0,0\n1,-3,70\n", "t.csv:3: doppler_hz is not 0"},
        {"delay_s = [0 30]*1e-9;\npower_db = [0 -3];", "is not understood"}};
    const bl_paths *paths;
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        REFUSED(load_taps(write_file("t.csv", cases[c][0]), &paths), cases[c][1]);
}

TEST(several_paths_without_phases_are_marked)
{
    const bl_paths *paths;
    OK(load_taps(FAULTS "delay-profile.csv", &paths));
    assert_true(paths->lacks_phases);
    OK(load_taps(write_file("t.csv", "delay_us,power_db\n0,0\n"), &paths));
    assert_false(paths->lacks_phases);

    const char *const link = "constellation=qam16 channel=taps taps=" FAULTS "delay-profile.csv";
    assert_non_null(strstr(bl_results_text(job("capacity", "%s rate=1/2", link), 0, "warning"),
                           "the channel rayleigh"));
    assert_non_null(
        strstr(bl_results_text(job("simulate", "%s esn0=0 errors=1", link), 0, "warning"),
               "the channel rayleigh"));
    NEAR(AT(job("capacity", "constellation=qam16 channel=rayleigh rate=1/2"), 0, "esn0_db"), 7.12,
         0.005);
}

static void check_permutation(const char *path, size_t padded)
{
    static const uint32_t expected[] = {3, 6, 0, 5, 2, 7, 1, 4, 8, 9};
    uint32_t *order;
    OK(bl_permutation_read(path, 8, padded, &arena, &order, &error));
    assert_memory_equal(order, expected, padded * sizeof *order);
}

TEST(a_permutation_may_follow_its_size)
{
    static const char *const forms[] = {
        "8\n3 6 0 5 2 7 1 4\n", "8\n4 7 1 6 3 8 2 5\n", "p = [4 7 1 6 ...\n 3 8 2 5]';",
        "const unsigned pi[8] = {3u, 6u, 0u, 5u,\n 2u, 7u, 1u, 4u};",
        ",0\n0,3\n1,6\n2,0\n3,5\n4,2\n5,7\n6,1\n7,4\n"};
    for (size_t padded = 8; padded <= 10; padded++)
        check_permutation(FAULTS "permutation.itl", padded);
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_permutation(write_file("pi.txt", forms[f]), 8);
#ifdef BL_HAVE_MATIO
    check_permutation(ARRAYS "several.mat:order", 8);
#endif
    uint32_t *order;
    REFUSED(bl_permutation_read(write_file("pi.txt", forms[0]), 8, 9, &arena, &order, &error),
            "8 may be the size");
    REFUSED(bl_permutation_read(write_file("pi.txt", "2\n\n3\n\n0 1 2\n\n2 1 0\n"), 3, 3, &arena,
                                &order, &error),
            "it announces 2 permutations of 3 places");
    REFUSED(bl_permutation_read(FAULTS "permutation.itl", 4, 4, &arena, &order, &error),
            "of 8 places; expected one of 4");
    REFUSED(bl_permutation_read(write_file("pi.txt", "[1:3]"), 3, 3, &arena, &order, &error),
            "'1:' is not understood");
}

TEST(a_rotation_may_be_a_list)
{
    const char *const paths[] = {
        write_file("a.txt", "R = [4 -3; 3 4] / 5;"),
        write_file("b.txt", "0.8,-0.6;0.6,0.8;"),
        write_file("c.txt", "[[0.8, -0.6], [0.6, 0.8]]"),
        write_file("d.txt", ",0,1\n0,0.8,-0.6\n1,0.6,0.8\n"),
#ifdef BL_HAVE_MATIO
        (ARRAYS "several.mat:R"),
#endif
    };
    bl_matrix m;
    for (size_t p = 0; p < BL_COUNT(paths); p++) {
        OK(bl_matrix_read(paths[p], &arena, &m, &error));
        NEAR(m.at[0][0], 0.8, 1e-12);
        NEAR(m.at[0][1], -0.6, 1e-12);
    }
    REFUSED(bl_matrix_read(write_file("a.txt", "[0.8 -0.6\n0.6 0.8]'"), &arena, &m, &error),
            "a.txt:2: ''' is not understood");
}

TEST(thousands_are_not_taken_for_decimals)
{
    check_echo(write_file("t.csv", "delay_us;power_db;phase_deg\n0;0;0\n2,500;-3;40\n"));
    check_echo(write_file("t.csv", "delay_us\tpower_db\tphase_deg\n0\t0\t0\n2,500\t-3,0\t40\n"));
    static const char *const forms[] = {"delay_ns,power_db,phase_deg\n0,0,0\n\"2,500\",-3,40\n",
                                        "delay_ns\tpower_db\n0\t0\n2,500\t-3\n",
                                        "delay_ns;power_db\n0;-0,5\n2.500;-3\n"};
    const bl_paths *paths;
    for (size_t f = 0; f < BL_COUNT(forms); f++) {
        REFUSED(load_taps(write_file("t.csv", forms[f]), &paths), "may be decimal, or part thou");
        assert_non_null(strstr(error.message, "t.csv:3: "));
    }
}

TEST(no_column_that_may_change_the_paths_is_passed_over)
{
    static const char *const columns[][3] = {
        {"Max Doppler (Hz)", "100", "'max' is not understood"},
        {"Frequency shift (Hz)", "100", "is not 0"},
        {"fd (Hz)", "100", "is not 0"},
        {"Doppler", "70 Hz", "does not hold plain numbers"},
        {"Fading", "Rayleigh", "fixed, so remove fading"},
        {"Doppler spectrum", "Classical", "remove doppler_spectrum"},
        {"K (dB)", "0", "the column k_db"},
        {"Enabled", "1", "'enabled' is not understood"},
        {"Active", "no", "'active' is not understood"},
        {"Max Doppler (Hz)", "0"},
        {"AoA (deg)", "10"},
        {"Note", "2nd try"}};
    const bl_paths *paths;
    for (size_t c = 0; c < BL_COUNT(columns); c++) {
        char text[200];
        snprintf(text, sizeof text, "delay_us,power_db,phase_deg,%s\n0,0,0,%s\n2.5,-3,40,%s\n",
                 columns[c][0], columns[c][1], columns[c][1]);
        if (columns[c][2])
            REFUSED(load_taps(write_file("t.csv", text), &paths), columns[c][2]);
        else
            check_echo(write_file("t.csv", text));
    }
    REFUSED(load_taps(write_file("t.csv", "delay_us,Power (-dB)\n0,0\n1,3\n"), &paths),
            "'minus' is not understood");
    REFUSED(load_taps(write_file("t.csv", "# in dB\ndelay_us,amplitude\n0,0\n1,-3\n"), &paths),
            "'amplitude' needs a unit");
    OK(load_taps(write_file("t.csv", "delay_us,power_db,Fading\n0,0,Rice\n1,-3,Rayleigh\n"),
                 &paths));
    assert_true(paths->lacks_phases);
}

TEST(a_permutation_in_another_notation_is_refused)
{
#define COUNTED "0,3\n1,6\n2,0\n3,5\n4,2\n5,7\n6,1\n7,4\n"
    static const char *const forms[] = {
        "(3, 6, 0, 5, 2, 7, 1, 4)\n", "index,source\n" COUNTED,
        "# the source of each destination (random)\n3 6 0 5\n2 7 1 4\n"};
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_permutation(write_file("pi.txt", forms[f]), 8);
    static const char *const cases[][2] = {
        {"(0 3 5 7 4 2)(1 6)", "pi.txt:1: its brackets may be cycles"},
        {"(0 3 5 7 4 2 1 6)", "may be cycles"},
        {"[[0, 3, 5, 7, 4, 2], [1, 6]]", "may be cycles"},
        {"p = [3 0 2 1; 6 5 7 4]", "or be read by columns"},
        {"index,destination\n" COUNTED, "pi.txt:1: 'destination' may mean another"},
        {"index,Ziel\n" COUNTED, "'ziel' is not understood"},
        {"inv_perm = [3 6 0 5 2 7 1 4]", "'inv' may mean"}};
    uint32_t *order;
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        REFUSED(
            bl_permutation_read(write_file("pi.txt", cases[c][0]), 8, 8, &arena, &order, &error),
            cases[c][1]);
}

int main(void)
{
    RUN(T(an_amplifier_takes_its_units_from_the_header), T(taps_take_their_units_from_the_header),
        T(several_paths_without_phases_are_marked), T(a_permutation_may_follow_its_size),
        T(a_rotation_may_be_a_list), T(thousands_are_not_taken_for_decimals),
        T(no_column_that_may_change_the_paths_is_passed_over),
        T(a_permutation_in_another_notation_is_refused));
}
