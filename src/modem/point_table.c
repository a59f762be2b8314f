#include "modem/point_table.h"

#include "core/names.h"
#include "modem/constellation.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_COLUMNS = 4, LONGEST_NUMBER = 128 };

typedef struct {
    double re, im;
    bool is_complex;
} number;

typedef struct {
    number cells[MOST_COLUMNS];
    size_t count, line;
} number_row;

typedef enum { INDEX, LABEL, IN_PHASE, QUADRATURE, POINT, POLAR, UNKNOWN } role;

static bool is_imaginary(const char *field)
{
    return strpbrk(field, "ijIJ") && !strpbrk(field, "nN");
}

/* bi, jb or b*i, with or without a sign. */
static bool parse_imaginary(const char *text, double *value)
{
    char digits[LONGEST_NUMBER + 1];
    size_t used = 0, units = 0;
    for (; *text; text++) {
        units += strchr("ijIJ", *text) != NULL;
        if (!strchr("ijIJ*", *text))
            digits[used++] = *text;
    }
    digits[used] = '\0';
    if (digits[strspn(digits, "+-")] == '\0')
        memcpy(digits + used, "1", 2);
    return units == 1 && bl_parse_real(digits + (strncmp(digits, "+-", 2) == 0), value);
}

static bool parse_number(char *text, number *out)
{
    *out = (number){.is_complex = is_imaginary(text)};
    text += strncmp(text, "0b", 2) == 0 ? 2 : strspn(text, "wW");
    if (!out->is_complex)
        return bl_parse_real(text, &out->re);
    char *sign = text + 1;
    while (*sign && !(strchr("+-", *sign) && !strchr("eE", sign[-1])))
        sign++;
    if (!parse_imaginary(*sign ? sign : text, &out->im))
        return false;
    const char kept = *sign;
    *sign = '\0';
    const bool is_real = !kept || bl_parse_real(text, &out->re);
    *sign = kept;
    return is_real;
}

static bool is_pure_imaginary(const char *field)
{
    double ignored;
    return is_imaginary(field) && strlen(field) < LONGEST_NUMBER &&
           parse_imaginary(field, &ignored);
}

/* Takes one number from field *at on: "0.3 + 0.2i" and "- 0.3" have been split at their blanks. */
static bl_status take_number(const bl_text *text, const bl_row *row, size_t *at, number *out,
                             bl_error *error)
{
    char joined[LONGEST_NUMBER] = "";
    for (bool goes_on = true; goes_on;) {
        const size_t used = strlen(joined);
        if ((size_t)snprintf(joined + used, sizeof joined - used, "%s", row->fields[(*at)++]) >=
            sizeof joined - used)
            return BL_REFUSE_AT(text, error, "a number has over %d characters", LONGEST_NUMBER - 1);
        if (*at == row->count)
            break;
        const char *const next = row->fields[*at], last = joined[strlen(joined) - 1];
        const bool is_sign = strchr("+-", next[0]) != NULL;
        const char *const after =
            is_sign && !next[1] && *at + 1 < row->count ? row->fields[*at + 1] : next;
        goes_on =
            strchr("+-", last) || (is_sign && !is_imaginary(joined) && is_pure_imaginary(after));
    }
    return parse_number(joined, out)
               ? BL_OK
               : BL_REFUSE_AT(text, error, "'%.40s' is not a finite number", joined);
}

