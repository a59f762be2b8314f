#include "text/text.h"

#include "text/embedded.h"
#include "text/encoding.h"
#include "text/text_lines.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Also makes typeset quotes plain. */
bl_status bl_text_open(const char *name, char *content, bl_arena *arena, bl_text *text,
                       bl_error *error)
{
    size_t longest = 0;
    for (const char *line = content; *line; line += strspn(line, "\r\n")) {
        const size_t length = strcspn(line, "\r\n");
        longest = BL_MAX(longest, length);
        line += length;
    }
    if (longest > BL_MAX_LINE_BYTES)
        return BL_REFUSE(error, "%s: a line is longer than the limit of %zu MiB", name,
                         BL_MAX_LINE_BYTES >> 20);
    for (char *at = strchr(content, '\xe2'); at; at = strchr(at + 1, '\xe2'))
        if (at[1] == '\x80' && (unsigned char)at[2] >> 3 == 0x98 >> 3)
            at[0] = at[2] = ' ', at[1] = '"';
    *text = (bl_text){.name = name, .arena = arena, .rest = content};
    BL_NEW(text->fields, longest / 2 + 1, arena, error);
    BL_NEW(text->starts_cell, longest / 2 + 1, arena, error);
    return BL_OK;
}

bl_status bl_text_from_data(const char *path, bl_arena *arena, bl_text *text, bl_error *error)
{
    const bl_names paths = {bl_embedded_files, bl_embedded_file_count, sizeof(bl_embedded_file)};
    size_t index;
    char *content;
    BL_TRY(bl_names_find(paths, "built-in table", path, &index, error));
    const bl_embedded_file *const file = &bl_embedded_files[index];
    BL_NEW(content, strlen(file->text) + 1, arena, error);
    return bl_text_open(file->path, memcpy(content, file->text, strlen(file->text)), arena, text,
                        error);
}

static bool is_spreadsheet_error(const char *at)
{
    static const char *const errors[] = {"#VALUE!", "#REF!", "#DIV/0!", "#N/A",
                                         "#NAME?",  "#NUM!", "#NULL!"};
    for (size_t e = 0; e < BL_COUNT(errors); e++)
        if (bl_starts_with(at, errors[e]))
            return true;
    return false;
}

/* As in the header "Tap #,Delay". */
static bool is_number_sign(const char *line, const char *at)
{
    const size_t before = (size_t)(at - line);
    const bool follows_name = before > 0 && before < 40 &&
                              isalpha((unsigned char)line[strspn(line, "\"")]) &&
                              strcspn(line, DIGITS "=#") >= before;
    return follows_name && at[1] && strchr(",;\t\"", at[1]);
}

/* After a row's numbers, % and // start a comment; but not in 40% or in a last "40 %". */
static size_t length_before_comment(const char *line, size_t length)
{
    const size_t before = strcspn(line, "%/\r\n");
    const char *const mark = line + before;
    if (before == 0 || before >= length || (*mark == '/' && mark[1] != '/'))
        return length;
    const bool is_percent = *mark == '%' && (isdigit((unsigned char)mark[-1]) ||
                                             strchr(",;\t\"\r\n", mark[1 + strspn(mark + 1, " ")]));
    return !is_percent && bl_line_is_data(line, before) ? before : length;
}

size_t bl_line_length(const char *line)
{
    const char *const first = line + strspn(line, SEPARATORS);
    if (*first == '%' || bl_starts_with(first, "//") || bl_starts_with(first, "```"))
        return 0;
    size_t length = strcspn(line, "#\r\n");
    while (line[length] == '#' &&
           (is_spreadsheet_error(line + length) || is_number_sign(line, line + length)))
        length += 1 + strcspn(line + length + 1, "#\r\n");
    return length_before_comment(line, length);
}

char *bl_take_line(bl_text *text)
{
    char *const line = text->rest, *const end = line + strcspn(line, "\r\n");
    text->rest = end + (end[0] != '\0') + (end[0] == '\r' && end[1] == '\n');
    text->line = text->source_lines ? *text->source_lines++ : text->line + 1;
    line[bl_line_length(line)] = '\0';
    return line;
}

static bool is_inside_number(const char *line, const char *comma)
{
    return comma > line && isdigit((unsigned char)comma[-1]) && isdigit((unsigned char)comma[1]);
}

