/* Studies: their files, sweeps and refusals. */
#include "study/plan.h"
#include "tests/support.h"

#include <glob.h>
#include <sys/stat.h>

#define QUICK "max_frames: 1\nframe_bits: 10\n"

static bl_results *results;

static bl_status run_file(const char *path, const char *key, const char *value)
{
    bl_study *study;
    bl_status status = bl_study_load(path, &study, &error);
    if (status == BL_OK && key)
        status = bl_study_set(study, key, value, &error);
    if (status == BL_OK)
        status = bl_study_run(study, &results, &error);
    if (status == BL_OK)
        bl_arena_adopt(&arena, &results->arena);
    bl_study_destroy(study);
    return status;
}

static bl_status run(const char *yaml)
{
    return run_file(write_file("s.yaml", yaml), NULL, NULL);
}

static void assert_column(const char *name, const double *expected, size_t count)
{
    assert_int_equal(bl_results_rows(results), count);
    for (size_t row = 0; row < count; row++)
        NEAR(AT(results, row, name), expected[row], 0);
}

TEST(ranges_include_their_end_and_equal_typed_numbers)
{
    OK(run(QUICK "constellation: bpsk\nesn0: [-0.3:0.1:0.1, 7, 3:-1:2]\n"));
    assert_column("esn0_db", (double[]){-0.3, -0.2, -0.1, 0, 0.1, 7, 3, 2}, 8);
}

TEST(lists_make_their_product_with_the_snr_innermost)
{
    OK(run(QUICK "esn0: 1, 2\nconstellation: [bpsk, qam16]\nseed: [5, 6]\n"));
    assert_column("esn0_db", (double[]){1, 2, 1, 2, 1, 2, 1, 2}, 8);
    assert_column("seed", (double[]){5, 5, 6, 6, 5, 5, 6, 6}, 8);
    assert_string_equal(bl_results_text(results, 7, "curve"), "qam16, seed 6");
}

TEST(cases_replace_common_settings_and_overrides_replace_both)
{
    write_file("s.yaml", QUICK
               "constellation: bpsk\nesn0: &low [1, 2]\ncases:\n  - {seed: 2, label: 'a, b'}\n"
               "  - {seed: 3, ebn0: 9}\n  - {constellation: 8psk, interleaver: 012, esn0: *low}\n");
    OK(run_file("s.yaml", NULL, NULL));
    assert_column("esn0_db", (double[]){1, 2, 9, 1, 2}, 5);
    assert_string_equal(bl_results_text(results, 0, "curve"), "a, b");
    assert_string_equal(bl_results_text(results, 4, "interleaver"), "012");
    OK(run_file("s.yaml", "esn0", "4"));
    assert_column("esn0_db", (double[]){4, 4, 4}, 3);
}

TEST(a_setting_that_does_not_apply_adds_no_points)
{
    OK(run("modcod: dvbs2/qpsk-1/2/short\nmax_frames: 1\nesn0: 9\ndecoder: [bp, "
           "min-sum]\nmin_sum_offset: [0.25, 0.5]\n"));
    assert_int_equal(bl_results_rows(results), 3);
    NEAR(AT(results, 2, "min_sum_scale"), 1, 0);
}

TEST(paths_are_relative_to_the_study)
{
    mkdir("inner", 0777);
    write_file("inner/a,b.csv", "label,i,q\n0,1,0\n1,-1,0\n");
    OK(run_file(write_file("inner/s.yaml", QUICK "constellation: a,b.csv\nesn0: 1\nout: r.h5\n"),
                NULL, NULL));
    struct stat about;
    assert_int_equal(stat("inner/r.h5", &about), 0);
}

TEST(different_curves_never_share_a_name)
{
    mkdir("other", 0777);
    write_file("p.csv", "label,i,q\n0,1,0\n1,-1,0\n");
    write_file("other/p.csv", "\"label\",\"i\",\"q\"\n\"0\",1,0\n\"1\",0,-1\n");
    OK(run(QUICK "esn0: 1\nconstellation: [p.csv, other/p.csv]\n"));
    assert_string_equal(bl_results_text(results, 1, "curve"), "other/p.csv");
    OK(run(QUICK "esn0: 1\ncases: [{constellation: bpsk, label: A}, {constellation: qpsk, label: "
                 "A}, {constellation: 8psk, label: B}]\n"));
    assert_string_equal(bl_results_text(results, 1, "curve"), "A, qpsk");
    assert_string_equal(bl_results_text(results, 2, "curve"), "B");
}

