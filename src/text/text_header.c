/* Titles and headers: the words above a table. */
#include "text/text_lines.h"
#include "text/vocabulary.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define AROUND_WORDS SEPARATORS "()"
#define DELIMITERS ",;\t|"

enum { MOST_TITLES = 10000 };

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
                     prefix = bl_starts_with(at, "0b") ? 2 : strspn(at, "wW");
        const bool is_none = size == sign + 3 && (strncasecmp(at + sign, "nan", 3) == 0 ||
                                                  strncasecmp(at + sign, "inf", 3) == 0);
        const bool could_be =
            bl_starts_with(at, "0x") || prefix + strspn(at + prefix, DIGITS "+-.eEijIJ*") >= size;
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
    const bool is_in_brackets = strcspn(line, "([\r\n") < first &&
                                strcspn(line, ")]\r\n") > first; /* "(7,4) Hamming code" */
    return found.numbers >= 2 && first < length && !is_in_brackets &&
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
    return length > 0 && bl_starts_with(line + length + strspn(line + length, "\r\n"), "0,");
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

/* As in PathDelay and gaindB, but not in dBm or MHz. */
static bool starts_inner_word(const char *words, size_t n)
{
    return bl_starts_with(words + n, "dB") ||
           (n >= 2 && islower((unsigned char)words[n - 2]) &&
            islower((unsigned char)words[n - 1]) && isupper((unsigned char)words[n]) &&
            islower((unsigned char)words[n + 1]));
}

/* As in -Q and "Power (-dB)", but not in In-phase. */
static bool is_minus(const char *words, size_t n)
{
    return words[n] == '-' && (n == 0 || strchr(" \"([", words[n - 1])) &&
           isalpha(
               (unsigned char)words[n + 1 + (n > 0 && words[n - 1] != ' ' && words[n + 1] == ' ')]);
}