static bool is_exponent(const char *line, const char *digits)
{
    const char *const start = digits > line && strchr("+-", digits[-1]) ? digits - 1 : digits;
    return start > line && strchr("eE", start[-1]);
}

/* As in 1,500 or 12.000, but not in 0,707. */
static bool may_part_thousands(const char *line, const char *mark)
{
    const char *first = mark;
    while (first > line && isdigit((unsigned char)first[-1]))
        first--;
    return first < mark && mark - first <= 3 && *first != '0' && strspn(mark + 1, DIGITS "eE") == 3;
}

/* As (1,1) is. */
static bool is_pair(const char *at)
{
    if (*at != '(' && *at != '[')
        return false;
    const size_t inside = strspn(at + 1, DIGITS "+-,");
    return memchr(at + 1, ',', inside) && (at[1 + inside] == ')' || at[1 + inside] == ']');
}

/* Commas are decimal if the line has no points, no number would have two, and something else parts
 * the numbers: quotes, semicolons, blanks, or the sign inside a complex number. */
static void mend_decimal_commas(bl_text *text, char *line)
{
    const char *const point = strchr(line, '.');
    if (point && may_part_thousands(line, point))
        text->grouping_point = text->line;
    if (!strchr(line, ',') || point)
        return;
    bool is_quoted = false, parts_fields = false;
    size_t numbers = 0, quoted_numbers = 0;
    for (char *at = line; *at; at++) {
        is_quoted ^= *at == '"';
        parts_fields |= (*at == ',' && !is_quoted && !is_inside_number(line, at)) || is_pair(at);
        if (isdigit((unsigned char)*at) && (at == line || !strchr(DIGITS ",", at[-1]) ||
                                            (at[-1] == ',' && !is_inside_number(line, at - 1)))) {
            const char *const end = at + strspn(at, DIGITS);
            const char *const after = end + 1 + (*end ? strspn(end + 1, DIGITS) : 0);
            if (*end == ',' && is_inside_number(line, end) && *after == ',' &&
                is_inside_number(line, after))
                parts_fields = true;
            numbers += !is_exponent(line, at);
            quoted_numbers += is_quoted;
        }
    }
    /* "1,-3,5" has two runs of digits, but its first comma gives it away. */
    if (numbers < 2 && quoted_numbers == 0)
        return;
    const bool has_semicolons = strchr(line, ';'); /* CSV has them where commas are decimal */
    for (char *at = line; *at; at++) {
        is_quoted ^= *at == '"';
        if (*at != ',' || !is_inside_number(line, at) ||
            (parts_fields && !(is_quoted && numbers > 1)))
            continue;
        *at = '.';
        text->grouping_comma = text->line;
        text->has_decimal_comma |= has_semicolons || !may_part_thousands(line, at);
    }
}

bl_status bl_text_check_thousands(const bl_text *text, bl_error *error)
{
    const size_t line = text->has_decimal_comma ? text->grouping_point : text->grouping_comma;
    if (line == 0)
        return BL_OK;
    return BL_REFUSE(error,
                     "%s:%zu: a %s may be decimal, or part thousands; write the numbers with "
                     "decimal points and nothing between thousands",
                     text->name, line, text->has_decimal_comma ? "point" : "comma");
}

/* Brackets round a pair or a complex number go. Those round one number stay, as they may mean a
 * minus. */
static void drop_brackets(char *line)
{
    for (char *open = strchr(line, '('); open; open = strchr(open + 1, '(')) {
        const size_t inside = strcspn(open + 1, "()");
        if (open[1 + inside] == ')' && strspn(open + 1, DIGITS "+-.eE") < inside)
            *open = open[1 + inside] = ' ';
    }
}

/* Those that do not close on the line stay, so that the reader refuses them by name. */
static void drop_list_brackets(char *line)
{
    size_t depth = 0;
    for (const char *at = strpbrk(line, "[]{}"); at; at = strpbrk(at + 1, "[]{}")) {
        const bool opens = *at == '[' || *at == '{';
        if (!opens && depth == 0)
            return;
        depth = opens ? depth + 1 : depth - 1;
    }
    if (depth == 0)
        for (char *at = strpbrk(line, "[]{}"); at; at = strpbrk(at, "[]{}"))
            *at = ' ';
}

