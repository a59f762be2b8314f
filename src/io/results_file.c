#include "io/results_file.h"

#include "core/guard.h"
#include "core/names.h"
#include "io/h5.h"
#include "text/file.h"
#include "text/utf8.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FORMAT_NAME "bicmlab results"
#define CONSTELLATION_OF_ROW "/results/constellation_index"
#define SETTING_BYTES "/setting_bytes"
#define MAX_FILE_POINTS (2 * BL_MAX_STORED_POINTS)
#define MAX_HISTORY ((size_t)1 << 27)  /* steps, over all rows */
#define MAX_JOURNALS ((size_t)1 << 29) /* values, likewise */

enum { PATH_SIZE = 128 };

static const char *const visibilities[] = {"never", "data", "always"};

/* Writing */

typedef struct {
    bl_h5 h5;
    const bl_results *results;
    size_t *rows; /* those that have a result */
    size_t count;
    bl_value *texts; /* scratch, one per row */
    double *numbers;
    size_t points; /* of the constellations written */
} writer;

static void write_column(writer *w, const bl_column *column)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "/%s/%s", column->spec.is_setting ? "settings" : "results",
             column->spec.name);
    if (column->spec.type == BL_COLUMN_TEXT) {
        for (size_t r = 0; r < w->count; r++)
            w->texts[r] = column->values[w->rows[r]];
        bl_h5_write_texts(&w->h5, path, w->texts, w->count);
    } else {
        for (size_t r = 0; r < w->count; r++)
            w->numbers[r] = column->values[w->rows[r]].number;
        bl_h5_write_numbers(&w->h5, path, column->spec.type, w->numbers, w->count);
    }
    bl_h5_write_text_attribute(&w->h5, path, "units", column->spec.unit);
    bl_h5_write_text_attribute(&w->h5, path, "shown", visibilities[column->spec.visibility]);
}

/* A setting that is not UTF-8 is stored a second time, in hexadecimal, because a path must come
 * back byte for byte for a replay to find its file. Other rows are left empty. */
static bl_status write_setting_bytes(writer *w, const bl_column *column, bl_arena *arena,
                                     bl_error *error)
{
    bool is_needed = false;
    for (size_t r = 0; r < w->count; r++) {
        const char *const text = column->values[w->rows[r]].text;
        w->texts[r].text = "";
        if (bl_is_utf8(text) || 2 * strlen(text) >= BL_H5_MAX_TEXT)
            continue;
        char *digits;
        BL_NEW(digits, 2 * strlen(text) + 1, arena, error);
        for (size_t n = 0; text[n]; n++)
            snprintf(digits + 2 * n, 3, "%02x", (unsigned char)text[n]);
        w->texts[r].text = digits;
        is_needed = true;
    }
    if (!is_needed)
        return BL_OK;
    char path[PATH_SIZE];
    snprintf(path, sizeof path, SETTING_BYTES "/%s", column->spec.name);
    if (!bl_h5_exists(&w->h5, SETTING_BYTES))
        bl_h5_add_group(&w->h5, SETTING_BYTES);
    bl_h5_write_texts(&w->h5, path, w->texts, w->count);
    return BL_OK;
}

static void write_constellation(writer *w, size_t index, const bl_constellation *points)
{
    char path[PATH_SIZE];
    w->points += points->size;
    snprintf(path, sizeof path, "/constellations/%zu", index);
    bl_h5_add_group(&w->h5, path);
    for (const char *axis = "iq"; *axis; axis++) {
        snprintf(path, sizeof path, "/constellations/%zu/%c", index, *axis);
        bl_h5_write_numbers(&w->h5, path, BL_COLUMN_REAL, *axis == 'i' ? points->i : points->q,
                            points->size);
        bl_h5_write_text_attribute(&w->h5, path, "units", "sqrt(Es)");
    }
}

/* Neighbouring rows with one constellation share a copy. */
static void write_extras(writer *w)
{
    const bl_constellation *last = NULL;
    size_t written = 0;
    for (size_t r = 0; r < w->count; r++) {
        const bl_row_extras *const extras = &w->results->extras[w->rows[r]];
        if (extras->constellation &&
            !(last && bl_constellation_equal(last, extras->constellation))) {
            last = extras->constellation;
            write_constellation(w, written++, last);
        }
        w->numbers[r] = extras->constellation ? (double)(written - 1) : (double)NAN;
        if (extras->history.count > 0) {
            char path[PATH_SIZE];
            snprintf(path, sizeof path, "/history/%zu", r);
            bl_h5_write_numbers(&w->h5, path, BL_COLUMN_REAL, extras->history.values,
                                extras->history.count);
            bl_h5_write_text_attribute(&w->h5, path, "units", extras->history.unit);
        }
        if (extras->journal_length > 0) {
            char path[PATH_SIZE];
            snprintf(path, sizeof path, "/journal/%zu", r);
            bl_h5_write_numbers(&w->h5, path, BL_COLUMN_REAL, extras->journal,
                                extras->journal_length);
            bl_h5_write_count_attribute(&w->h5, path, "finished", !extras->is_unfinished);
        }
    }
    bl_h5_write_numbers(&w->h5, CONSTELLATION_OF_ROW, BL_COLUMN_COUNT, w->numbers, w->count);
    bl_h5_write_text_attribute(&w->h5, CONSTELLATION_OF_ROW, "units", "");
}

