/* Lists in brackets, as MATLAB, Python, JSON and C write them: their tokens and their rows. */
#ifndef BL_TEXT_LITERAL_H
#define BL_TEXT_LITERAL_H

#include "text/document_builder.h"

#define BL_MAX_BRACKET_DEPTH 8

typedef struct {
    char closer;
    bool is_silent; /* it only wraps its content, as that of np.array() does */
    size_t line;
} bl_bracket;

typedef struct {
    const char *name, *at; /* the file's name, and the place in its content */
    size_t line;
    bl_bracket open[BL_MAX_BRACKET_DEPTH];
    size_t depth;
    size_t lists;       /* the open brackets that are not silent */
    bool is_line_blank; /* so far */
} bl_scanner;

typedef enum {
    BL_TOKEN_NONE, /* bl_next_token passes over these */
    BL_TOKEN_OPEN,
    BL_TOKEN_CLOSE,
    BL_TOKEN_END, /* the outermost bracket, a silent one, has closed */
    BL_TOKEN_SEMICOLON,
    BL_TOKEN_LINE_END,
    BL_TOKEN_COMMENT,
    BL_TOKEN_KEY, /* without its colon */
    BL_TOKEN_ENTRY
} bl_token_kind;

typedef struct {
    bl_token_kind kind;
    const char *text; /* without quotes */
    size_t length, line;
    bool is_quoted, follows_comma, follows_blank;
} bl_token;

/* Refuses brackets that do not match, and a file that ends inside one. */
bl_status bl_next_token(bl_scanner *scanner, bl_token *token, bl_error *error);

/* The length of the comment that starts at `at`, or 0. */
size_t bl_comment_length(const char *at);

/* The length of a word such as np.array or complex, if `at` has one and a bracket after it. */
size_t bl_constructor_length(const char *at);

/* Moves on to `to`, counting lines. */
void bl_scanner_move(bl_scanner *scanner, const char *to);

typedef struct {
    size_t rows, widest; /* the most entries in a row */
    bool is_flat;        /* it has no inner lists, keys or semicolons */
    bool is_wrapped;     /* a comma carries it over a line end */
    bool is_complex;
} bl_list_outline;

/* Reads the list that starts at the scanner into rows. Its inner lists are its rows; without them,
 * semicolons and line ends part the rows. If `width` is not 0, a flat list has rows of so many. */
bl_status bl_read_list(bl_scanner *scanner, size_t width, bl_builder *builder,
                       bl_list_outline *outline, bl_error *error);

/* Adds a comment, which may be a header, as a row of its own. */
bl_status bl_builder_add_comment(bl_builder *builder, const char *comment, size_t length,
                                 size_t line, bl_error *error);

#endif
