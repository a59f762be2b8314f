#include "core/text.h"

#include "core/embedded.h"
#include "core/encoding.h"
#include "core/names.h"
#include "core/text_lines.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Also makes typeset quotes plain. */
static bl_status open_text(const char *name, char *content, bl_arena *arena, bl_text *text,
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
    *text = (bl_text){.name = name, .rest = content};
    BL_NEW(text->fields, longest / 2 + 1, arena, error);
    return BL_OK;
}

bl_status bl_text_from_file(const char *path, size_t most_bytes, bl_arena *arena, bl_text *text,
                            bl_error *error)
{
    char *content;
    BL_TRY(bl_read_utf8(path, most_bytes, arena, &content, error));
    return open_text(path, content, arena, text, error);
}

bl_status bl_text_from_data(const char *path, bl_arena *arena, bl_text *text, bl_error *error)
{
    const bl_names paths = {bl_embedded_files, bl_embedded_file_count, sizeof(bl_embedded_file)};
    size_t index;
    char *content;
    BL_TRY(bl_names_find(paths, "built-in table", path, &index, error));
    const bl_embedded_file *const file = &bl_embedded_files[index];
    BL_NEW(content, strlen(file->text) + 1, arena, error);
    return open_text(file->path, memcpy(content, file->text, strlen(file->text)), arena, text,
                     error);
}

static bool is_spreadsheet_error(const char *at)
{
    static const char *const errors[] = {"#VALUE!", "#REF!", "#DIV/0!", "#N/A",
                                         "#NAME?",  "#NUM!", "#NULL!"};
    for (size_t e = 0; e < BL_COUNT(errors); e++)
        if (strncmp(at, errors[e], strlen(errors[e])) == 0)
            return true;
    return false;
}

size_t bl_line_length(const char *line)
{
    const char *const first = line + strspn(line, SEPARATORS);
    if (*first == '%' || strncmp(first, "//", 2) == 0 || strncmp(first, "```", 3) == 0)
        return 0;
    size_t length = strcspn(line, "#\r\n");
    while (line[length] == '#' && is_spreadsheet_error(line + length))
        length += 1 + strcspn(line + length + 1, "#\r\n");
    return length;
}

char *bl_take_line(bl_text *text)
{
    char *const line = text->rest, *const end = line + strcspn(line, "\r\n");
    text->rest = end + (end[0] != '\0') + (end[0] == '\r' && end[1] == '\n');
    text->line++;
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

/* Commas are decimal if the line has no points, no number would have two, and something else parts
 * the numbers: quotes, semicolons, blanks, or the sign inside a complex number. */
static void mend_decimal_commas(char *line)
{
    if (!strchr(line, ',') || strchr(line, '.'))
        return;
    bool is_quoted = false, parts_fields = false;
    size_t numbers = 0, quoted_numbers = 0;
    for (char *at = line; *at; at++) {
        is_quoted ^= *at == '"';
        parts_fields |= *at == ',' && !is_quoted && !is_inside_number(line, at);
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
    for (char *at = line; *at; at++) {
        is_quoted ^= *at == '"';
        if (*at == ',' && is_inside_number(line, at) &&
            (!parts_fields || (is_quoted && numbers > 1)))
            *at = '.';
    }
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

bool bl_text_next_row(bl_text *text, bl_row *row)
{
    *row = (bl_row){(const char *const *)text->fields, 0};
    while (*text->rest && row->count == 0) {
        char *at = bl_take_line(text);
        mend_decimal_commas(at);
        drop_brackets(at);
        for (at += strspn(at, SEPARATORS); *at; at += strspn(at, SEPARATORS)) {
            text->fields[row->count++] = at;
            at += strcspn(at, SEPARATORS);
            if (*at)
                *at++ = '\0';
        }
    }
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
