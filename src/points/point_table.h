/* The rows of a constellation file, whatever its columns. */
#ifndef BL_POINTS_POINT_TABLE_H
#define BL_POINTS_POINT_TABLE_H

#include "text/document.h"

typedef struct {
    double label; /* its digits as a decimal number; NAN if the file has no labels */
    double i, q;
    size_t line; /* of the label */
} bl_point_row;

typedef struct {
    bl_point_row *rows;
    size_t count;
    const char *label_file;
    size_t title_line; /* one that was passed over, or 0 */
    bool is_guessed;   /* nothing named the columns */
    bool is_complex;
    bool is_numbered; /* the labels count the rows, and may be only an index */
} bl_point_table;

/* With `is_axis`, each row holds one level, which becomes i. `names` is a list such as "label,i,q"
 * that takes the place of the header, or NULL. */
bl_status bl_point_table_read(bl_variable *variable, bool is_axis, const char *names,
                              bl_arena *arena, bl_point_table *table, bl_error *error);

/* Gives each point its label, from a list of them or from a row of bits for each. */
bl_status bl_point_table_add_labels(bl_point_table *table, bl_variable *labels, bl_arena *arena,
                                    bl_error *error);

/* What a label's digits are in binary; SIZE_MAX unless they are all 0 or 1. */
size_t bl_label_as_binary(double digits);

#endif
