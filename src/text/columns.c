#include "text/columns.h"

#include <math.h>
#include <string.h>

typedef struct {
    bl_meaning meaning;
    bl_number_column *column; /* NULL if it is passed over */
    const char *first;        /* its field in the first row */
    bool varies;
} field;

typedef struct {
    bl_text text;
    bl_header header;
    field fields[BL_MAX_HEADER_CELLS];
    bl_arena *arena;
} table;

static bl_status assign_column(table *t, size_t f, bl_number_column *column, const char *usual,
                               bl_error *error)
{
    const char *const cell = t->header.cells[f];
    if (!bl_unit_suits(t->fields[f].meaning.unit, column->scale))
        return BL_REFUSE(error, "%s:%zu: expected a header such as %s: '%s' needs a unit, %s",
                         t->text.name, t->header.line, usual, cell, bl_units_of(column->scale));
    if (column->name)
        return BL_REFUSE(error, "%s:%zu: the columns %s and %s mean the same", t->text.name,
                         t->header.line, column->name, cell);
    t->fields[f].column = column;
    return bl_arena_format(t->arena, &column->name, error, "%s", cell);
}

static bool is_read(const bl_meaning *meaning, const bl_number_column *columns, size_t count)
{
    return meaning->term < count && !*meaning->unknown && columns[meaning->term].largest > 0;
}

static bl_status read_header(table *t, const char *usual, bl_number_column *columns, size_t count,
                             bl_error *error)
{
    const char *terms[BL_MAX_HEADER_CELLS];
    const bl_header *const header = &t->header;
    bl_text_read_header(&t->text, 0, &t->header);
    if (header->count == 0 || header->count > BL_MAX_HEADER_CELLS)
        return BL_REFUSE(error, "%s:%zu: expected a header such as %s, of up to %d names",
                         t->text.name, header->count ? header->line : t->text.line + 1, usual,
                         BL_MAX_HEADER_CELLS);
    for (size_t c = 0; c < count; c++)
        terms[c] = columns[c].words;
    for (size_t f = 0; f < header->count; f++) {
        const bl_meaning meaning = t->fields[f].meaning =
            bl_meaning_of(header->cells[f], terms, count);
        if (is_read(&meaning, columns, count))
            BL_TRY(assign_column(t, f, &columns[meaning.term], usual, error));
    }
    for (size_t r = 0; r < header->remark_count; r++) {
        const bl_meaning meaning = bl_meaning_of(header->remarks[r], terms, count);
        /* The Doppler column of a standard's profile holds the names of spectra. */
        if (is_read(&meaning, columns, count) && !bl_is_among("doppler", terms[meaning.term]))
            return BL_REFUSE(error, "%s:%zu: the column %s does not hold plain numbers",
                             t->text.name, header->line, header->remarks[r]);
    }
    return BL_OK;
}

static bl_status read_field(table *t, field *own, const char *digits, size_t row, bl_error *error)
{
    bl_number_column *const column = own->column;
    double value;
    if (row == 0)
        own->first = digits;
    own->varies |= strcmp(digits, own->first) != 0;
    if (!column)
        return BL_OK;
    if (!bl_parse_real(digits, &value))
        return BL_REFUSE_AT(&t->text, error, "'%.40s' is not a number", digits);
    BL_GROW(column->values, row, t->arena, error);
    column->values[row] = bl_convert(value, own->meaning.unit, column->scale);
    if (!(fabs(column->values[row]) <= column->largest))
        return BL_REFUSE_AT(&t->text, error, "'%.40s' is out of range for %s", digits,
                            column->name);
    return BL_OK;
}

static bl_status note_others(const table *t, bl_table_outline *outline, bl_error *error)
{
    for (size_t f = 0; f < t->header.count; f++) {
        const bl_meaning *const meaning = &t->fields[f].meaning;
        const bool might_be_phase =
            t->fields[f].varies &&
            (meaning->unit.kind == BL_UNIT_NONE || bl_unit_suits(meaning->unit, BL_AS_DEGREES));
        if (!*meaning->unknown || outline->might_be_phase || (outline->other && !might_be_phase))
            continue;
        outline->might_be_phase = might_be_phase;
        BL_TRY(bl_arena_format(t->arena, &outline->other, error, "%s", t->header.cells[f]));
        BL_TRY(bl_arena_format(t->arena, &outline->unknown_word, error, "%s", meaning->unknown));
    }
    return BL_OK;
}

static bl_status open_table(const bl_document *document, table *t, bl_error *error)
{
    bl_variable *variable;
    if (document->count > 1 && !document->chosen)
        return bl_document_join(document, NULL, t->arena, &t->text, error);
    BL_TRY(bl_document_one(document, BL_TAKES_PLAIN, &variable, error));
    t->text = variable->text;
    return BL_OK;
}

bl_status bl_read_columns(const bl_document *document, const char *usual, bl_number_column *columns,
                          size_t count, size_t most_rows, bl_arena *arena,
                          bl_table_outline *outline, bl_error *error)
{
    table t = {.arena = arena};
    bl_row row;
    BL_TRY(open_table(document, &t, error));
    BL_TRY(read_header(&t, usual, columns, count, error));
    const size_t first = t.header.has_index;
    *outline = (bl_table_outline){.header_line = t.header.line};
    for (; bl_text_next_row(&t.text, &row); outline->rows++) {
        if (outline->rows == most_rows)
            return BL_REFUSE_AT(&t.text, error, "more than %zu rows", most_rows);
        if (row.count != first + t.header.count)
            return BL_REFUSE_AT(&t.text, error,
                                "expected %zu fields, for the header of line %zu, but found %zu",
                                first + t.header.count, t.header.line, row.count);
        BL_GROW(outline->lines, outline->rows, arena, error);
        outline->lines[outline->rows] = t.text.line;
        for (size_t f = 0; f < t.header.count; f++)
            BL_TRY(read_field(&t, &t.fields[f], row.fields[first + f], outline->rows, error));
    }
    BL_TRY(bl_text_check_thousands(&t.text, error));
    return outline->rows ? note_others(&t, outline, error)
                         : BL_REFUSE(error, "%s: the table has no rows", t.text.name);
}

bl_status bl_refuse_columns(const bl_document *document, const bl_table_outline *outline,
                            const char *usual, bl_error *error)
{
    if (!outline->other)
        return BL_REFUSE(error, "%s:%zu: expected a header such as %s", document->path,
                         outline->header_line, usual);
    return BL_REFUSE(error,
                     "%s:%zu: expected a header such as %s: '%s' is not understood, so rename or "
                     "remove the column %s",
                     document->path, outline->header_line, usual, outline->unknown_word,
                     outline->other);
}
