/* Tables of numbers whose header names their columns. */
#ifndef BL_CORE_COLUMNS_H
#define BL_CORE_COLUMNS_H

#include "core/text.h"

typedef struct {
    const char *name;
    double largest; /* magnitude */
    double *values; /* by row; NULL if the table lacks the column */
} bl_number_column;

typedef struct {
    size_t rows;
    size_t *lines; /* of each row, for messages */
} bl_table_shape;

/* The columns may come in any order and any letter case, but all must be among `columns`, which are
 * fewer than BL_MAX_HEADER_CELLS. */
bl_status bl_read_columns(bl_text *text, bl_number_column *columns, size_t count, size_t most_rows,
                          bl_arena *arena, bl_table_shape *shape, bl_error *error);

#endif