/* The parts of a complex number, such as 1 + 2i, are no group. */
static bool has_inner_rows(const char *line)
{
    if (!strchr(line, ';') || strpbrk(line, "ijIJ"))
        return false;
    size_t groups = 0, numbers = 0;
    for (const char *at = line; *at;) {
        const size_t length = strcspn(at, BETWEEN_FIELDS);
        if (strcspn(at, DIGITS BETWEEN_FIELDS) < length && ++numbers == 2)
            groups++;
        if (*at == ';')
            numbers = 0;
        at += BL_MAX(length, (size_t)1);
    }
    return groups >= 2;
}

bool bl_text_has(const bl_text *text, const char *characters)
{
    for (const char *line = text->rest; *line; line += strspn(line, "\r\n")) {
        for (size_t n = bl_line_length(line); n > 0; n--)
            if (strchr(characters, line[n - 1]))
                return true;
        line += strcspn(line, "\r\n");
    }
    return false;
}

static char *take_row_text(bl_text *text, bl_row *row)
{
    char *line = text->rest_of_line;
    if (!line) {
        line = bl_take_line(text);
        mend_decimal_commas(text, line);
        drop_brackets(line);
        drop_list_brackets(line);
        row->has_inner_rows = has_inner_rows(line);
        if (!row->has_inner_rows || text->rows_read > 0 || bl_text_has(text, DIGITS))
            return line;
        row->has_inner_rows = false;
    }
    text->rest_of_line = strchr(line, ';');
    if (text->rest_of_line)
        *text->rest_of_line++ = '\0';
    return line;
}

/* Notes what the `length` characters before the row's next field say of it. */
static void note_separators(const char *at, size_t length, bl_row *row)
{
    size_t delimiters = 0;
    for (size_t n = 0; n < length; n++) {
        delimiters += at[n] == ',' || at[n] == ';' || at[n] == '\t';
        row->has_key |= row->count == 1 && at[n] == ':';
    }
    const size_t empty = row->count > 0 && delimiters > 0 ? delimiters - 1 : delimiters;
    if (row->count == 0)
        row->starts_empty = empty > 0;
    if (empty > 0)
        row->gaps = (row->gaps * 1000003 + row->count + 1) * 1000003 + empty;
}

static void split_fields(char *at, const bl_text *text, bl_row *row)
{
    while (*at) {
        const size_t length = strspn(at, BETWEEN_FIELDS);
        if (at[length]) {
            note_separators(at, length, row);
            text->starts_cell[row->count] = strspn(at, " ") < length;
        }
        if (length > 0)
            *at = '\0';
        at += length;
        if (*at)
            text->fields[row->count++] = at;
        at += strcspn(at, BETWEEN_FIELDS);
    }
}

/* An index that is out of step stays, for the reader to refuse. */
static void note_index(bl_text *text, bl_row *row)
{
    size_t index;
    if (row->count < 2 || !bl_parse_size(row->fields[0], INT32_MAX, &index))
        return;
    if (text->rows_read == 0)
        text->first_index = index > 0;
    text->counted_rows += index == text->first_index + text->rows_read;
    if (!text->drops_index || text->counted_rows <= text->rows_read)
        return;
    row->fields++;
    row->starts_cell++;
    row->count--;
}

bool bl_text_next_row(bl_text *text, bl_row *row)
{
    *row = (bl_row){0};
    while (row->count == 0 && (*text->rest || text->rest_of_line)) {
        *row = (bl_row){(const char *const *)text->fields, .starts_cell = text->starts_cell};
        split_fields(take_row_text(text, row), text, row);
    }
    note_index(text, row);
    text->rows_read += row->count > 0;
    return row->count > 0;
}

bool bl_parse_real(const char *field, double *value)
{
    if (field[strspn(field, DIGITS "+-.eE")] != '\0')
        return false;
    char *end;
    *value = strtod(field, &end);
    return end != field && *end == '\0' && isfinite(*value);
}

bool bl_parse_size(const char *field, size_t most, size_t *value)
{
    double real;
    const size_t digits = strspn(field, DIGITS);
    if (!bl_parse_real(field, &real) || real < 0 || real > (double)most || real != floor(real) ||
        (real > 0 && digits <= 3 && strcmp(field + digits, ".000") == 0))
        return false;
    *value = (size_t)real;
    return true;
}
