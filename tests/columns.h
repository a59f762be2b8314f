/* Keeps the books for test_columns_*.c: which columns the jobs have produced, and which of those a
 * test has compared with a value from outside the library. The columns are listed from a results
 * file, as docs/results.md describes it, so a new one fails these tests until it has a check. */
#ifndef BL_TESTS_COLUMNS_H
#define BL_TESTS_COLUMNS_H

#include "tests/support.h"

#include <hdf5.h>
#include <stdbool.h>
#include <time.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define COLUMNS_FILE "columns.h5"

/* Statistical checks allow so many standard deviations. */
#define SIGMAS 4

typedef struct {
    char job[16], name[48];
    bool is_checked;
} column_entry;

static struct {
    column_entry entries[1024];
    size_t count;
} ledger;

/* One row of a job's results, and the time that the whole job took by the test's own clock. */
typedef struct {
    const char *job;
    const bl_results *results;
    size_t row;
    double elapsed;
} job_row;

static inline column_entry *find_column(const char *job_name, const char *name)
{
    for (column_entry *entry = ledger.entries; entry < ledger.entries + ledger.count; entry++)
        if (strcmp(entry->job, job_name) == 0 && strcmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

/* Enters the columns in a group of COLUMNS_FILE, which is "results" or "settings". */
static inline void list_columns(const char *job_name, const char *group)
{
    const hid_t file = H5Fopen(COLUMNS_FILE, H5F_ACC_RDONLY, H5P_DEFAULT);
    H5G_info_t about;
    if (file < 0 || H5Gget_info_by_name(file, group, &about, H5P_DEFAULT) < 0)
        FAIL("cannot list the %s of %s", group, job_name);
    for (hsize_t n = 0; n < about.nlinks; n++) {
        column_entry entry = {0};
        snprintf(entry.job, sizeof entry.job, "%s", job_name);
        assert_true(H5Lget_name_by_idx(file, group, H5_INDEX_NAME, H5_ITER_INC, n, entry.name,
                                       sizeof entry.name, H5P_DEFAULT) > 0);
        assert_true(ledger.count < COUNT_OF(ledger.entries));
        if (!find_column(job_name, entry.name))
            ledger.entries[ledger.count++] = entry;
    }
    H5Fclose(file);
}

static inline double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Runs a job, enters its columns and gives its first row. */
__attribute__((format(printf, 2, 3))) static inline job_row run_job(const char *job_name,
                                                                    const char *format, ...)
{
    char settings[1000];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(settings, sizeof settings, format, arguments);
    va_end(arguments);
    const double began = clock_seconds();
    const bl_results *results =
        job(job_name, "%s threads=1 out=" COLUMNS_FILE " overwrite=true", settings);
    const job_row first = {job_name, results, 0, clock_seconds() - began};
    list_columns(job_name, "results");
    return first;
}

static inline job_row in_row(job_row r, size_t row)
{
    r.row = row;
    return r;
}

/* Reads a value without checking it. */
static inline double value_of(job_row r, const char *name)
{
    return AT(r.results, r.row, name);
}

static inline void tick_off(job_row r, const char *name)
{
    column_entry *const entry = find_column(r.job, name);
    if (!entry)
        FAIL("%s has no column %s", r.job, name);
    entry->is_checked = true;
}

/* These three are the checks that count. A missing number passes none of them. */
static inline void expect_between(job_row r, const char *name, double least, double most)
{
    const double value = value_of(r, name);
    tick_off(r, name);
    if (!(value >= least && value <= most))
        FAIL("%s of %s is %.10g in row %zu, not from %.10g to %.10g", name, r.job, value, r.row,
             least, most);
}

static inline void expect(job_row r, const char *name, double expected, double tolerance)
{
    expect_between(r, name, expected - tolerance, expected + tolerance);
}

static inline void expect_text(job_row r, const char *name, const char *expected)
{
    const char *const text = bl_results_text(r.results, r.row, name);
    tick_off(r, name);
    if (strcmp(text, expected) != 0)
        FAIL("%s of %s is '%s' in row %zu, not '%s'", name, r.job, text, r.row, expected);
}

/* The number of points that COLUMNS_FILE holds for one of its two rows. */
static inline long points_of_row(size_t row)
{
    long indices[2];
    char path[64];
    const hid_t file = H5Fopen(COLUMNS_FILE, H5F_ACC_RDONLY, H5P_DEFAULT);
    const hid_t column = H5Dopen2(file, "results/constellation_index", H5P_DEFAULT);
    assert_true(H5Dread(column, H5T_NATIVE_LONG, H5S_ALL, H5S_ALL, H5P_DEFAULT, indices) >= 0);
    snprintf(path, sizeof path, "constellations/%ld/i", indices[row]);
    const hid_t points = H5Dopen2(file, path, H5P_DEFAULT), space = H5Dget_space(points);
    const long count = (long)H5Sget_simple_extent_npoints(space);
    H5Sclose(space);
    H5Dclose(points);
    H5Dclose(column);
    H5Fclose(file);
    return count;
}

/* The columns of every job. `settings` lack only a constellation, and deserve no warning. */
static inline void check_common_columns(const char *job_name, const char *settings)
{
    const job_row r = run_job(job_name, "%s constellation=qpsk,qam16 label=Mine", settings);
    assert_int_equal(bl_results_rows(r.results), 2);
    expect_text(r, "curve", "Mine, qpsk");
    expect_text(in_row(r, 1), "curve", "Mine, qam16");
    expect_text(r, "warning", "");
    expect_text(r, "program_version", BL_VERSION);
    assert_int_equal(points_of_row(0), 4);
    assert_int_equal(points_of_row(1), 16);
    tick_off(r, "constellation_index");
}

static inline void require_every_column_checked(const char *job_name)
{
    size_t produced = 0, unchecked = 0;
    for (const column_entry *entry = ledger.entries; entry < ledger.entries + ledger.count;
         entry++) {
        if (strcmp(entry->job, job_name) != 0)
            continue;
        produced++;
        unchecked += !entry->is_checked;
        if (!entry->is_checked)
            print_error("no test checks the column %s of %s\n", entry->name, job_name);
    }
    print_message("%s: %zu of %zu columns are checked\n", job_name, produced - unchecked, produced);
    assert_true(produced > 0 && unchecked == 0);
}

/* A column that needs some setting could escape the tests' runs. So they must also produce each one
 * that the first cells of the job's table in docs/results.md name. */
static inline void require_documented_columns(const char *job_name)
{
    char line[2000], heading[40];
    FILE *const page = fopen(SOURCE_DIR "/docs/results.md", "r");
    if (!page)
        FAIL("cannot read docs/results.md");
    snprintf(heading, sizeof heading, "### %s\n", job_name);
    size_t named = 0, missing = 0;
    for (bool is_inside = false; fgets(line, sizeof line, page);) {
        is_inside = line[0] == '#' ? strcmp(line, heading) == 0 : is_inside;
        if (!is_inside || line[0] != '|')
            continue;
        line[1 + strcspn(line + 1, "|")] = '\0';
        strtok(line, "`");
        for (const char *name; (name = strtok(NULL, "`")) != NULL; strtok(NULL, "`")) {
            named++;
            if (name[0] == '_' || find_column(job_name, name)) /* _low is only an ending */
                continue;
            print_error("no test produces the column %s of %s\n", name, job_name);
            missing++;
        }
    }
    fclose(page);
    assert_true(named > 0 && missing == 0);
}

static inline double to_db(double ratio)
{
    return 10 * log10(ratio);
}

static inline double from_db(double decibels)
{
    return pow(10, decibels / 10);
}

/* Far below saturation Saleh's amplifier is linear, with the output 2 r. So the output back-off is
 * the input's less 6.02 dB. Short pulses make it quick. */
#define LINEAR_AMPLIFIER "channel=saleh ibo=40 am_pm=0 rolloff=1 oversampling=2"
#define LINEAR_OBO_DB (40 - to_db(4))
#define OBO_TOLERANCE_DB 0.01

static inline void expect_linear_back_offs(job_row r)
{
    expect(r, "ibo_db", 40, 0);
    expect(r, "obo_db", LINEAR_OBO_DB, OBO_TOLERANCE_DB);
}

#endif