TEST(mistakes_are_refused_with_file_line_and_nearest_choices)
{
    REFUSED(run("esn0: 1\nmax_frame: 3\n"),
            "s.yaml:2: unknown key 'max_frame'; nearest: max_frames");
    REFUSED(run("esn0: 1\n\nmodcod: dvbs2/qpsk-12\n"),
            "s.yaml:3: modcod: unknown MODCOD 'dvbs2/qpsk-12'; nearest: dvbs2/qpsk-1/2");
    REFUSED(run("esn0: 1\nconstellation: 16qam\n"),
            "s.yaml:2: constellation: unknown constellation '16qam'; nearest: qam16");
    REFUSED(run("esn0: 1\nconstellation: bpsk\ncode: dvbs2-short-8/9\n"),
            "s.yaml:3: code: unknown code 'dvbs2-short-8/9'; nearest: dvbs2-short-8_9");
    REFUSED(run("decoder:\n  - bp\n  - minsum\n"),
            "s.yaml:3: decoder: unknown value 'minsum'; choose from fast, bp, min-sum");
    REFUSED(run("esn0: 1\nmodcod:\n  - dvbs2/qpsk-1/2\n  - dvbs2/qpsk-1/7\n"),
            "s.yaml:4: modcod: unknown");
    REFUSED(run("case: []\n"), "nearest: cases");
    REFUSED(run("esn0: 0:5:0.5\n"), "larger than the range");
    REFUSED(run("job: simulat\n"), "s.yaml:1: unknown job 'simulat'");
    REFUSED(run("esn0: 1\nconstellation: gone.csv\n"),
            "s.yaml:2: constellation: gone.csv: No such file");
    REFUSED(run("errors: 0\n"), "s.yaml:1: errors: 0 is outside 1 to");
    REFUSED(run("errors: 1.5\n"), "not a whole number");
    REFUSED(run("esn0: one\n"), "s.yaml:1: esn0: 'one' is not a number");
    REFUSED(run("esn0: nan\n"), "is not a number");
    REFUSED(run("esn0: 1:3\n"), "not a range start:step:stop");
    REFUSED(run("esn0: 3:1:1\n"), "never reaches");
    REFUSED(run("esn0: 1:0:1\n"), "never reaches");
    REFUSED(run("esn0:\n"), "s.yaml:1: esn0: a value is missing");
    REFUSED(run("esn0: []\n"), "s.yaml:1: esn0: expected a value");
    REFUSED(run("esn0: 1\nesn0: 2\n"), "s.yaml:2: esn0: given twice");
    REFUSED(run("esn0: 1\nebn0: 2\n"), "s.yaml:2: ebn0: esn0 is given too");
    REFUSED(run("fer: 0.1\n"), "s.yaml:1: fer: not a setting of simulate");
    REFUSED(run("format: [csv, json]\n"), "takes one value");
    REFUSED(run("cases:\n  - {out: a.h5}\n"), "s.yaml:2: out: belongs to the whole study");
    REFUSED(run("esn0: [1\nerrors: 2\n"), "s.yaml:2: not valid YAML");
    REFUSED(run("- 1\n"), "s.yaml:1: expected settings");
    REFUSED(run("# nothing\n"), "empty");
}

TEST(settings_that_do_not_go_together_are_refused)
{
    REFUSED(run("constellation: bpsk\n"), "s.yaml: simulate needs an SNR");
    REFUSED(run("esn0: 1\ncode: dvbs2-short-1_2\n"), "give a modcod or a constellation");
    REFUSED(run("esn0: 1\nmodcod: dvbs2/qpsk-1/2\nschedule: flooding\n"),
            "s.yaml:3: schedule: the fast decoder is layered");
    REFUSED(run("esn0: 1\nmodcod: dvbs2/qpsk-1/2\nmin_sum_offset: 1\n"),
            "s.yaml:3: min_sum_offset: has no effect here");
    REFUSED(run("esn0: 1\nmodcod: dvbs2/qpsk-1/2\ncases:\n  - {decoder: min-sum}\n  - "
                "{min_sum_scale: 0.5}\n"),
            "s.yaml:5: min_sum_scale: has no effect");
    REFUSED(run("esn0: 1\nconstellation: qpsk\ndecoder: bp\n"),
            "s.yaml:3: decoder: has no effect here");
    REFUSED(run("esn0: 1\nconstellation: qpsk\nbch: on\n"), "s.yaml:3: bch: needs an LDPC code");
    REFUSED(run("esn0: 1\nconstellation: qam16\ninterleaver: 210\n"),
            "s.yaml:3: interleaver: with 4 bits");
}

/* The first case would run for years. */
TEST(a_mistake_in_the_last_case_is_found_before_any_work)
{
    REFUSED(run("esn0: 30\nmax_frames: 1e15\ncases:\n  - modcod: dvbs2/qpsk-1/2\n  - modcod: "
                "dvbs2/qpsk-1/9\n"),
            "s.yaml:5: modcod");
}

TEST(sizes_have_limits)
{
    REFUSED(run("esn0: 0:1e-9:1\n"), "more than 100000 values");
    REFUSED(run("esn0: 0:0.001:1\nseed: 1:1:1000\n"), "more than 100000 points");
    REFUSED(run("esn0: [[[[[[[1]]]]]]]\n"), "nested more than");
    REFUSED(run_file("/dev/zero", NULL, NULL), "larger than the limit of 1 MiB");
}

TEST(every_study_in_configs_is_valid)
{
    glob_t found;
    assert_int_equal(glob(SOURCE_DIR "/configs/*.yaml", 0, NULL, &found), 0);
    assert_int_equal(glob(SOURCE_DIR "/configs/*/*.yaml", GLOB_APPEND, NULL, &found), 0);
    for (size_t f = 0; f < found.gl_pathc; f++) {
        bl_study *study;
        bl_plan plan;
        OK(bl_study_load(found.gl_pathv[f], &study, &error));
        results = NULL;
        /* A study may use what another has saved. */
        if (bl_plan_create(study, &arena, &plan, &results, &error) != BL_OK &&
            !(strstr(error.message, "/../results/") && strstr(error.message, "No such file")))
            FAIL("%s", error.message);
        bl_results_destroy(results);
        bl_study_destroy(study);
    }
    globfree(&found);
}

int main(void)
{
    RUN(T(ranges_include_their_end_and_equal_typed_numbers),
        T(lists_make_their_product_with_the_snr_innermost),
        T(cases_replace_common_settings_and_overrides_replace_both),
        T(a_setting_that_does_not_apply_adds_no_points), T(paths_are_relative_to_the_study),
        T(different_curves_never_share_a_name),
        T(mistakes_are_refused_with_file_line_and_nearest_choices),
        T(settings_that_do_not_go_together_are_refused),
        T(a_mistake_in_the_last_case_is_found_before_any_work), T(sizes_have_limits),
        T(every_study_in_configs_is_valid));
}
