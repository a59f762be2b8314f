/* The library inside another program, which has its own locale, GSL handler and threads. */
#include "support.h"

#include "core/guard.h"
#include "study/run.h"
#include "text/file.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_log.h>
#include <locale.h>
#include <omp.h>
#include <pthread.h>
#include <unistd.h>

static bool has_decimal_comma(void)
{
    char text[8];
    snprintf(text, sizeof text, "%.1f", 0.5);
    return strcmp(text, "0,5") == 0;
}

static void enter_german_locale(void)
{
    char folder[4096];
    /* NOLINTNEXTLINE(cert-env33-c): the command is fixed */
    if (system("localedef -i de_DE -f ISO-8859-1 ./comma") != 0)
        skip();
    assert_non_null(getcwd(folder, sizeof folder));
    setenv("LOCPATH", folder, 1);
    assert_non_null(setlocale(LC_ALL, "comma"));
    unsetenv("LOCPATH");
}

static int leave_german_locale(void **state)
{
    (void)state;
    return setlocale(LC_ALL, "C") ? 0 : 1;
}

static const char *content_of(const char *path)
{
    char *text;
    size_t size;
    OK(bl_file_read(path, 1 << 20, &arena, &text, &size, &error));
    return text;
}

TEST(the_locale_changes_nothing_and_is_left_as_it_was)
{
    const char *const design = "rings=4+12 ratios=2.5 esn0=7.5 effort=0";
    job("optimize", "%s save=plain.csv", design);
    enter_german_locale();
    assert_true(has_decimal_comma());

    NEAR(AT(job("capacity", "constellation=qam16 esn0=5 channel=echo"), 0, "bicm"), 1.6571, 1e-4);
    job("optimize", "%s save=german.csv", design);
    assert_string_equal(content_of("german.csv"), content_of("plain.csv"));

    bl_study *study;
    bl_results *results;
    write_file("points.csv", "label,i,q\n0,0.5,0\n1,-1.5,0\n");
    write_file("s.yaml", "job: capacity\nconstellation: points.csv\nesn0: 0.5:0.25:1\nout: s.h5\n");
    OK(bl_study_load("s.yaml", &study, &error));
    REFUSED(bl_study_set(study, "esn0", "300.5", &error), "300.5 is outside");
    OK(bl_study_run(study, &results, &error));
    bl_results_destroy(results);
    OK(bl_results_open("s.h5", &results, &error));
    NEAR(AT(results, 1, "esn0_db"), 0.75, 0);
    NEAR(AT(results, 1, "peak_snr_db"), 0.75 + 10 * log10(2.25 / 1.25), 1e-9);
    bl_results_destroy(results);
    bl_study_destroy(study);
    assert_true(has_decimal_comma());
}

static int host_errors;

static void count_host_error(const char *reason, const char *file, int line, int number)
{
    (void)reason, (void)file, (void)line, (void)number;
    host_errors++;
}

static void *make_gsl_error(void *unused)
{
    gsl_sf_result result;
    gsl_sf_log_e(-1, &result);
    return unused;
}

static void make_gsl_error_here(void)
{
    make_gsl_error(NULL);
}

static void make_gsl_error_in_worker(void)
{
#pragma omp parallel num_threads(2)
    if (omp_get_thread_num() == omp_get_num_threads() - 1)
        make_gsl_error(NULL);
}

static void make_gsl_error_in_host_thread(void)
{
    pthread_t thread;
    if (pthread_create(&thread, NULL, make_gsl_error, NULL) == 0)
        pthread_join(thread, NULL);
}

typedef struct {
    void (*mishap)(void);
    size_t rows_shown;
} accident;

static bool meet_mishap_in_second_point(void *context, size_t point, size_t points,
                                        const char *text, double seconds_left)
{
    (void)points, (void)text, (void)seconds_left;
    if (point == 1)
        ((const accident *)context)->mishap();
    return true;
}

static void count_row(void *context, size_t row)
{
    (void)row;
    ((accident *)context)->rows_shown++;
}

/* Runs three points, and expects so many of them to be shown and saved. */
static bl_status run_with_mishap(void (*mishap)(void), size_t rows)
{
    bl_study *study;
    bl_results *results;
    bl_error cause = {""};
    accident seen = {mishap, 0};
    write_file("three.yaml", "job: capacity\nconstellation: qpsk\nesn0: [1, 2, 3]\n"
                             "out: three.h5\noverwrite: true\ncheckpoint: 0\n");
    OK(bl_study_load("three.yaml", &study, &error));
    const bl_observer observer = {&seen, .progress = meet_mishap_in_second_point,
                                  .row_done = count_row};
    unlink("three.h5");
    const bl_status status = bl_study_run_observed(study, &observer, NULL, &results, &cause);
    bl_results_destroy(results);
    bl_study_destroy(study);
    assert_int_equal(seen.rows_shown, rows);
    if (bl_file_exists("three.h5")) {
        OK(bl_results_open("three.h5", &results, &error));
        assert_true(bl_results_rows(results) <= rows);
        bl_results_destroy(results);
    }
    error = cause;
    return status;
}