/* Digits join the word before them, so that "bit 0" is bit0. */
static void make_cell(const char *words, size_t length, char *cell, size_t room)
{
    size_t used = 0;
    bool is_parted = false;
    for (size_t n = 0, size; n < length; n += size) {
        const char own[] = {words[n], '\0'}, *const spelling = spelling_of(words + n, &size);
        const char *const letters = spelling ? spelling : is_minus(words, n) ? " minus " : own;
        is_parted |= starts_inner_word(words, n);
        for (const char *letter = letters; *letter; letter++) {
            const unsigned char code = (unsigned char)*letter;
            if (code < 0x80 && !isalnum(code)) {
                is_parted = true;
            } else if (used + 2 < room) {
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
        make_cell(next, size, word, sizeof word);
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
    header->is_delimited = strcspn(inner, DELIMITERS) < end;
    header->count = 0;
    for (const char *at = inner; *at;) {
        const size_t size =
            header->is_delimited ? strcspn(at, DELIMITERS) : length_with_qualifiers(at);
        char cell[BL_HEADER_CELL_SIZE] = "";
        make_cell(at, size, cell, sizeof cell);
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

/* False if a number stands alone in the column, or no word does. */
static bool holds_remarks(char *rows, char delimiter, size_t column, bl_remark *remark)
{
    const bool holds_labels = bl_is_among(remark->name, "label labels bits symbol");
    size_t length, numbers = 0, words = 0;
    const char *const first = find_cell(rows, delimiter, column, &length), *last = first;
    for (char *line = rows; *line && (!numbers || holds_labels); line = next_line(line)) {
        char *const cell = find_cell(line, delimiter, column, &length);
        char *const start = cell + (length ? strspn(cell, " \"") : strcspn(cell, "\r\n"));
        if (holds_labels && isalpha((unsigned char)*start) && isdigit((unsigned char)start[1]))
            *start = ' '; /* S3 is the label 3 */
        const census found = count_words(cell, length);
        numbers += found.numbers > 0 && found.others == 0;
        words += found.others;
        remark->has_quantities |= isdigit((unsigned char)start[strspn(start, "+-.")]) != 0;
        if (length == 0)
            remark->repeats |= bl_line_length(line) > 1;
        else if (cell != first)
            remark->repeats |=
                !strncmp(cell, first, length + 1) || !strncmp(cell, last, length + 1);
        last = cell;
    }
    return numbers == 0 && words > 0;
}

static void drop_remarks(char *names, char *rows, bl_header *header)
{
    const char delimiter = (char)(strchr(names, ';') ? ';' : strchr(names, '\t') ? '\t' : ',');
    for (size_t column = 0, kept = 0, length; column < BL_MAX_HEADER_CELLS && kept < header->count;
         column++) {
        bl_remark remark = {0};
        const char *const name = find_cell(names, delimiter, column, &length);
        make_cell(name, length, remark.name, sizeof remark.name);
        if (!*remark.name || !holds_remarks(rows, delimiter, column, &remark)) {
            kept += *remark.name != '\0';
            continue;
        }
        header->remarks[header->remark_count++] = remark;
        memmove(header->cells + kept, header->cells + kept + 1,
                (--header->count - kept) * sizeof *header->cells);
        for (char *line = rows; *line; line = next_line(line)) {
            char *const cell = find_cell(line, delimiter, column, &length);
            memset(cell, ' ', length);
        }
    }
}

static bl_status add_title(const bl_text *text, bl_title title, bl_header *header, bl_error *error)
{
    /* Rows that are commented out say nothing, and may be many. */
    if (!title.words ||
        !title.words[strspn(title.words, title.is_comment ? AROUND_WORDS DIGITS "+-.eE" : "")])
        return BL_OK;
    if (header->title_count == MOST_TITLES)
        return BL_REFUSE_AT(text, error, "more than %d lines of words", MOST_TITLES);
    BL_GROW(header->titles, header->title_count, text->arena, error);
    header->titles[header->title_count++] = title;
    return BL_OK;
}

static bool has_data(char *lines)
{
    while (*lines && !bl_line_is_data(lines, bl_line_length(lines)))
        lines = next_line(lines);
    return *lines;
}

static bool starts_with_empty_cell(const char *line)
{
    const char first = line[strspn(line, " \"")];
    return first == ',' || first == ';' || first == '\t';
}

void bl_header_take(const bl_title *title, bl_header *header)
{
    bl_header_split(title->words, header);
    header->line = title->line;
    header->is_comment = title->is_comment;
}

bl_status bl_text_read_header(bl_text *text, char key, bl_header *header, bl_error *error)
{
    /* Otherwise every row has a word, as S0,1,1 does. */
    const bool has_plain_rows = has_data(text->rest);
    char *names = NULL;
    bl_header words = *header = (bl_header){0};
    if (text->source_lines)
        BL_TRY(add_title(text, (bl_title){text->title, *text->source_lines, true}, header, error));
    while (*text->rest) {
        const size_t length = bl_line_length(text->rest), whole = strcspn(text->rest, "\r\n");
        const bool is_numbering = numbers_columns(text->rest, length);
        const census found = count_words(text->rest, length);
        const bool is_row = has_plain_rows ? bl_line_is_data(text->rest, length)
                                           : names && found.numbers > found.others;
        if ((is_row && !is_numbering) || (length && is_keyed(text->rest, length, key)))
            break;
        char *const line = bl_take_line(text), *const after = line + length + (length < whole);
        line[whole] = '\0';
        const bl_title own = {line, text->line, false},
                       comment = {after + strspn(after, " \t#%/"), text->line, true};
        bl_header_split(line, &words);
        header->has_index |= is_numbering;
        if (words.count > 0 && !is_numbering) {
            BL_TRY(add_title(text, own, header, error));
            bl_header_take(&own, header);
            names = line;
        }
        BL_TRY(add_title(text, comment, header, error));
        if (!names && *comment.words)
            bl_header_take(&comment, header);
    }
    header->rows_are_delimited = strcspn(text->rest, DELIMITERS) < bl_line_length(text->rest);
    if (!names || !header->rows_are_delimited)
        return BL_OK;
    header->has_index |= starts_with_empty_cell(names) &&
                         (*names != '\t' || header->is_delimited) &&
                         !starts_with_empty_cell(text->rest);
    if (header->is_delimited && header->count <= BL_MAX_HEADER_CELLS)
        drop_remarks(names, text->rest, header);
    return BL_OK;
}

bool bl_header_names_index(const bl_header *header)
{
    const char *const term =
        "index idx row check check_node layer group block_row no nr number unnamed#";
    return header->count > 1 && !*bl_meaning_of(header->cells[0], &term, 1).unknown;
}

bool bl_header_is_series(const bl_header *header)
{
    const char *const second = header->cells[1], *const third = header->cells[2];
    const size_t stem = strcspn(second, DIGITS);
    if (header->count < 3 || stem == 0)
        return false;
    return second[stem] ? !strncmp(second, third, stem) && isdigit((unsigned char)third[stem])
                        : stem == 1 && *third == *second + 1 && !third[1];
}

bl_status bl_text_read_matrix_header(bl_text *text, char key, bl_header *header, bl_error *error)
{
    BL_TRY(bl_text_read_header(text, key, header, error));
    const bool is_header =
        (header->is_delimited && !header->is_comment) || bl_header_is_series(header);
    text->drops_index = header->has_index || (is_header && bl_header_names_index(header));
    return BL_OK;
}

bool bl_title_may_be_row(const bl_title *title, size_t width)
{
    static const char between[] = BLANKS ",;=|\"'()[]{}";
    const char *at = title->words + strcspn(title->words, DIGITS "=:"), *word = NULL;
    at = *at == '=' || *at == ':' ? at + 1 : title->words;
    const bool starts_as_row = isdigit((unsigned char)at[strspn(at, BLANKS "-")]);
    size_t fields = 0, numbers = 0, run = 0, longest = 0;
    bool has_one_word = true;
    for (at += strspn(at, between); *at; at += strspn(at, between), fields++) {
        const size_t size = strcspn(at, between);
        const bool is_number = size == (*at == '-') + strspn(at + (*at == '-'), DIGITS ".");
        const bool is_packed = size == width && strspn(at, "01") == size;
        numbers += is_number;
        run = is_packed ? width : is_number ? run + 1 : 0;
        longest = BL_MAX(longest, run);
        has_one_word &= is_number || !word || strncmp(at, word, size) == 0;
        word = is_number ? word : at;
        at += size;
    }
    const bool is_mostly_row =
        starts_as_row && numbers > 1 && (longest > 1 || 2 * numbers > fields);
    if (width == 0)
        return longest > 2 || is_mostly_row;
    return longest >= width || (fields == width && numbers > 0 && (is_mostly_row || has_one_word));
}

/* Adds to `found` the words of a title's cell that are in the list. *place counts all words. */
static void find_words(const char *cell, const char *list, size_t *place, bl_mention *found)
{
    for (const char *at = cell; *at; at += *at == '_') {
        char word[BL_HEADER_CELL_SIZE];
        const bool follows_number = at > cell && isdigit((unsigned char)at[-2]);
        at += bl_take_word(at, &list, 1, word);
        if (isalpha((unsigned char)word[strlen(word) - 1])) /* "polar 16APSK" states no number */
            word[strcspn(word, DIGITS)] = '\0';
        ++*place;
        if (!bl_is_among(word, list) || (follows_number && bl_is_qualifier(word)))
            continue;
        if (!found->first) {
            found->first = *place;
            memcpy(found->word, word, sizeof word);
        }
        found->last = *place;
    }
}

bl_mention bl_header_mention(const bl_header *header, const char *words, const char *unless)
{
    bl_mention found = {0};
    for (size_t t = 0, place = 0; t < header->title_count; t++) {
        const bl_title *const title = &header->titles[t];
        char cell[512];
        bl_mention excuse = {0};
        make_cell(title->words, strlen(title->words), cell, sizeof cell);
        find_words(cell, unless, &place, &excuse);
        if (!found.first)
            found.line = title->line;
        if (!excuse.first)
            find_words(cell, words, &place, &found);
    }
    return found;
}