static void write_shard(bl_h5 *h5, const bl_shard *shard)
{
    bl_h5_add_group(h5, "/shard");
    bl_h5_write_count_attribute(h5, "/shard", "index", (long)shard->index);
    bl_h5_write_count_attribute(h5, "/shard", "count", (long)shard->count);
    bl_h5_write_count_attribute(h5, "/shard", "finished", shard->is_finished);
    bl_h5_write_text_attribute(h5, "/shard", "points_checksum", shard->points_checksum);
    bl_h5_write_text_attribute(h5, "/shard", "rules_checksum", shard->rules_checksum);
}

static bl_status write_file(writer *w, const char *path, bl_arena *arena, bl_error *error)
{
    const bl_results *const results = w->results;
    BL_NEW(w->rows, results->rows, arena, error);
    BL_NEW(w->texts, results->rows, arena, error);
    BL_NEW(w->numbers, results->rows, arena, error);
    for (size_t row = 0; row < results->rows; row++)
        if (results->extras[row].has_result)
            w->rows[w->count++] = row;

    bl_h5_write_text_attribute(&w->h5, "/", "format", FORMAT_NAME);
    bl_h5_write_count_attribute(&w->h5, "/", "format_version", BL_FORMAT_VERSION);
    bl_h5_write_text_attribute(&w->h5, "/", "program_version", BL_VERSION);
    bl_h5_write_text_attribute(&w->h5, "/", "job", results->job);
    bl_h5_write_text_attribute(&w->h5, "/", "study", results->study);
    bl_h5_write_text_attribute(&w->h5, "/", "title", results->title);
    static const char *const groups[] = {"/settings", "/results", "/constellations", "/history",
                                         "/journal"};
    for (size_t g = 0; g < BL_COUNT(groups); g++)
        bl_h5_add_group(&w->h5, groups[g]);
    for (size_t c = 0; c < results->column_count; c++) {
        const bl_column *const column = &results->columns[c];
        write_column(w, column);
        if (column->spec.is_setting && column->spec.type == BL_COLUMN_TEXT)
            BL_TRY(write_setting_bytes(w, column, arena, error));
    }
    write_extras(w);
    if (w->points > MAX_FILE_POINTS)
        return BL_REFUSE(error, "%s: the constellations have more than %zu points in all", path,
                         MAX_FILE_POINTS);
    if (results->shard.count)
        write_shard(&w->h5, &results->shard);

    void *bytes;
    size_t size;
    BL_TRY_AT(bl_h5_image(&w->h5, arena, &bytes, &size, error), error, "%s", path);
    return bl_file_replace(path, bytes, size, error);
}

bl_status bl_results_save(const bl_results *results, const char *path, bl_error *error)
{
    BL_TRY(bl_guard_check(error));
    BL_SCRATCH arena = {0};
    writer w = {bl_h5_create(), .results = results};
    const bl_status status = write_file(&w, path, &arena, error);
    bl_h5_close(&w.h5);
    return status;
}

/* Reading */

static bl_status damaged(bl_error *error)
{
    return BL_REFUSE(error, "this results file is damaged");
}

static bl_status read_setting_bytes(bl_h5 *h5, const char *name, bl_results *results,
                                    bl_value *values, bl_error *error)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, SETTING_BYTES "/%s", name);
    if (!bl_h5_exists(h5, SETTING_BYTES) || !bl_h5_exists(h5, path))
        return BL_OK;
    bl_value *stored;
    BL_NEW(stored, results->rows, &results->arena, error);
    bl_h5_read_texts(h5, path, &results->arena, stored, results->rows);
    for (size_t row = 0; row < results->rows && !h5->failed; row++) {
        const char *const digits = stored[row].text;
        const size_t length = strlen(digits) / 2;
        if (length == 0)
            continue;
        char *text;
        BL_NEW(text, length + 1, &results->arena, error);
        for (size_t n = 0; n < length; n++)
            text[n] = (char)strtoul((const char[]){digits[2 * n], digits[2 * n + 1], 0}, NULL, 16);
        values[row].text = text;
    }
    return BL_OK;
}

