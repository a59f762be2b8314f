/* The one layer through which text is read, from users' files and from the built-in tables. */
#ifndef BL_CORE_TEXT_H
#define BL_CORE_TEXT_H

#include "core/arena.h"

#include <stdbool.h>

#define BL_ROW_MAX_FIELDS 64

typedef struct {
    const char *name; /* for messages */
    char *rest;       /* what has not been read yet, without a byte-order mark */
    size_t line;      /* number of the line last read, from 1 */
} bl_text;

/* One line, split at commas and at runs of blanks, without quotes around a field.
 * `count` may exceed what `fields` holds. */
typedef struct {
    const char *fields[BL_ROW_MAX_FIELDS];
    size_t count;
} bl_row;

bl_status bl_text_from_file(const char *path, size_t most_bytes, bl_arena *arena, bl_text *text,
                            bl_error *error);

/* A file of data/ that the build compiled in, such as "ldpc/dvbs2-short-1_2.txt". */
bl_status bl_text_from_data(const char *path, bl_arena *arena, bl_text *text, bl_error *error);

/* Reads the next line that is neither empty nor a # comment. False at the end. */
bool bl_text_next_row(bl_text *text, bl_row *row);

/* BL_REFUSE with "file:line: " in front. */
#define BL_REFUSE_AT(text, error, ...) \
    (bl_error_set(error, __VA_ARGS__), \
     bl_error_prefix(error, "%s:%zu", (text)->name, (text)->line), BL_BAD_INPUT)

/* True if all of `field` is one finite decimal number. */
bool bl_parse_real(const char *field, double *value);

/* True if `field` is a whole number from 0 to `most`. */
bool bl_parse_size(const char *field, size_t most, size_t *value);

#endif