/* A lone line of levels, or of complex numbers, is taken as a column. */
static bl_status read_numbers(bl_text *text, bool is_axis, bl_arena *arena, number_row **rows,
                              size_t *count, bl_error *error)
{
    bl_row row;
    for (*rows = NULL, *count = 0; bl_text_next_row(text, &row);) {
        const bool is_lone = *count == 0 && text->rest[strspn(text->rest, " \t\r\n,;]")] == '\0';
        const bool is_list = is_lone && (is_axis || is_imaginary(row.fields[row.count - 1]));
        for (size_t at = 0; at < row.count;) {
            if (at == 0 || is_list) {
                if (*count == BL_MAX_POINTS)
                    return BL_REFUSE_AT(text, error, "more than %zu points", BL_MAX_POINTS);
                BL_GROW(*rows, *count, arena, error);
                (*rows)[(*count)++].line = text->line;
            }
            number_row *const numbers = &(*rows)[*count - 1];
            if (numbers->count == MOST_COLUMNS)
                return BL_REFUSE_AT(
                    text, error, "too many fields; expected one point a line, such as label,i,q");
            BL_TRY(take_number(text, &row, &at, &numbers->cells[numbers->count++], error));
        }
        if (*rows && (*rows)[*count - 1].count != (*rows)[0].count)
            return BL_REFUSE_AT(text, error, "expected %zu fields, as on line %zu, but found %zu",
                                (*rows)[0].count, (*rows)[0].line, (*rows)[*count - 1].count);
    }
    return *count ? BL_OK : BL_REFUSE(error, "%s: the file is empty of numbers", text->name);
}

static role role_of(const char *cell)
{
    static const char *const words[] = {
        [INDEX] = " index idx k n no number ",
        [LABEL] = " label labels bit bits binary decimal symbol w ",
        [IN_PHASE] = " i in inphase re real x ",
        [QUADRATURE] = " q quadrature im imag imaginary y ",
        [POINT] = " point points value level levels complex z u ",
        [POLAR] =
            " r rho radius mag magnitude amplitude abs mod angle ang deg rad phase phi theta arg "};
    char word[40];
    snprintf(word, sizeof word, " %.*s ", (int)strcspn(cell, "_"), cell);
    role found = INDEX;
    while (found < UNKNOWN && !strstr(words[found], word))
        found++;
    return found;
}

/* Sets column[role], from 1, if the words name the columns. A first column without a name is an
 * index. */
static bl_status use_header(const bl_text *text, const bl_header *header, size_t columns,
                            size_t column[UNKNOWN + 1], bl_error *error)
{
    size_t found[UNKNOWN + 1] = {0};
    bool is_repeated = false;
    if (header->count == 0 || header->count > BL_MAX_HEADER_CELLS || header->count + 1 < columns)
        return BL_OK;
    for (size_t c = 0; c < header->count; c++) {
        const role named = role_of(header->cells[c]);
        is_repeated |= found[named] && named != LABEL && named != UNKNOWN;
        /* Beside a label, "symbol" or "w" only counts the rows. */
        if (named != LABEL || !found[LABEL] || !strchr("sw", header->cells[c][0]))
            found[named] = c + 1 + columns - BL_MIN(columns, header->count);
    }
    if (header->is_comment && (found[UNKNOWN] || header->count != columns))
        return BL_OK;
    if (header->count > columns)
        return found[IN_PHASE] && found[QUADRATURE] && (header->is_delimited || !found[UNKNOWN])
                   ? BL_REFUSE(error,
                               "%s:%zu: the header has %zu names, but the rows have %zu fields",
                               text->name, header->line, header->count, columns)
                   : BL_OK;
    if (found[POLAR] && (header->is_delimited || !found[UNKNOWN]) && columns > 1)
        return BL_REFUSE(error, "%s:%zu: these look like polar coordinates; give i and q",
                         text->name, header->line);
    if ((found[UNKNOWN] && header->is_delimited && header->count == columns &&
         (found[IN_PHASE] || found[QUADRATURE] || found[LABEL])) ||
        (is_repeated && !found[UNKNOWN]))
        return BL_REFUSE(error, "%s:%zu: expected the header label,i,q, in any order, or i,q",
                         text->name, header->line);
    if (!found[UNKNOWN] && !found[POLAR])
        memcpy(column, found, sizeof found);
    return BL_OK;
}

