/* A user's file as the arrays that it holds. It may be a plain table; lists in brackets, as MATLAB,
 * Python, JSON and C write them; or a .mat, .npy or Octave file. Each array becomes a text with one
 * row a line, so that one reader serves for all of these. */
#ifndef BL_TEXT_DOCUMENT_H
#define BL_TEXT_DOCUMENT_H

#include "text/text.h"

#define BL_MAX_VARIABLES ((size_t)1000)

typedef struct {
    const char *name;    /* if it has none, its place in the file, from "1" */
    const char *comment; /* the rest of the line after its list, or NULL */
    bl_text text;
    const char *obstacle; /* why it cannot be read, to follow its name; or NULL */
    bool is_flat;         /* one list, whose lines may only be where it was wrapped */
    bool is_vector;       /* the same, and its language gives its lines no meaning */
    bool is_sparse;       /* its text is in the Matrix Market form */
    bool has_factor;      /* a positive one, as in [1 -1]/sqrt(2), which has been left out */
} bl_variable;

typedef struct {
    const char *name;
    double value;
} bl_scalar;

typedef struct {
    const char *path;
    bl_variable *variables; /* at least one */
    size_t count;
    bl_variable *chosen; /* by FILE:NAME, or NULL */
    bl_scalar *scalars;  /* named numbers beside the arrays */
    size_t scalar_count;
} bl_document;

/* `name` is FILE or FILE:NAME. The content tells the format. */
bl_status bl_document_read(const char *name, size_t most_bytes, bl_arena *arena,
                           bl_document *document, bl_error *error);

/* A built-in table as a document. */
bl_status bl_document_from_data(const char *path, bl_arena *arena, bl_document *document,
                                bl_error *error);

/* What a reader can take beyond plain numbers. */
typedef enum { BL_TAKES_PLAIN, BL_TAKES_FACTOR, BL_TAKES_SPARSE } bl_tolerance;

/* Refuses a variable that cannot be read. */
bl_status bl_variable_check(const bl_variable *variable, bl_tolerance tolerance, bl_error *error);

/* The chosen variable, or the only one. */
bl_status bl_document_one(const bl_document *document, bl_tolerance tolerance, bl_variable **out,
                          bl_error *error);

/* Refuses with the names of the variables, and how to choose one. */
bl_status bl_document_ask(const bl_document *document, bl_error *error);

/* A table whose columns are the document's vectors, but for `left_out`, under their names. */
bl_status bl_document_join(const bl_document *document, const bl_variable *left_out,
                           bl_arena *arena, bl_text *table, bl_error *error);

/* The scalar that has one of these names, in any letter case; or NULL. */
const bl_scalar *bl_document_scalar(const bl_document *document, const char *names);

#endif
