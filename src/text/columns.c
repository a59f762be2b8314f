#include "text/columns.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *name;
    bl_meaning meaning;
    bl_number_column *column; /* NULL if it is passed over */
    const char *first;        /* its field in the first row */
    bool varies;
    size_t zeros, counted; /* the rows in which it is 0, and in which it is the row's number */
} field;

typedef struct {
    const char *usual; /* a header to show in messages */
    bl_text text;
    bl_header header;
    field fields[BL_MAX_HEADER_CELLS]; /* those with numbers, and then those with words */
    bool has_fractions;                /* in a column that is read */
    bl_arena *arena;
} table;

static bl_status assign_column(table *t, field *own, bl_number_column *column, bl_error *error)
{
    const bl_mention db = bl_header_mention(&t->header, "db", "snr");
    const bool may_be_db = column->scale == BL_AS_AMPLITUDE &&
                           own->meaning.unit.kind == BL_UNIT_NONE && db.first &&
                           db.line != t->header.line;
    if (may_be_db || !bl_unit_suits(own->meaning.unit, column->scale))
        return BL_REFUSE(error, "%s:%zu: expected a header such as %s: '%s' needs a unit, %s",
                         t->text.name, t->header.line, t->usual, own->name,
                         bl_units_of(column->scale));
    if (column->name)
        return BL_REFUSE(error, "%s:%zu: the columns %s and %s mean the same", t->text.name,
                         t->header.line, column->name, own->name);
    own->column = column;
    return BL_OK;
}

static bl_status read_name(table *t, size_t f, bl_number_column *column, bl_error *error)
{
    field *const own = &t->fields[f];
    /* The Doppler column of a standard's profile holds the names of spectra. */
    const bool holds_words = f >= t->header.count;
    if (holds_words && column->largest > 0 && (own->varies || strcmp(own->name, "doppler") != 0))
        return BL_REFUSE(error, "%s:%zu: the column %s does not hold plain numbers", t->text.name,
                         t->header.line, own->name);
    if (!holds_words && column->largest > 0)
        BL_TRY(assign_column(t, own, column, error));
    return bl_arena_format(t->arena, &column->name, error, "%s", own->name);
}

static bl_status read_header(table *t, bl_number_column *columns, size_t count, bl_error *error)
{
    const char *terms[BL_MAX_HEADER_CELLS];
    const bl_header *const header = &t->header;
    for (size_t c = 0; c < count; c++)
        terms[c] = columns[c].words;
    BL_TRY(bl_text_read_header(&t->text, 0, &t->header, error));
    if (header->count == 0 || header->count > BL_MAX_HEADER_CELLS)
        return BL_REFUSE(error, "%s:%zu: expected a header such as %s, of up to %d names",
                         t->text.name, header->count ? header->line : t->text.line + 1, t->usual,
                         BL_MAX_HEADER_CELLS);
    for (size_t f = 0; f < header->count + header->remark_count; f++) {
        field *const own = &t->fields[f];
        const bl_remark *const remark =
            f < header->count ? NULL : &header->remarks[f - header->count];
        own->name = remark ? remark->name : header->cells[f];
        own->varies = remark && remark->has_quantities;
        own->meaning = bl_meaning_of(own->name, terms, count);
        if (!*own->meaning.unknown)
            BL_TRY(read_name(t, f, &columns[own->meaning.term], error));
    }
    return BL_OK;
}

static bl_status read_field(table *t, field *own, const char *digits, size_t row, bl_error *error)
{
    bl_number_column *const column = own->column;
    double value;
    const bool is_number = bl_parse_real(digits, &value);
    if (row == 0)
        own->first = digits;
    own->varies |= strcmp(digits, own->first) != 0;
    own->zeros += is_number && value == 0 && own->meaning.unit.kind != BL_UNIT_DECIBEL;
    own->counted += is_number && value == (double)(row + (*own->first == '1'));
    if (!column)
        return BL_OK;
    if (!is_number)
        return BL_REFUSE_AT(&t->text, error, "'%.40s' is not a number", digits);
    t->has_fractions |= strchr(digits, '.') != NULL;
    BL_GROW(column->values, row, t->arena, error);
    column->values[row] = bl_convert(value, own->meaning.unit, column->scale);
    if (!(fabs(column->values[row]) <= column->largest))
        return BL_REFUSE_AT(&t->text, error, "'%.40s' is out of range for %s", digits,
                            column->name);
    return BL_OK;
}

static bl_status note_others(const table *t, bl_table_outline *outline, bl_error *error)
{
    for (const field *own = t->fields; own < t->fields + t->header.count + t->header.remark_count;
         own++) {
        const bl_meaning *const meaning = &own->meaning;
        const bool is_index = own->counted == outline->rows && !own->name[1];
        const bool might_be_phase = own->varies && (meaning->unit.kind == BL_UNIT_NONE ||
                                                    bl_unit_suits(meaning->unit, BL_AS_DEGREES));
        const bool is_idle = outline->rows > 1 && (is_index || own->zeros == outline->rows);
        if (!*meaning->unknown || is_idle || outline->might_be_phase ||
            (outline->other && !might_be_phase))
            continue;
        outline->might_be_phase = might_be_phase;
        BL_TRY(bl_arena_format(t->arena, &outline->other, error, "%s", own->name));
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
    table t = {usual, .arena = arena};
    bl_row row;
    BL_TRY(open_table(document, &t, error));
    BL_TRY(read_header(&t, columns, count, error));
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
    if (t.has_fractions)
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
