/* The one layer through which tables are read, from users' files and from the built-in ones. */
#ifndef BL_TEXT_TEXT_H
#define BL_TEXT_TEXT_H

#include "core/names.h"

#include <stdbool.h>
#include <stdint.h>

#define BL_MAX_LINE_BYTES ((size_t)16 << 20)
#define BL_MAX_HEADER_CELLS 32
#define BL_HEADER_CELL_SIZE 64

typedef struct {
    const char *name;  /* for messages */
    const char *title; /* the name of its array and any comment after that; or NULL */
    bl_arena *arena;
    char *rest;    /* what has not been read yet */
    size_t line;   /* number of the line last read, from 1 */
    char **fields; /* room for those of any line */
    bool *starts_cell;
    /* If the lines of `rest` are not the file's own: where in the file each one began. */
    const size_t *source_lines;
    char *rest_of_line; /* rows that semicolons have parted from the last one, or NULL */
    size_t rows_read;
    bool drops_index;    /* a first field that counts the rows is left out */
    size_t counted_rows; /* those whose first field has done so, from `first_index` */
    size_t first_index;
    /* The last lines on which a comma, and a point, might have parted thousands; or 0. */
    size_t grouping_comma, grouping_point;
    bool has_decimal_comma; /* one that cannot have done so */
} bl_text;

/* One line, split at commas, semicolons and blanks, without quotes, empty fields, or brackets that
 * close on the line. Decimal commas have become points. The list lasts until the next row is read,
 * and the fields as long as the text. */
typedef struct {
    const char *const *fields;
    const bool *starts_cell; /* by field: more than blanks part it from the one before */
    size_t count;
    uint64_t gaps;       /* equal for rows whose empty cells lie before the same fields */
    bool starts_empty;   /* its first cell is empty */
    bool has_key;        /* a colon follows the first field */
    bool has_inner_rows; /* its semicolons part groups of numbers, not single ones */
} bl_row;

/* A line of words above the numbers, a comment there, or the name of their array. */
typedef struct {
    const char *words;
    size_t line;
    bool is_comment;
} bl_title;

/* A column that held words, and has been left out of the header and the rows. */
typedef struct {
    char name[BL_HEADER_CELL_SIZE];
    bool has_quantities; /* such as 40% or 1/4 */
    bool repeats;        /* a cell is empty or recurs, so it cannot tell the rows apart */
} bl_remark;

/* The last line of words above the numbers, or else the last comment. Its cells are in lower case,
 * with an underscore between words: "Delay (us)" is delay_us. */
typedef struct {
    char cells[BL_MAX_HEADER_CELLS][BL_HEADER_CELL_SIZE];
    size_t count; /* 0 if there is no such line; it may exceed what `cells` holds */
    size_t line;
    bool is_delimited;       /* by more than blanks */
    bool rows_are_delimited; /* the same, of the first line of numbers */
    bool is_comment;         /* numpy writes its header so; it may also be any remark */
    bool has_index;          /* the first column has no name, as pandas and R write their index */
    bl_remark remarks[BL_MAX_HEADER_CELLS];
    size_t remark_count;
    bl_title *titles; /* all of them, the header's included */
    size_t title_count;
} bl_header;

/* Where the titles have some words. */
typedef struct {
    size_t first, last; /* among all their words, from 1; 0 if they have none of these */
    size_t line;        /* of the first */
    char word[BL_HEADER_CELL_SIZE];
} bl_mention;

/* Reads a plain table in place. A user's file, which may be more than that, is a bl_document. */
bl_status bl_text_open(const char *name, char *content, bl_arena *arena, bl_text *text,
                       bl_error *error);

/* A file of data/ that the build compiled in, such as "ldpc/dvbs2-short-1_2.txt". */
bl_status bl_text_from_data(const char *path, bl_arena *arena, bl_text *text, bl_error *error);

/* Passes over the lines of words at the top, up to the first of numbers or the first that begins
 * with `key` and one number. `key` is a letter, or 0. A column of remarks goes, with its name. */
bl_status bl_text_read_header(bl_text *text, char key, bl_header *header, bl_error *error);

/* The same above a matrix, which then comes without any column that only numbers its rows. */
bl_status bl_text_read_matrix_header(bl_text *text, char key, bl_header *header, bl_error *error);

/* Looks for `words` in the titles that have none of `unless`. Both are lists for bl_is_among. A
 * word that states a number, as in "10 dB" or "power = 1", says nothing of the table, and is not
 * found. */
bl_mention bl_header_mention(const bl_header *header, const char *words, const char *unless);

/* Is the first name one such as "Row index" or "layer"? */
bool bl_header_names_index(const bl_header *header);

/* Do the names after the first start as c1, c2 or b, c do? */
bool bl_header_is_series(const bl_header *header);

/* Might the title be a row of `width` whole numbers, or of any width if that is 0, with words
 * beside them or in place of some? */
bool bl_title_may_be_row(const bl_title *title, size_t width);

/* Makes a title the header. */
void bl_header_take(const bl_title *title, bl_header *header);

/* Makes the cells of a header from one line of words. */
void bl_header_split(const char *line, bl_header *header);

/* Reads the next line that has more than a comment, which begins with #, % or //. False at
 * the end. If a text is one line, such as "1 0; 0 1", its semicolons may end rows too. */
bool bl_text_next_row(bl_text *text, bl_row *row);

/* Is one of the characters in a row that has not been read yet? */
bool bl_text_has(const bl_text *text, const char *characters);

/* Refuses the rows read so far if a number such as 1,500 may be a thousand times what was read. */
bl_status bl_text_check_thousands(const bl_text *text, bl_error *error);

/* BL_REFUSE with "file:line: " in front. The second takes both from a text, or a bl_scanner. */
#define BL_REFUSE_ON(file, line, error, ...) \
    (bl_error_set(error, __VA_ARGS__), bl_error_prefix(error, "%s:%zu", file, line), BL_BAD_INPUT)
#define BL_REFUSE_AT(text, error, ...) BL_REFUSE_ON((text)->name, (text)->line, error, __VA_ARGS__)

/* True if all of `field` is one finite decimal number. */
bool bl_parse_real(const char *field, double *value);

/* True if `field` is a whole number from 0 to `most`. "2.000" is not: it may be two thousand. */
bool bl_parse_size(const char *field, size_t most, size_t *value);

#endif
