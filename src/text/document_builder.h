/* What the reader of each format fills a document with. */
#ifndef BL_TEXT_DOCUMENT_BUILDER_H
#define BL_TEXT_DOCUMENT_BUILDER_H

#include "text/document.h"

#define BL_MAX_BUILT_ROWS ((size_t)1 << 24)

typedef struct {
    size_t bytes, rows;
} bl_text_size;

/* The rows of all variables go into one text, each variable after the one before it. */
typedef struct {
    bl_document *document;
    bl_arena *arena;
    size_t most_bytes;
    char *text;
    size_t room;
    size_t *lines; /* where each row began in the file */
    bl_text_size size;
    bool is_row_open;
    bl_text_size *starts; /* of each variable */
} bl_builder;

/* Adds to the open row, or opens one that began on `line`. */
bl_status bl_builder_add(bl_builder *builder, const char *piece, size_t length, size_t line,
                         bl_error *error);

/* Does nothing if no row is open. */
bl_status bl_builder_end_row(bl_builder *builder, bl_error *error);

/* The rows from `start` on, up to the next variable's start, are this one's. Its name is copied;
 * one of no length becomes its place. */
bl_status bl_builder_add_variable(bl_builder *builder, bl_variable variable, size_t name_length,
                                  bl_text_size start, bl_error *error);

bl_status bl_builder_add_scalar(bl_builder *builder, const char *name, size_t name_length,
                                double value, bl_error *error);

/* Gives each variable its text. */
bl_status bl_builder_finish(bl_builder *builder, bl_error *error);

/* An array in memory, whose items are in this machine's byte order. */
typedef struct {
    size_t rows, columns;
    bool is_by_columns;
    char kind;           /* 'f' for floating point, 'i' for signed and 'u' for unsigned */
    size_t item_size;    /* 1, 2, 4 or 8 bytes; a float has 4 or 8 */
    size_t step;         /* bytes from one item to the next */
    const void *re, *im; /* `im` is NULL for a real array */
} bl_array;

/* The real part of item number `index` in memory. */
double bl_array_item(const bl_array *array, size_t index);

bl_status bl_builder_add_array(bl_builder *builder, const char *name, const bl_array *array,
                               bl_error *error);

/* The formats. */
bl_status bl_read_npy(bl_builder *builder, char *bytes, size_t size, bl_error *error);
bl_status bl_read_mat(bl_builder *builder, const char *bytes, size_t size, bl_error *error);
bl_status bl_read_octave_text(bl_builder *builder, const char *content, bl_error *error);

/* Leaves the document without variables if `content` is a plain table. */
bl_status bl_read_literals(bl_builder *builder, const char *content, bl_error *error);

#endif