TEST(an_error_in_gsl_fails_the_run_and_spoils_no_result)
{
    assert_int_equal(run_with_mishap(make_gsl_error_here, 1), BL_FAILED);
    assert_non_null(strstr(error.message, "a computation failed in GSL: domain error"));
    assert_int_equal(run_with_mishap(make_gsl_error_in_worker, 1), BL_FAILED);
    assert_null(gsl_set_error_handler(NULL));
}

TEST(the_programs_gsl_handler_gets_its_own_errors_only)
{
    gsl_set_error_handler(count_host_error);
    assert_int_equal(run_with_mishap(make_gsl_error_here, 1), BL_FAILED);
    assert_int_equal(host_errors, 0);
    OK(run_with_mishap(make_gsl_error_in_host_thread, 3));
    assert_int_equal(host_errors, 1);
    assert_true(gsl_set_error_handler(NULL) == count_host_error);
}

static void expect_fault(const bl_guard *guard, const char *words)
{
    assert_int_equal(bl_guard_end(guard, BL_OK, &error), BL_FAILED);
    assert_non_null(strstr(error.message, words));
}

TEST(a_misspelt_column_is_named)
{
    bl_results *results;
    bl_guard guard;
    OK(try_job("capacity", "constellation=qpsk esn0=1", &results));
    assert_int_equal(bl_results_set_text(results, 0, "curv", "a", &error), BL_FAILED);
    assert_non_null(strstr(error.message, "no column of text 'curv'"));
    OK(bl_guard_begin(&guard, &error));
    bl_results_set(results, 0, "bcim", 1);
    expect_fault(&guard, "no column of numbers 'bcim'");
    OK(bl_guard_begin(&guard, &error));
    bl_results_set(results, 0, "curve", 1);
    expect_fault(&guard, "no column of numbers 'curve'");
    OK(bl_guard_begin(&guard, &error));
    bl_results_move_last(results, "curv");
    expect_fault(&guard, "no column 'curv'");
}

enum { THREADS = 4, POINTS = 12 };

typedef struct {
    char out[16], constellation[16];
    bl_results *stored;
    bl_status status;
    bl_error error;
} own_study;

/* It saves after every point. */
static bl_status run_and_reopen(own_study *own, bl_study *study)
{
    bl_results *results;
    BL_TRY(bl_study_set(study, "constellation", own->constellation, &own->error));
    BL_TRY(bl_study_set(study, "esn0", "1:1:12", &own->error));
    BL_TRY(bl_study_set(study, "checkpoint", "0", &own->error));
    BL_TRY(bl_study_set(study, "out", own->out, &own->error));
    BL_TRY(bl_study_run(study, &results, &own->error));
    bl_results_destroy(results);
    return bl_results_open(own->out, &own->stored, &own->error);
}

static void *run_own_study(void *context)
{
    own_study *const own = context;
    bl_study *study;
    own->status = bl_study_create("capacity", &study, &own->error);
    if (own->status == BL_OK)
        own->status = run_and_reopen(own, study);
    bl_study_destroy(study);
    return NULL;
}

TEST(separate_studies_run_and_save_at_once)
{
    own_study studies[THREADS] = {0};
    pthread_t threads[THREADS];
    for (size_t t = 0; t < THREADS; t++) {
        snprintf(studies[t].out, sizeof studies[t].out, "thread-%zu.h5", t);
        snprintf(studies[t].constellation, sizeof studies[t].constellation, "qam%d", 16 << 2 * t);
        assert_int_equal(pthread_create(&threads[t], NULL, run_own_study, &studies[t]), 0);
    }
    for (size_t t = 0; t < THREADS; t++)
        pthread_join(threads[t], NULL);
    for (const own_study *own = studies; own < studies + THREADS; own++) {
        if (own->status != BL_OK)
            FAIL("%s", own->error.message);
        const bl_results *const alone =
            job("capacity", "constellation=%s esn0=%d", own->constellation, POINTS);
        NEAR(AT(own->stored, POINTS - 1, "bicm"), AT(alone, 0, "bicm"), 0);
        bl_results_destroy(own->stored);
    }
    assert_null(gsl_set_error_handler(NULL));
}

int main(void)
{
    RUN(cmocka_unit_test_teardown(the_locale_changes_nothing_and_is_left_as_it_was,
                                  leave_german_locale),
        T(an_error_in_gsl_fails_the_run_and_spoils_no_result),
        T(the_programs_gsl_handler_gets_its_own_errors_only), T(a_misspelt_column_is_named),
        T(separate_studies_run_and_save_at_once));
}
