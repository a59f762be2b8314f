/* Titles and headers: the words above a table. */
#include "text/text_lines.h"
#include "text/vocabulary.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define AROUND_WORDS SEPARATORS "()"

typedef struct {
    size_t numbers, others;
} census;

/* Numbers include complex ones, labels such as w3, 0b11 or 0xf, and what a program prints for a
 * number that is none. */
static census count_words(const char *at, size_t length)
{
    census found = {0};
    for (const char *const end = at + length; at < end;) {
        if (strchr(AROUND_WORDS, *at)) {
            at++;
            continue;
        }
        const size_t size = BL_MIN(strcspn(at, AROUND_WORDS "\r\n"), (size_t)(end - at)),
                     sign = strspn(at, "+-"),
                     prefix = strncmp(at, "0b", 2) == 0 ? 2 : strspn(at, "wW");
        const bool is_none = size == sign + 3 && (strncasecmp(at + sign, "nan", 3) == 0 ||
                                                  strncasecmp(at + sign, "inf", 3) == 0);
        const bool could_be =
            strncmp(at, "0x", 2) == 0 || prefix + strspn(at + prefix, DIGITS "+-.eEijIJ*") >= size;
        found.numbers += is_none || (could_be && strcspn(at, DIGITS "\r\n") < size);
        found.others +=
            !is_none &&
            (!could_be || (size == 1 && *at == '*')); /* which ends MATLAB's common factor */
        at += size;
    }
    return found;
}

/* Is a cell, between commas, semicolons or tabs, made of numbers alone? "Bit 0" is not. */
static bool has_cell_of_numbers(const char *line, size_t length)
{
    for (size_t at = 0, size; at < length; at += size + 1) {
        size = BL_MIN(strcspn(line + at, ",;\t\r\n"), length - at);
        const census found = count_words(line + at, size);
        if (found.numbers > 0 && found.others == 0)
            return true;
    }
    return false;
}

/* A row of a table may have a bad cell, or a remark. */
bool bl_line_is_data(const char *line, size_t length)
{
    const census found = count_words(line, length);
    if (found.others == 0 || found.numbers > 2 * found.others)
        return found.numbers > 0;
    const size_t first = strcspn(line, ",;\t\r\n");
    return found.numbers >= 2 && first < length &&
           count_words(line, first).others + 1 < found.numbers && has_cell_of_numbers(line, length);
}