static bl_status read_columns(bl_h5 *h5, const char *group, bl_results *results, double *scratch,
                              bl_error *error)
{
    bl_arena *const arena = &results->arena;
    for (size_t m = 0, members = bl_h5_member_count(h5, group); m < members; m++) {
        bl_column_spec spec = {bl_h5_member_name(h5, group, m, arena),
                               .is_setting = strcmp(group, "/settings") == 0};
        char path[PATH_SIZE];
        snprintf(path, sizeof path, "%s/%s", group, spec.name);
        if (strcmp(path, CONSTELLATION_OF_ROW) == 0)
            continue;
        size_t visibility;
        bl_h5_describe(h5, path, results->rows, &spec.type);
        spec.unit = bl_h5_read_text_attribute(h5, path, "units", arena);
        if (!bl_names_contain(BL_NAMES(visibilities),
                              bl_h5_read_text_attribute(h5, path, "shown", arena), &visibility) ||
            bl_results_column(results, spec.name))
            return damaged(error);
        spec.visibility = (bl_visibility)visibility;
        BL_TRY(bl_results_add_column(results, spec, error));
        bl_value *const values = bl_results_column(results, spec.name)->values;
        if (spec.type == BL_COLUMN_TEXT) {
            bl_h5_read_texts(h5, path, arena, values, results->rows);
            BL_TRY(read_setting_bytes(h5, spec.name, results, values, error));
            continue;
        }
        bl_h5_read_numbers(h5, path, scratch, results->rows);
        for (size_t row = 0; row < results->rows; row++)
            values[row].number = scratch[row];
    }
    return BL_OK;
}

static bl_status read_array(bl_h5 *h5, const char *path, size_t limit, bl_arena *arena,
                            const double **out, size_t *count, bl_error *error)
{
    bl_column_type type;
    double *numbers;
    *count = bl_h5_describe(h5, path, limit, &type);
    BL_NEW(numbers, *count, arena, error);
    bl_h5_read_numbers(h5, path, numbers, *count);
    *out = numbers;
    return h5->failed ? damaged(error) : BL_OK;
}

static bl_status read_constellation(bl_h5 *h5, double index, bl_arena *arena,
                                    const bl_constellation **out, bl_error *error)
{
    const double *coordinates[2];
    size_t sizes[2];
    for (size_t axis = 0; axis < 2; axis++) {
        char path[PATH_SIZE];
        snprintf(path, sizeof path, "/constellations/%.0f/%c", index, "iq"[axis]);
        BL_TRY(read_array(h5, path, BL_MAX_POINTS, arena, &coordinates[axis], &sizes[axis], error));
    }
    if (sizes[0] != sizes[1])
        return damaged(error);
    return bl_constellation_create(coordinates[0], coordinates[1], sizes[0], arena, out, error);
}

static bl_status read_extras(bl_h5 *h5, bl_results *results, double *indices, bl_error *error)
{
    size_t steps = 0;
    bl_h5_read_numbers(h5, CONSTELLATION_OF_ROW, indices, results->rows);
    for (size_t row = 0; row < results->rows && !h5->failed; row++) {
        bl_row_extras *const extras = &results->extras[row];
        extras->has_result = true;
        if (row > 0 && indices[row] == indices[row - 1])
            extras->constellation = extras[-1].constellation;
        else if (!isnan(indices[row])) {
            BL_TRY(read_constellation(h5, indices[row], &results->arena, &extras->constellation,
                                      error));
            results->stored_points += extras->constellation->size;
        }
        steps += row > 0 ? extras[-1].history.count : 0;
        if (results->stored_points > MAX_FILE_POINTS)
            return damaged(error);
        char path[PATH_SIZE];
        snprintf(path, sizeof path, "/history/%zu", row);
        if (!bl_h5_exists(h5, path))
            continue;
        extras->history.unit = bl_h5_read_text_attribute(h5, path, "units", &results->arena);
        BL_TRY(read_array(h5, path, MAX_HISTORY - steps, &results->arena, &extras->history.values,
                          &extras->history.count, error));
    }
    return h5->failed ? damaged(error) : BL_OK;
}

static bl_status read_journals(bl_h5 *h5, bl_results *results, bl_error *error)
{
    if (bl_h5_exists(h5, "/journal"))
        for (size_t row = 0, total = 0; row < results->rows; row++) {
            bl_row_extras *const extras = &results->extras[row];
            char path[PATH_SIZE];
            snprintf(path, sizeof path, "/journal/%zu", row);
            if (!bl_h5_exists(h5, path))
                continue;
            extras->is_unfinished = bl_h5_read_count_attribute(h5, path, "finished") == 0;
            BL_TRY(read_array(h5, path, MAX_JOURNALS - total, &results->arena, &extras->journal,
                              &extras->journal_length, error));
            total += extras->journal_length;
        }
    return BL_OK;
}

