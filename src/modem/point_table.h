/* The rows of a constellation file, whatever its columns. */
#ifndef BL_MODEM_POINT_TABLE_H
#define BL_MODEM_POINT_TABLE_H

#include "core/text.h"

typedef struct {
    double label; /* its digits as a decimal number; NAN if the file has no labels */
    double i, q;
    size_t line;
} bl_point_row;

typedef struct {
    bl_point_row *rows;
    size_t count;
    size_t title_line; /* one that was passed over, or 0 */
} bl_point_table;

/* With `is_axis`, each row holds one level, which becomes i. */
bl_status bl_point_table_read(bl_text *text, bool is_axis, bl_arena *arena, bl_point_table *table,
                              bl_error *error);

#endif
