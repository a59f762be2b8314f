#include "core/text.h"

#include "core/embedded.h"
#include "core/encoding.h"
#include "core/names.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define BLANKS " \t\f\v"
#define SEPARATORS BLANKS ",;\"'[]{}=:|"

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

/* The length of a line without its comment. */
static size_t content_length(const char *line)
{
    const char *const first = line + strspn(line, SEPARATORS);
    if (*first == '%' || strncmp(first, "//", 2) == 0)
        return 0;
    size_t length = strcspn(line, "#\r\n");
    /* A spreadsheet's #VALUE! is no comment, and must not vanish. */
    while (line[length] == '#' && line + length != first &&
           isupper((unsigned char)line[length + 1]))
        length += 1 + strcspn(line + length + 1, "#\r\n");
    return length;
}

static char *take_line(bl_text *text)
{
    char *const line = text->rest, *const end = line + strcspn(line, "\r\n");
    text->rest = end + (end[0] != '\0') + (end[0] == '\r' && end[1] == '\n');
    text->line++;
    line[content_length(line)] = '\0';
    return line;
}

static bool is_inside_number(const char *line, const char *comma)
{
    return comma > line && isdigit((unsigned char)comma[-1]) && isdigit((unsigned char)comma[1]);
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
            const char *const end = at + strspn(at, DIGITS), *const after =
                                                                 end + 1 +
                                                                 (*end ? strspn(end + 1, DIGITS)
                                                                       : 0);
            if (*end == ',' && is_inside_number(line, end) && *after == ',' &&
                is_inside_number(line, after))
                parts_fields = true;
            numbers += !(at - line >= 2 && strchr("eE", at[-2]) && strchr("+-", at[-1]));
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
        char *at = take_line(text);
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

/* Numbers, complex ones, labels such as w3 or 0b11, and what a program prints for a number that is
 * none. */
static bool holds_only_numbers(const char *line, size_t length)
{
    bool has_digit = false;
    for (const char *at = line + strspn(line, SEPARATORS "()"); at < line + length;
         at += strspn(at, SEPARATORS "()")) {
        const size_t size = strcspn(at, SEPARATORS "()\r\n#"), sign = strspn(at, "+-"),
                     prefix = strspn(at, "wW");
        if (strncasecmp(at + sign, "nan", 3) != 0 &&
            (size != sign + 3 || strncasecmp(at + sign, "inf", 3) != 0) &&
            (size == 0 || prefix + strspn(at + prefix, DIGITS "+-.eEijIJb*") < size))
            return false;
        for (; size > 0 && !strchr(SEPARATORS "()\r\n#", *at); at++)
            has_digit |= isdigit((unsigned char)*at) != 0;
    }
    return has_digit &&
           !(line[length - 1] == '*' && line[length - 2] == ' '); /* MATLAB's common factor */
}

static bool is_keyed(const char *line, size_t length, char key)
{
    const char *at = line + strspn(line, SEPARATORS);
    if (!key || tolower((unsigned char)*at) != key)
        return false;
    at += 1 + strspn(at + 1, SEPARATORS);
    const size_t digits = strspn(at, DIGITS);
    return digits > 0 && at + digits + strspn(at + digits, SEPARATORS) >= line + length;
}

static void split_header(const char *line, bl_header *header)
{
    const char *const inner = line + strspn(line, SEPARATORS);
    size_t end = strlen(inner);
    while (end > 0 && strchr(SEPARATORS, inner[end - 1]))
        end--;
    header->is_delimited = strcspn(inner, ",;\t|") < end;
    for (const char *at = inner; *at;) {
        const size_t size = strcspn(at, header->is_delimited ? ",;\t|" : BLANKS);
        char cell[sizeof header->cells[0]] = "";
        size_t used = 0;
        for (size_t n = 0; n < size && used + 2 < sizeof cell; n++) {
            if (!isalnum((unsigned char)at[n]))
                continue;
            if (used && !isalnum((unsigned char)at[n - 1]))
                cell[used++] = '_';
            cell[used++] = (char)tolower((unsigned char)at[n]);
        }
        if (used && header->count < BL_MAX_HEADER_CELLS)
            memcpy(header->cells[header->count], cell, sizeof cell);
        header->count += used > 0;
        at += size + (at[size] != '\0');
    }
}

void bl_text_read_header(bl_text *text, char key, bl_header *header)
{
    *header = (bl_header){0};
    while (*text->rest) {
        const size_t length = content_length(text->rest);
        if (holds_only_numbers(text->rest, length) || (length && is_keyed(text->rest, length, key)))
            return;
        bl_header words = {.line = text->line + 1};
        split_header(take_line(text), &words);
        if (words.count > 0)
            *header = words;
    }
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