static bl_status read_shard(bl_h5 *h5, bl_results *results, bl_error *error)
{
    bl_shard *const shard = &results->shard;
    if (!bl_h5_exists(h5, "/shard"))
        return BL_OK;
    shard->index = (size_t)bl_h5_read_count_attribute(h5, "/shard", "index");
    shard->count = (size_t)bl_h5_read_count_attribute(h5, "/shard", "count");
    shard->is_finished = bl_h5_read_count_attribute(h5, "/shard", "finished") != 0;
    shard->points_checksum =
        bl_h5_read_text_attribute(h5, "/shard", "points_checksum", &results->arena);
    shard->rules_checksum =
        bl_h5_read_text_attribute(h5, "/shard", "rules_checksum", &results->arena);
    return h5->failed || shard->index >= shard->count || shard->count > BL_MAX_ROWS ? damaged(error)
                                                                                    : BL_OK;
}

static bl_status read_file(bl_h5 *h5, bl_arena *scratch, bl_results **out, bl_error *error)
{
    if (h5->failed)
        return BL_REFUSE(error, "not an HDF5 file, or one that is cut short");
    if (strcmp(bl_h5_read_text_attribute(h5, "/", "format", scratch), FORMAT_NAME) != 0)
        return BL_REFUSE(error, "an HDF5 file, but not one of bicmlab's results");
    const long version = bl_h5_read_count_attribute(h5, "/", "format_version");
    if (version > BL_FORMAT_VERSION)
        return BL_REFUSE(error, "format version %ld needs a newer bicmlab; this one reads up to %d",
                         version, BL_FORMAT_VERSION);
    bl_column_type type;
    const size_t rows = bl_h5_describe(h5, CONSTELLATION_OF_ROW, BL_MAX_ROWS, &type);
    double *numbers;
    BL_NEW(numbers, rows, scratch, error);
    BL_TRY(bl_results_create(rows, out, error));
    bl_results *const results = *out;
    results->job = bl_h5_read_text_attribute(h5, "/", "job", &results->arena);
    results->study = bl_h5_read_text_attribute(h5, "/", "study", &results->arena);
    results->title = bl_h5_read_text_attribute(h5, "/", "title", &results->arena);
    BL_TRY(read_columns(h5, "/settings", results, numbers, error));
    BL_TRY(read_columns(h5, "/results", results, numbers, error));
    BL_TRY(read_extras(h5, results, numbers, error));
    BL_TRY(read_journals(h5, results, error));
    return read_shard(h5, results, error);
}

static bl_status open_results(const char *path, bl_results **results, bl_error *error)
{
    if (access(path, R_OK) != 0)
        return BL_REFUSE(error, "%s: %s", path, strerror(errno));
    BL_SCRATCH scratch = {0};
    bl_h5 h5 = bl_h5_open(path);
    const bl_status status = read_file(&h5, &scratch, results, error);
    bl_h5_close(&h5);
    BL_TRY_AT(status, error, "%s", path);
    return BL_OK;
}

bl_status bl_results_open(const char *path, bl_results **results, bl_error *error)
{
    bl_guard guard;
    *results = NULL;
    BL_TRY(bl_guard_begin(&guard, error));
    const bl_status status = bl_guard_end(&guard, open_results(path, results, error), error);
    if (status != BL_OK) {
        bl_results_destroy(*results);
        *results = NULL;
    }
    return status;
}

bl_status bl_stored_constellation(const char *path, size_t row, bl_arena *arena,
                                  const bl_constellation **out, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_results *results;
    BL_TRY(bl_results_open(path, &results, error));
    bl_arena_adopt(&scratch, &results->arena);
    if (BL_MAX(row, (size_t)1) > results->rows)
        return BL_REFUSE(error, "%s: it has only %zu rows", path, results->rows);
    const bl_constellation *const points = results->extras[row ? row - 1 : 0].constellation;
    if (!points || results->extras[row ? row - 1 : 0].is_unfinished)
        return BL_REFUSE(error, "%s: this row is unfinished, or has no constellation", path);
    if (row == 0)
        for (size_t other = 1; other < results->rows; other++)
            if (!results->extras[other].constellation ||
                !bl_constellation_equal(points, results->extras[other].constellation))
                return BL_REFUSE(
                    error, "%s: its rows have different constellations; choose one, as in %s:%zu",
                    path, path, results->rows);
    return bl_constellation_create(points->i, points->q, points->size, arena, out, error);
}
