#include "io/h5.h"
#include "tests/support.h"
#include "text/file.h"

#include <unistd.h>

#define LINK "constellation=8psk frame_bits=300 "

static const bl_results *open_results(const char *path)
{
    bl_results *results;
    OK(bl_results_open(path, &results, &error));
    bl_arena_adopt(&arena, &results->arena);
    return results;
}

static void copy_file(const char *from, const char *to, size_t cut)
{
    char *bytes;
    size_t size;
    OK(bl_file_read(from, 1 << 20, &arena, &bytes, &size, &error));
    OK(bl_file_replace(to, bytes, size - cut, &error));
}

TEST(a_file_holds_every_value_of_the_table)
{
    const bl_results *made =
        job("simulate", LINK "seed=3,4 esn0=10,30 max_frames=20 label=\xc3\xa9=\"x\" out=a/b/r.h5");
    const bl_results *read = open_results("a/b/r.h5");
    assert_int_equal(read->rows, 4);
    assert_int_equal(read->column_count, made->column_count);
    for (const bl_column *column = made->columns; column < made->columns + made->column_count;
         column++) {
        const char *name = column->spec.name;
        assert_string_equal(bl_results_column(read, name)->spec.unit, column->spec.unit);
        for (size_t row = 0; row < 4; row++) {
            assert_string_equal(bl_results_text(read, row, name), bl_results_text(made, row, name));
            assert_true(AT(read, row, name) == AT(made, row, name) ||
                        (isnan(AT(read, row, name)) && isnan(AT(made, row, name))));
        }
    }
    assert_true(bl_constellation_equal(read->extras[3].constellation, constellation("8psk")));
}

TEST(an_existing_file_is_replaced_only_on_request)
{
    bl_results *ignored;
    job("simulate", LINK "esn0=1 errors=2 out=keep.h5");
    REFUSED(try_job("simulate", LINK "esn0=2 errors=2 out=keep.h5", &ignored),
            "keep.h5: exists already");
    REFUSED(try_job("simulate", "modcod=wrong esn0=2 out=keep.h5 overwrite=true", &ignored),
            "unknown MODCOD");
    NEAR(AT(open_results("keep.h5"), 0, "esn0_db"), 1, 0);
    job("simulate", LINK "esn0=2 errors=2 out=keep.h5 overwrite=true");
    NEAR(AT(open_results("keep.h5"), 0, "esn0_db"), 2, 0);
}

TEST(a_resumed_run_equals_one_that_ran_through_and_keeps_other_points)
{
    job("simulate", LINK "esn0=13,14 errors=10 out=more.h5 resume=true");
    const bl_results *resumed =
        job("simulate", LINK "esn0=14,15 errors=40 out=more.h5 resume=true");
    const bl_results *direct = job("simulate", LINK "esn0=14,15 errors=40");
    for (size_t row = 0; row < 2; row++) {
        NEAR(AT(resumed, row, "frames"), AT(direct, row, "frames"), 0);
        NEAR(AT(resumed, row, "ber_high"), AT(direct, row, "ber_high"), 0);
    }
    NEAR(AT(open_results("more.h5"), 2, "esn0_db"), 13, 0);
    NEAR(AT(open_results("more.h5"), 2, "frame_errors"), 10, 0);
    NEAR(AT(job("simulate", LINK "esn0=14 errors=40 out=more.h5 resume=true"), 0, "seconds"),
         AT(resumed, 0, "seconds"), 0);
}

TEST(a_row_that_gains_nothing_keeps_the_settings_that_made_it)
{
    write_file("p.csv", "label,i,q\n0,1,0\n1,-1,0\n");
    job("simulate",
        "constellation=p.csv frame_bits=10 esn0=5 errors=1000 max_frames=200 out=same.h5");
    const bl_results *r = job(
        "simulate", "constellation=./p.csv frame_bits=10 esn0=5 errors=1 out=same.h5 resume=true");
    NEAR(AT(r, 0, "errors"), 1000, 0);
    assert_string_equal(bl_results_text(r, 0, "stop"), "frames");
}

TEST(a_threshold_is_searched_again_only_for_more)
{
    const char *search = LINK "fer=0.1 precision=0.1 out=t.h5 resume=true";
    assert_string_equal(bl_results_text(job("threshold", "%s max_frames=50", search), 0, "stop"),
                        "frames");
    const bl_results *whole = job("threshold", "%s reference=14", search),
                     *again = job("threshold", "%s errors=5", search);
    assert_string_equal(bl_results_text(whole, 0, "stop"), "precision");
    NEAR(AT(again, 0, "seconds"), AT(whole, 0, "seconds"), 0);
    assert_true(isnan(AT(again, 0, "difference_db")));
}

TEST(resuming_saves_over_no_file_but_its_own)
{
    bl_results *ignored;
    job("optimize", "size=8 esn0=5 effort=0 out=o.h5 save=o.csv");
    job("optimize", "size=8 esn0=5 effort=0 out=o.h5 save=o.csv resume=true");
    REFUSED(try_job("optimize", "size=8 esn0=5 effort=0 out=o.h5 save=t.h5 resume=true", &ignored),
            "exists already");
    REFUSED(try_job("optimize", "size=8 esn0=6 effort=0 out=o.h5 save=o.csv resume=true", &ignored),
            "exists already");
}