/* pandas heads unnamed columns ",0,1", above rows that start with their index. */
static bool numbers_columns(const char *line, size_t length)
{
    size_t used = 0;
    for (size_t column = 0; used < length; column++) {
        char cell[24];
        const size_t size = (size_t)snprintf(cell, sizeof cell, ",%zu", column);
        if (strncmp(line + used, cell, size) != 0)
            return false;
        used += size;
    }
    return length > 0 && strncmp(line + length + strspn(line + length, "\r\n"), "0,", 2) == 0;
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

/* The letters that stand for the sign at `at`, whose bytes go in *size; or NULL. */
static const char *spelling_of(const char *at, size_t *size)
{
    static const char *const signs[][2] = {
        {"\u00b5", "u"},       {"\u03bc", "u"},     {"\u00b0", " deg "}, {"\u00ba", " deg "},
        {"%", " percent "},    {"\u03c4", " tau "}, {"\u03c1", " rho "}, {"\u03c6", " phi "},
        {"\u03b8", " theta "}, {"\u03c0", " pi "},  {"\u2013", " "},     {"\u2014", " "},
        {"\u2010", " "},       {"\u2011", " "},     {"\uff08", " "},     {"\uff09", " "}};
    for (size_t s = 0; s < BL_COUNT(signs); s++) {
        *size = strlen(signs[s][0]);
        if (strncmp(at, signs[s][0], *size) == 0)
            return signs[s][1];
    }
    *size = 1;
    return NULL;
}

/* As in PathDelay, but not in dBm or MHz. */
static bool starts_inner_word(const char *words, size_t n)
{
    return n >= 2 && islower((unsigned char)words[n - 2]) && islower((unsigned char)words[n - 1]) &&
           isupper((unsigned char)words[n]) && islower((unsigned char)words[n + 1]);
}

/* Digits join the word before them, so that "bit 0" is bit0. */
static void make_cell(const char *words, size_t length, char cell[BL_HEADER_CELL_SIZE])
{
    size_t used = 0;
    bool is_parted = false;
    for (size_t n = 0, size; n < length; n += size) {
        const char own[] = {words[n], '\0'}, *const spelling = spelling_of(words + n, &size);
        is_parted |= starts_inner_word(words, n);
        for (const char *letter = spelling ? spelling : own; *letter; letter++) {
            const unsigned char code = (unsigned char)*letter;
            if (code < 0x80 && !isalnum(code)) {
                is_parted = true;
            } else if (used + 2 < BL_HEADER_CELL_SIZE) {
                if (is_parted && used > 0 && !isdigit(code))
                    cell[used++] = '_';
                cell[used++] = (char)(code < 0x80 ? tolower(code) : code);
                is_parted = false;
            }
        }
    }
    cell[used] = '\0';
}

/* Where only blanks part the cells, a unit or a word such as "part" goes with the name before it.
 */
static size_t length_with_qualifiers(const char *at)
{
    size_t length = strcspn(at, BLANKS);
    while (length > 0) {
        const char *const next = at + length + strspn(at + length, BLANKS);
        const bool is_bracketed = *next == '(' || *next == '[';
        size_t size = is_bracketed ? strcspn(next, ")]") : 0;
        size += strcspn(next + size, BLANKS);
        char word[BL_HEADER_CELL_SIZE];
        make_cell(next, size, word);
        if (size == 0 || !(is_bracketed || bl_is_qualifier(word)))
            break;
        length = (size_t)(next - at) + size;
    }
    return length;
}

void bl_header_split(const char *line, bl_header *header)
{
    const char *const inner = line + strspn(line, SEPARATORS);
    size_t end = strlen(inner);
    while (end > 0 && strchr(SEPARATORS, inner[end - 1]))
        end--;
    header->is_delimited = strcspn(inner, ",;\t|") < end;
    header->count = 0;
    for (const char *at = inner; *at;) {
        const size_t size =
            header->is_delimited ? strcspn(at, ",;\t|") : length_with_qualifiers(at);
        char cell[BL_HEADER_CELL_SIZE] = "";
        make_cell(at, size, cell);
        if (*cell && header->count < BL_MAX_HEADER_CELLS)
            memcpy(header->cells[header->count], cell, sizeof cell);
        header->count += *cell != '\0';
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

/* Blanks each named column in which words stand and never a number alone. */
static void drop_remarks(char *names, char *rows, bl_header *header)
{
    const char delimiter = (char)(strchr(names, ';') ? ';' : strchr(names, '\t') ? '\t' : ',');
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
        make_cell(name, name_length, header->remarks[header->remark_count++]);
        memset(name, ' ', name_length);
        for (char *line = rows; *line; line = next_line(line)) {
            char *const cell = find_cell(line, delimiter, column, &length);
            memset(cell, ' ', length);
        }
    }
}

static void read_comment(const bl_text *text, bl_header *header)
{
    char words[200];
    const char *const start = text->rest + strspn(text->rest, " \t#%/");
    snprintf(words, sizeof words, "%.*s", (int)BL_MIN(strcspn(start, "\r\n"), sizeof words - 1),
             start);
    if (!*words)
        return;
    header->line = text->source_lines ? *text->source_lines : text->line + 1;
    header->is_comment = true;
    bl_header_split(words, header);
}

static bool starts_with_empty_cell(const char *line)
{
    const char first = line[strspn(line, " \"")];
    return first == ',' || first == ';' || first == '\t';
}

void bl_text_read_header(bl_text *text, char key, bl_header *header)
{
    char *names = NULL;
    bl_header words = {0};
    *header = words;
    while (*text->rest) {
        const size_t length = bl_line_length(text->rest);
        const bool is_numbering = numbers_columns(text->rest, length);
        if ((bl_line_is_data(text->rest, length) && !is_numbering) ||
            (length && is_keyed(text->rest, length, key)))
            break;
        if (length == 0 && !names)
            read_comment(text, header);
        char *const line = bl_take_line(text);
        bl_header_split(line, &words);
        if (is_numbering) {
            header->has_index = true;
        } else if (words.count > 0) {
            *header = words;
            header->line = text->line;
            names = line;
        }
    }
    header->rows_are_delimited = strcspn(text->rest, ",;\t|") < bl_line_length(text->rest);
    if (!names)
        return;
    header->has_index |= starts_with_empty_cell(names) && header->rows_are_delimited &&
                         (*names != '\t' || header->is_delimited) &&
                         !starts_with_empty_cell(text->rest);
    if (header->is_delimited && header->count <= BL_MAX_HEADER_CELLS) {
        drop_remarks(names, text->rest, header);
        if (header->remark_count > 0)
            bl_header_split(names, header);
        header->is_delimited = true;
    }
}

void bl_text_read_matrix_header(bl_text *text, char key, bl_header *header)
{
    bl_text_read_header(text, key, header);
    const bool names_index = header->is_delimited && !header->is_comment &&
                             bl_is_among(header->cells[0], "index idx row check unnamed#");
    text->drops_index = header->has_index || names_index;
}
