#include "io/table.h"

#include "text/utf8.h"

#include <math.h>
#include <string.h>

enum { NUMBER_SIZE = 40 };

const bl_names bl_format_names = BL_NAME_LIST("table", "csv", "json");

static void format_number(const bl_column_spec *spec, bl_format format, double number,
                          char text[NUMBER_SIZE])
{
    if (!isfinite(number))
        snprintf(text, NUMBER_SIZE, "%s",
                 format == BL_FORMAT_TABLE ? "-"
                 : format == BL_FORMAT_CSV ? ""
                                           : "null");
    else if (spec->type == BL_COLUMN_COUNT)
        snprintf(text, NUMBER_SIZE, "%.0f", number);
    else if (format != BL_FORMAT_TABLE)
        snprintf(text, NUMBER_SIZE, "%.12g", number);
    else if (spec->is_setting)
        snprintf(text, NUMBER_SIZE, "%.6g", number);
    else if (strcmp(spec->unit, "dB") == 0)
        snprintf(text, NUMBER_SIZE, "%.3f", number);
    else if (strcmp(spec->unit, "bit/symbol") == 0)
        snprintf(text, NUMBER_SIZE, "%.6f", number);
    else if (strcmp(spec->unit, "probability") == 0 || strcmp(spec->unit, "rad^2") == 0)
        snprintf(text, NUMBER_SIZE, "%.2e", number);
    else
        snprintf(text, NUMBER_SIZE, "%.2f", number);
}

/* A leading apostrophe keeps a spreadsheet from running the text as a formula. */
static void write_csv_text(const char *text, FILE *stream)
{
    const bool is_quoted = strpbrk(text, ",\"\r\n") != NULL;
    if (is_quoted)
        fputc('"', stream);
    if (text[0] && strchr("=+-@\t\r", text[0]))
        fputc('\'', stream);
    while (*text) {
        char character[BL_CHARACTER_SIZE];
        text = bl_utf8_next(text, character);
        fputs(*character == '"' ? "\"\"" : character, stream);
    }
    if (is_quoted)
        fputc('"', stream);
}

static void write_json_text(const char *text, FILE *stream)
{
    fputc('"', stream);
    while (*text) {
        char character[BL_CHARACTER_SIZE];
        text = bl_utf8_next(text, character);
        if (*character == '"' || *character == '\\')
            fprintf(stream, "\\%c", *character);
        else if ((unsigned char)*character < ' ')
            fprintf(stream, "\\u%04x", (unsigned)*character);
        else
            fputs(character, stream);
    }
    fputc('"', stream);
}

static void write_field(const bl_table *table, size_t c, const char *text, bool is_text)
{
    FILE *const stream = table->stream;
    const bl_column_spec *const spec = &table->results->columns[table->columns[c]].spec;
    if (table->format == BL_FORMAT_TABLE) {
        const bool is_left = spec->type == BL_COLUMN_TEXT, is_last = c + 1 == table->column_count;
        const int width = !is_left ? table->widths[c] : is_last ? 0 : -table->widths[c];
        fprintf(stream, "%s%*s", c ? "  " : "", width, text[0] ? text : "-");
        return;
    }
    if (c > 0)
        fputs(table->format == BL_FORMAT_CSV ? "," : ", ", stream);
    if (table->format == BL_FORMAT_JSON) {
        write_json_text(spec->name, stream);
        fputs(": ", stream);
    }
    if (!is_text)
        fputs(text, stream);
    else if (table->format == BL_FORMAT_CSV)
        write_csv_text(text, stream);
    else
        write_json_text(text, stream);
}

/* Results are not known yet when the header is written, so they get room for ordinary values. */
static int width_of(const bl_column *column, size_t rows)
{
    size_t width = BL_MAX(strlen(column->spec.name), (size_t)8);
    if (column->spec.type == BL_COLUMN_TEXT)
        for (size_t row = 0; row < rows; row++)
            width = BL_MAX(width, strlen(column->values[row].text));
    return (int)BL_MAX(width, strcmp(column->spec.unit, "bit/symbol") == 0 ? (size_t)9 : 0);
}

/* SNRs cannot be compared across efficiencies, so a table that has several says so. */
static bool is_differing_efficiency(const bl_column *column, size_t rows)
{
    if (strcmp(column->spec.name, "efficiency") != 0 || column->spec.type == BL_COLUMN_TEXT)
        return false;
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (size_t row = 0; row < rows; row++) {
        least = fmin(least, column->values[row].number);
        most = fmax(most, column->values[row].number);
    }
    return least < most;
}

void bl_table_begin(bl_table *table, const bl_results *results, bl_format format, FILE *stream)
{
    *table = (bl_table){stream, format, .results = results};
    const bl_visibility least = format == BL_FORMAT_TABLE ? BL_SHOW_ALWAYS : BL_SHOW_IN_DATA;
    for (size_t c = 0; c < results->column_count; c++) {
        if (results->columns[c].spec.visibility >= least ||
            is_differing_efficiency(&results->columns[c], results->rows)) {
            table->widths[table->column_count] = width_of(&results->columns[c], results->rows);
            table->columns[table->column_count++] = c;
        }
    }
    if (format != BL_FORMAT_JSON)
        for (size_t c = 0; c < table->column_count; c++)
            write_field(table, c, results->columns[table->columns[c]].spec.name, true);
    fputs(format == BL_FORMAT_JSON ? "[" : "\n", stream);
    fflush(stream);
}

void bl_table_row(bl_table *table, size_t row)
{
    if (table->format == BL_FORMAT_JSON)
        fputs(table->rows_written ? ",\n  {" : "\n  {", table->stream);
    for (size_t c = 0; c < table->column_count; c++) {
        const bl_column *const column = &table->results->columns[table->columns[c]];
        const bool is_text = column->spec.type == BL_COLUMN_TEXT;
        char number[NUMBER_SIZE];
        if (!is_text)
            format_number(&column->spec, table->format, column->values[row].number, number);
        write_field(table, c, is_text ? column->values[row].text : number, is_text);
    }
    fputs(table->format == BL_FORMAT_JSON ? "}" : "\n", table->stream);
    fflush(table->stream);
    table->rows_written++;
}

void bl_table_end(bl_table *table)
{
    if (table->format == BL_FORMAT_JSON)
        fputs("\n]\n", table->stream);
}

void bl_table_write(const bl_results *results, bl_format format, FILE *stream)
{
    bl_table table;
    bl_table_begin(&table, results, format, stream);
    for (size_t row = 0; row < results->rows; row++)
        bl_table_row(&table, row);
    bl_table_end(&table);
}