TEST(a_resume_that_would_mix_results_is_refused_by_name)
{
    bl_results *ignored;
    write_file("p.csv", "label,i,q\n0,1,0\n1,-1,0\n");
    job("simulate", "constellation=p.csv esn0=0 errors=1 out=mix.h5");
    REFUSED(
        try_job("simulate", "constellation=p.csv esn0=0 seed=2 out=mix.h5 resume=true", &ignored),
        "seed '1' where this study has '2'");
    REFUSED(try_job("threshold", "constellation=p.csv out=mix.h5 resume=true", &ignored),
            "it holds a simulate job");
    write_file("p.csv", "label,i,q\n0,1,0\n1,0,-1\n");
    REFUSED(try_job("simulate", "constellation=p.csv esn0=0 out=mix.h5 resume=true", &ignored),
            "other points");
}

TEST(two_runs_cannot_write_one_file)
{
    int lock;
    bl_results *ignored;
    OK(bl_file_lock("busy.h5", &lock, &error));
    assert_int_equal(try_job("simulate", LINK "esn0=1 out=busy.h5", &ignored), BL_FAILED);
    assert_non_null(strstr(error.message, "another run"));
    bl_file_unlock("busy.h5", lock);
}

static void write_foreign(const char *path, const char *format, long version)
{
    void *bytes;
    size_t size;
    bl_h5 h5 = bl_h5_create();
    bl_h5_write_text_attribute(&h5, "/", "format", format);
    bl_h5_write_count_attribute(&h5, "/", "format_version", version);
    OK(bl_h5_image(&h5, &arena, &bytes, &size, &error));
    bl_h5_close(&h5);
    OK(bl_file_replace(path, bytes, size, &error));
}

TEST(other_files_are_refused_for_what_they_are)
{
    bl_results *ignored;
    REFUSED(bl_results_open("absent.h5", &ignored, &error), "absent.h5: No such file");
    REFUSED(bl_results_open(write_file("text.h5", "text"), &ignored, &error), "not an HDF5 file");
    copy_file(SOURCE_DIR "/tests/data/format-1-simulate.h5", "cut.h5", 100);
    REFUSED(bl_results_open("cut.h5", &ignored, &error), "cut short");
    write_foreign("foreign.h5", "other", 1);
    REFUSED(bl_results_open("foreign.h5", &ignored, &error), "not one of bicmlab's");
    write_foreign("newer.h5", "bicmlab results", 1000);
    REFUSED(bl_results_open("newer.h5", &ignored, &error),
            "format version 1000 needs a newer bicmlab");
    write_foreign("hollow.h5", "bicmlab results", 1);
    REFUSED(bl_results_open("hollow.h5", &ignored, &error), "damaged");
}

/* Never regenerate these files: they stand for what users have stored. */
TEST(files_of_format_1_open_and_resume)
{
    const bl_results *old = open_results(SOURCE_DIR "/tests/data/format-1-simulate.h5");
    assert_int_equal(old->rows, 2);
    assert_string_equal(bl_results_text(old, 1, "modcod"), "dvbs2/8psk-3/5/short");
    NEAR(AT(old, 0, "frame_errors"), 5, 0);
    NEAR(AT(old, 1, "frames"), 20, 0);
    assert_int_equal(old->extras[1].constellation->size, 8);

    copy_file(SOURCE_DIR "/tests/data/format-1-simulate.h5", "old.h5", 0);
    const bl_results *more =
        job("simulate",
            "modcod=dvbs2/8psk-3/5/short esn0=5,7 errors=5 max_frames=30 out=old.h5 resume=true");
    NEAR(AT(more, 0, "seconds"), AT(old, 0, "seconds"), 0);
    NEAR(AT(more, 1, "frames"), 30, 0);

    /* It was written before demapper_rounds existed: so it means none. */
    bl_results *ignored;
    copy_file(SOURCE_DIR "/tests/data/format-1-simulate.h5", "old.h5", 0);
    REFUSED(try_job("simulate",
                    "modcod=dvbs2/8psk-3/5/short esn0=5 demapper_rounds=1 out=old.h5 resume=true",
                    &ignored),
            "demapper_rounds");
}

TEST(searches_and_shards_of_format_1_open_and_resume)
{
    const bl_results *design = open_results(SOURCE_DIR "/tests/data/format-1-optimize.h5");
    NEAR(AT(design, 0, "bicm"),
         design->extras[0].history.values[design->extras[0].history.count - 1], 1e-6);
    assert_int_equal(design->extras[0].constellation->size, 16);

    const char *search = "constellation=qpsk frame_bits=100 fer=0.1 precision=0.05";
    copy_file(SOURCE_DIR "/tests/data/format-1-threshold-shard.h5", "shard.h5", 0);
    const bl_results *stored = open_results("shard.h5");
    assert_true(stored->shard.count == 1 && stored->shard.is_finished &&
                stored->extras[0].journal_length > 0);
    const bl_results *resumed = job("threshold", "%s shard=0/1 out=shard.h5 resume=true", search);
    assert_true(AT(resumed, 0, "frames") > AT(stored, 0, "frames"));
    /* Q(sqrt(Es/N0)) = 1 - 0.9^(1/100) at 9.76 dB. */
    NEAR(AT(resumed, 0, "threshold_db"), 9.76, 0.1);
}

int main(void)
{
    RUN(T(a_file_holds_every_value_of_the_table), T(an_existing_file_is_replaced_only_on_request),
        T(a_resumed_run_equals_one_that_ran_through_and_keeps_other_points),
        T(a_resume_that_would_mix_results_is_refused_by_name),
        T(a_row_that_gains_nothing_keeps_the_settings_that_made_it),
        T(a_threshold_is_searched_again_only_for_more), T(resuming_saves_over_no_file_but_its_own),
        T(two_runs_cannot_write_one_file), T(other_files_are_refused_for_what_they_are),
        T(files_of_format_1_open_and_resume), T(searches_and_shards_of_format_1_open_and_resume));
}
