#include "io/results.h"

#include "core/guard.h"
#include "core/names.h"

#include <math.h>
#include <string.h>

bl_status bl_results_create(size_t rows, bl_results **out, bl_error *error)
{
    bl_arena arena = {0};
    bl_results *const results = bl_arena_alloc(&arena, 1, sizeof *results);
    bl_row_extras *const extras = bl_arena_alloc(&arena, rows, sizeof *extras);
    if (!results || !extras) {
        bl_arena_release(&arena);
        return BL_FAIL(error, "out of memory");
    }
    *results =
        (bl_results){arena, .job = "", .study = "", .title = "", rows, rows, .extras = extras};
    *out = results;
    return BL_OK;
}

void bl_results_destroy(bl_results *results)
{
    if (results) {
        bl_arena arena = results->arena;
        bl_arena_release(&arena);
    }
}

const bl_column *bl_results_column(const bl_results *results, const char *name)
{
    const bl_names names = {results->columns, results->column_count, sizeof(bl_column)};
    size_t index;
    return bl_names_contain(names, name, &index) ? &results->columns[index] : NULL;
}

static bl_value missing(bl_column_type type)
{
    return type == BL_COLUMN_TEXT ? (bl_value){.text = ""} : (bl_value){(double)NAN};
}

bl_status bl_results_add_column(bl_results *results, bl_column_spec spec, bl_error *error)
{
    if (bl_results_column(results, spec.name))
        return BL_OK;
    if (results->column_count == BL_MAX_COLUMNS)
        return BL_REFUSE(error, "more than %zu columns", BL_MAX_COLUMNS);
    bl_value *values;
    BL_NEW(values, results->capacity, &results->arena, error);
    for (size_t row = 0; row < results->rows; row++)
        values[row] = missing(spec.type);
    results->columns[results->column_count++] = (bl_column){spec, values};
    return BL_OK;
}

void bl_results_move_last(bl_results *results, const char *name)
{
    const bl_column *const column = bl_results_column(results, name);
    if (!column) {
        bl_guard_note_fault("a bug in bicmlab: the results have no column '%s'", name);
        return;
    }
    const size_t place = (size_t)(column - results->columns);
    const bl_column moved = results->columns[place];
    for (size_t c = place; c + 1 < results->column_count; c++)
        results->columns[c] = results->columns[c + 1];
    results->columns[results->column_count - 1] = moved;
}

void bl_results_copy_row(const bl_results *from, size_t from_row, bl_results *to, size_t to_row)
{
    for (const bl_column *source = from->columns; source < from->columns + from->column_count;
         source++) {
        const bl_column *const target = bl_results_column(to, source->spec.name);
        if (target && target->spec.type == source->spec.type)
            target->values[to_row] = source->values[from_row];
    }
    to->extras[to_row] = from->extras[from_row];
}

static bl_status enlarge(bl_results *results, bl_error *error)
{
    const size_t capacity = 2 * results->capacity + 1;
    for (bl_column *column = results->columns; column < results->columns + results->column_count;
         column++) {
        bl_value *values;
        BL_NEW(values, capacity, &results->arena, error);
        column->values = memcpy(values, column->values, results->rows * sizeof *values);
    }
    bl_row_extras *extras;
    BL_NEW(extras, capacity, &results->arena, error);
    results->extras = memcpy(extras, results->extras, results->rows * sizeof *extras);
    results->capacity = capacity;
    return BL_OK;
}

bl_status bl_results_add_row(bl_results *results, bl_error *error)
{
    if (results->rows == BL_MAX_ROWS)
        return BL_REFUSE(error, "more than %zu points", BL_MAX_ROWS);
    if (results->rows == results->capacity)
        BL_TRY(enlarge(results, error));
    for (size_t c = 0; c < results->column_count; c++)
        results->columns[c].values[results->rows] = missing(results->columns[c].spec.type);
    results->extras[results->rows++] = (bl_row_extras){0};
    return BL_OK;
}

void bl_results_set(bl_results *results, size_t row, const char *name, double number)
{
    const bl_column *const column = bl_results_column(results, name);
    if (column && column->spec.type != BL_COLUMN_TEXT)
        column->values[row].number = number;
    else
        bl_guard_note_fault("a bug in bicmlab: the results have no column of numbers '%s'", name);
}

/* Here and below, a row that equals the one before it shares its copy. */
bl_status bl_results_set_text(bl_results *results, size_t row, const char *name, const char *text,
                              bl_error *error)
{
    const bl_column *const column = bl_results_column(results, name);
    if (!column || column->spec.type != BL_COLUMN_TEXT)
        return BL_FAIL(error, "a bug in bicmlab: the results have no column of text '%s'", name);
    if (strcmp(column->values[row].text, text) == 0)
        return BL_OK;
    if (row == 0 || strcmp(column->values[row - 1].text, text) != 0)
        return bl_arena_format(&results->arena, &column->values[row].text, error, "%s", text);
    column->values[row] = column->values[row - 1];
    return BL_OK;
}

bl_status bl_results_set_constellation(bl_results *results, size_t row,
                                       const bl_constellation *points, bl_error *error)
{
    BL_TRY(bl_require_plain_points(points, "a results file", error));
    const bl_constellation *const before = row > 0 ? results->extras[row - 1].constellation : NULL;
    if (before && bl_constellation_equal(before, points)) {
        results->extras[row].constellation = before;
        return BL_OK;
    }
    results->stored_points += points->size;
    if (results->stored_points > BL_MAX_STORED_POINTS)
        return BL_REFUSE(error, "the constellations have more than %zu points in all",
                         BL_MAX_STORED_POINTS);
    return bl_constellation_create(points->i, points->q, points->size, &results->arena,
                                   &results->extras[row].constellation, error);
}

bool bl_value_is_missing(bl_column_type type, bl_value value)
{
    return type == BL_COLUMN_TEXT ? value.text[0] == '\0' : isnan(value.number);
}

bool bl_results_has_any(const bl_results *results)
{
    for (size_t row = 0; row < results->rows; row++)
        if (results->extras[row].has_result)
            return true;
    return false;
}

void bl_results_compact(bl_results *results)
{
    size_t kept = 0;
    for (size_t row = 0; row < results->rows; row++) {
        if (!results->extras[row].has_result)
            continue;
        for (size_t c = 0; c < results->column_count; c++)
            results->columns[c].values[kept] = results->columns[c].values[row];
        results->extras[kept++] = results->extras[row];
    }
    results->rows = kept;
}

size_t bl_results_rows(const bl_results *results)
{
    return results->rows;
}

double bl_results_number(const bl_results *results, size_t row, const char *column)
{
    const bl_column *const found = bl_results_column(results, column);
    const bool is_there = found && found->spec.type != BL_COLUMN_TEXT && row < results->rows;
    return is_there ? found->values[row].number : (double)NAN;
}

const char *bl_results_text(const bl_results *results, size_t row, const char *column)
{
    const bl_column *const found = bl_results_column(results, column);
    const bool is_there = found && found->spec.type == BL_COLUMN_TEXT && row < results->rows;
    return is_there ? found->values[row].text : "";
}
