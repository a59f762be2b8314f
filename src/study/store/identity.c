#include "study/store/identity.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* qsort passes no context, so each item carries it. */
typedef struct {
    const bl_row_index *index;
    size_t row;
} indexed_row;

static int compare_values(bl_column_type type, bl_value a, bl_value b)
{
    if (type == BL_COLUMN_TEXT)
        return strcmp(a.text, b.text);
    if (isnan(a.number) || isnan(b.number))
        return !isnan(a.number) - !isnan(b.number);
    return (a.number > b.number) - (a.number < b.number);
}

const bl_setting *bl_setting_of_column(const bl_column *column)
{
    for (size_t s = 0; s < bl_setting_count; s++)
        if (strcmp(bl_setting_column(&bl_setting_table[s]).name, column->spec.name) == 0)
            return &bl_setting_table[s];
    return NULL;
}

const char *bl_checksum_of(const bl_results *results, const char *key, size_t row)
{
    char name[80];
    snprintf(name, sizeof name, "%s_checksum", key);
    return bl_results_text(results, row, name);
}

bool bl_value_is_default(const bl_setting *setting, bl_value value)
{
    const bl_column_type type = bl_setting_column(setting).type;
    return bl_value_is_missing(type, value) ||
           compare_values(type, value, bl_setting_default(setting)) == 0;
}

/* A row from before a setting existed was made with its default, and one where it does not apply
 * might as well have been. */
static bl_value value_in(const bl_row_index *index, size_t c, const bl_results *other, size_t row)
{
    const bl_column_spec spec = index->columns[c]->spec;
    const bl_column *const column =
        other == index->results ? index->columns[c] : bl_results_column(other, spec.name);
    if (column && column->spec.type == spec.type &&
        !bl_value_is_missing(spec.type, column->values[row]) &&
        !(index->may_be_file[c] && *bl_checksum_of(other, spec.name, row)))
        return column->values[row];
    return index->defaults[c];
}

static int compare_to(const bl_row_index *index, size_t row, const bl_value *values)
{
    int order = 0;
    for (size_t c = 0; c < index->column_count && order == 0; c++)
        order = compare_values(index->columns[c]->spec.type,
                               index->values[row * index->column_count + c], values[c]);
    return order;
}

static int by_settings(const void *first, const void *second)
{
    const indexed_row *const a = first, *const b = second;
    const int order =
        compare_to(a->index, a->row, a->index->values + b->row * a->index->column_count);
    return order ? order : (a->row > b->row) - (a->row < b->row);
}

static bl_value default_of(const bl_setting *setting, bl_column_type type)
{
    if (setting && bl_setting_column(setting).type == type)
        return bl_setting_default(setting);
    return type == BL_COLUMN_TEXT ? (bl_value){.text = ""} : (bl_value){(double)NAN};
}

bl_status bl_row_index_create(const bl_results *results, size_t rows, unsigned roles,
                              bl_arena *arena, bl_row_index *index, bl_error *error)
{
    *index = (bl_row_index){results, .count = rows};
    for (const bl_column *column = results->columns;
         column < results->columns + results->column_count; column++) {
        const bl_setting *const setting = bl_setting_of_column(column);
        if (!column->spec.is_setting || !(roles >> (setting ? setting->role : BL_ROLE_MEANING) & 1))
            continue;
        index->defaults[index->column_count] = default_of(setting, column->spec.type);
        index->may_be_file[index->column_count] =
            setting && roles != BL_ROLES_ALL &&
            (setting->type == BL_SETTING_NAME_OR_PATH || setting->type == BL_SETTING_PATH);
        index->columns[index->column_count++] = column;
    }
    BL_NEW(index->values, rows * index->column_count, arena, error);
    for (size_t row = 0; row < rows; row++)
        for (size_t c = 0; c < index->column_count; c++)
            index->values[row * index->column_count + c] = value_in(index, c, results, row);
    indexed_row *sorted;
    BL_NEW(sorted, rows, arena, error);
    BL_NEW(index->rows, rows, arena, error);
    for (size_t row = 0; row < rows; row++)
        sorted[row] = (indexed_row){index, row};
    qsort(sorted, rows, sizeof *sorted, by_settings);
    for (size_t row = 0; row < rows; row++)
        index->rows[row] = sorted[row].row;
    return BL_OK;
}

/* The first place whose row compares at `least` with the values. */
static size_t search(const bl_row_index *index, const bl_value *values, int least)
{
    size_t low = 0, high = index->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (compare_to(index, index->rows[middle], values) >= least)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

bl_row_match bl_row_index_find(const bl_row_index *index, const bl_results *other, size_t row)
{
    bl_value values[BL_MAX_COLUMNS];
    for (size_t c = 0; c < index->column_count; c++)
        values[c] = value_in(index, c, other, row);
    const size_t first = search(index, values, 0);
    return (bl_row_match){index->rows + first, search(index, values, 1) - first};
}

bl_status bl_row_index_refuse(const bl_row_index *index, const bl_results *other, size_t row,
                              bl_error *error)
{
    size_t fewest = SIZE_MAX;
    for (size_t own = 0; own < index->count; own++) {
        size_t differences = 0, first = 0;
        for (size_t c = index->column_count; c-- > 0;) {
            if (compare_values(index->columns[c]->spec.type,
                               value_in(index, c, index->results, own),
                               value_in(index, c, other, row)) != 0) {
                differences++;
                first = c;
            }
        }
        if (differences == 0 || differences >= fewest)
            continue;
        fewest = differences;
        const bl_column *const column = index->columns[first];
        char buffers[2][BL_VALUE_TEXT_SIZE];
        if (strcmp(column->spec.name, "constellation_checksum") == 0)
            bl_error_set(error, "it holds results for other points, from the constellation '%s'",
                         bl_results_text(other, row, "constellation"));
        else if (strstr(column->spec.name, "_checksum"))
            bl_error_set(error, "it holds results for other content, by its %s", column->spec.name);
        else
            bl_error_set(
                error, "it holds results for %s '%s' where this study has '%s'", column->spec.name,
                bl_value_text(column->spec.type, value_in(index, first, other, row), buffers[0]),
                bl_value_text(column->spec.type, column->values[own], buffers[1]));
    }
    return BL_BAD_INPUT;
}
