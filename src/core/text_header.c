/* Titles and headers: the words above a table. */
#include "core/text_lines.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define AROUND_WORDS SEPARATORS "()"

typedef struct {
    size_t numbers, others;
} census;

/* Numbers include complex ones, labels such as w3 or 0b11, and what a program prints for a number
 * that is none. */
static census count_words(const char *at, size_t length)
{
    census found = {0};
    for (const char *const end = at + length; (at += strspn(at, AROUND_WORDS)) < end;) {
        const size_t size = BL_MIN(strcspn(at, AROUND_WORDS "\r\n"), (size_t)(end - at)),
                     sign = strspn(at, "+-"), prefix = strspn(at, "wW");
        const bool is_none = size == sign + 3 && (strncasecmp(at + sign, "nan", 3) == 0 ||
                                                  strncasecmp(at + sign, "inf", 3) == 0);
        const bool could_be = prefix + strspn(at + prefix, DIGITS "+-.eEijIJb*") >= size;
        found.numbers += is_none || (could_be && strcspn(at, DIGITS "\r\n") < size);
        found.others +=
            !is_none &&
            (!could_be || (size == 1 && *at == '*')); /* which ends MATLAB's common factor */
        at += size;
    }
    return found;
}

/* A row of a table may have a bad cell, or a remark. */
static bool is_data(const char *line, size_t length)
{
    const census found = count_words(line, length);
    return found.others == 0 || found.numbers > 2 * found.others
               ? found.numbers > 0
               : found.numbers >= 2 && strcspn(line, ",;\t\r\n") < length &&
                     count_words(line, strcspn(line, ",;\t\r\n")).others + 1 < found.numbers;
}

/* pandas heads unnamed columns ",0,1", above rows that start with their index. */
static bool numbers_columns(const char *line, size_t length)
{
    return length % 2 == 0 && strncmp(line, ",0,1,2", length) == 0 &&
           strncmp(line + length + strspn(line + length, "\r\n"), "0,", 2) == 0;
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

/* Where cell number `column` of a line starts; its length goes in *length. */
static char *find_cell(char *line, char delimiter, size_t column, size_t *length)
{
    const char *const end = line + bl_line_length(line);
    for (bool is_quoted = false;; column--, line += *length + 1) {
        for (*length = 0; line + *length < end && (is_quoted || line[*length] != delimiter);
             ++*length)
            is_quoted ^= line[*length] == '"';
        if (column == 0 || line + *length == end) {
            *length = column == 0 ? *length : 0;
            return line;
        }
    }
}

static char *next_line(char *line)
{
    line += strcspn(line, "\r\n");
    return line + strspn(line, "\r\n");
}

/* Blanks each named column in which words stand and never a number alone. Is there any? */
static bool drop_remarks(char *names, char *rows)
{
    const char delimiter = (char)(strchr(names, ';') ? ';' : strchr(names, '\t') ? '\t' : ',');
    bool has_dropped = false;
    for (size_t column = 1, length; column < BL_MAX_HEADER_CELLS; column++) {
        census cells = {0};
        char *const name = find_cell(names, delimiter, column, &length);
        const size_t name_length = length;
        for (char *line = rows; *line && name_length && !cells.numbers; line = next_line(line)) {
            const char *const cell = find_cell(line, delimiter, column, &length);
            const census found = count_words(cell, length);
            cells.numbers += found.numbers > 0 && found.others == 0;
            cells.others += found.others;
        }
        if (cells.numbers > 0 || cells.others == 0)
            continue;
        memset(name, ' ', name_length);
        for (char *line = rows; *line; line = next_line(line)) {
            char *const cell = find_cell(line, delimiter, column, &length);
            memset(cell, ' ', length);
        }
        has_dropped = true;
    }
    return has_dropped;
}

static void read_comment(const bl_text *text, bl_header *header)
{
    char words[200];
    const char *const start = text->rest + strspn(text->rest, " \t#%");
    snprintf(words, sizeof words, "%.*s", (int)BL_MIN(strcspn(start, "\r\n"), sizeof words - 1),
             start);
    if (!*words)
        return;
    *header = (bl_header){.line = text->line + 1, .is_comment = true};
    split_header(words, header);
}

void bl_text_read_header(bl_text *text, char key, bl_header *header)
{
    char *names = NULL;
    *header = (bl_header){0};
    while (*text->rest) {
        const size_t length = bl_line_length(text->rest);
        const bool is_numbering = numbers_columns(text->rest, length);
        if ((is_data(text->rest, length) && !is_numbering) ||
            (length && is_keyed(text->rest, length, key)))
            break;
        bl_header words = {.line = text->line + 1};
        if (length == 0 && !names)
            read_comment(text, header);
        char *const line = bl_take_line(text);
        split_header(line, &words);
        if (words.count > 0 && !is_numbering) {
            *header = words;
            names = line;
        }
    }
    if (names && header->is_delimited && header->count <= BL_MAX_HEADER_CELLS &&
        drop_remarks(names, text->rest)) {
        *header = (bl_header){.line = header->line};
        split_header(names, header);
        header->is_delimited = true;
    }
}