static bool counts_up(const number_row *rows, size_t count)
{
    for (size_t r = 0; r < count; r++)
        if (rows[r].cells[0].re != rows[0].cells[0].re + (double)r)
            return false;
    return count > 2 && (rows[0].cells[0].re == 0 || rows[0].cells[0].re == 1);
}

static bl_status guess_columns(const bl_text *text, const number_row *rows, size_t count,
                               bool is_single, size_t column[UNKNOWN + 1], bl_error *error)
{
    const size_t columns = rows[0].count, values = is_single ? 1 : 2;
    if (columns < values)
        return BL_REFUSE(
            error,
            "%s: one number a line; if these are the levels of square QAM, give the symmetry axis",
            text->name);
    if (columns > values + 1)
        return BL_REFUSE(error,
                         "%s:%zu: %zu fields need a header that names them, such as label,i,q",
                         text->name, rows[0].line, columns);
    if (columns == 2 && !is_single && counts_up(rows, count))
        return BL_REFUSE(error, "%s: the first column may be i, or labels; add a header",
                         text->name);
    column[LABEL] = columns - values;
    column[IN_PHASE] = columns - values + 1;
    column[QUADRATURE] = is_single ? 0 : columns;
    return BL_OK;
}

bl_status bl_point_table_read(bl_text *text, bool is_axis, bl_arena *arena, bl_point_table *table,
                              bl_error *error)
{
    bl_header header;
    number_row *rows;
    size_t count, column[UNKNOWN + 1] = {0};
    bool is_complex = false;
    bl_text_read_header(text, 0, &header);
    const bool is_bare = text->rest[strspn(text->rest, "0123456789+-,\r\n")] == '\0';
    BL_TRY(read_numbers(text, is_axis, arena, &rows, &count, error));
    if (is_axis && is_bare && rows[0].count == 2 && (header.count != 2 || header.is_comment))
        return BL_REFUSE(error,
                         "%s: its commas may be decimal, or follow labels; write decimal points, "
                         "or the header label,level",
                         text->name);
    for (size_t n = 0; n < count * MOST_COLUMNS; n++)
        is_complex |= rows[n / MOST_COLUMNS].cells[n % MOST_COLUMNS].is_complex;
    BL_TRY(use_header(text, &header, rows[0].count, column, error));
    column[IN_PHASE] = column[IN_PHASE] ? column[IN_PHASE] : column[POINT];
    column[LABEL] = column[LABEL] ? column[LABEL] : column[INDEX];
    *table = (bl_point_table){
        .count = count, .title_line = column[IN_PHASE] || header.is_comment ? 0 : header.line};
    if (!column[IN_PHASE])
        BL_TRY(guess_columns(text, rows, count, is_axis || is_complex, column, error));
    if (is_axis && (is_complex || column[QUADRATURE]))
        return BL_REFUSE(error, "%s: the symmetry axis takes one real level a line", text->name);
    if (!is_axis && !is_complex && !column[QUADRATURE])
        return BL_REFUSE(error,
                         "%s: there is no column q; if these are the levels of square QAM, give "
                         "the symmetry axis",
                         text->name);

    BL_NEW(table->rows, count, arena, error);
    for (size_t r = 0; r < count; r++) {
        const number *const cells = rows[r].cells;
        for (size_t c = 0; c < rows[r].count; c++)
            if (cells[c].is_complex && (c + 1 != column[IN_PHASE] || column[QUADRATURE]))
                return BL_REFUSE(error, "%s:%zu: field %zu must not be complex", text->name,
                                 rows[r].line, c + 1);
        table->rows[r] = (bl_point_row){column[LABEL] ? cells[column[LABEL] - 1].re : (double)NAN,
                                        cells[column[IN_PHASE] - 1].re,
                                        column[QUADRATURE] ? cells[column[QUADRATURE] - 1].re
                                                           : cells[column[IN_PHASE] - 1].im,
                                        rows[r].line};
    }
    return BL_OK;
}
