/* What the columns of a constellation file are: from a setting, its header, or its shape. */
#ifndef BL_POINTS_POINT_COLUMNS_H
#define BL_POINTS_POINT_COLUMNS_H

#include "points/point_numbers.h"
#include "text/vocabulary.h"

/* Of two words in one name, such as "I amplitude", the earlier role counts. */
typedef enum {
    BL_POINT_SKIPPED,
    BL_POINT_DIMENSION, /* beyond the first two */
    BL_POINT_PROBABILITY,
    BL_POINT_POWER,
    BL_POINT_I,
    BL_POINT_Q,
    BL_POINT_ANGLE,
    BL_POINT_RADIUS,
    BL_POINT_BIT,
    BL_POINT_LABEL,
    BL_POINT_X,
    BL_POINT_Y,
    BL_POINT_SYMBOL, /* a label, unless there is a better one */
    BL_POINT_INDEX,  /* the same */
    BL_POINT_VALUE,  /* a complex number or a level */
    BL_POINT_UNNAMED,
    BL_POINT_ROLES
} bl_point_role;

typedef struct {
    bl_point_role role; /* never X, Y or UNNAMED */
    bl_unit unit;
    const char *name;
} bl_point_column;

typedef struct {
    bl_point_column at[BL_MAX_HEADER_CELLS + 1];
    size_t line;     /* of the header that named them, or 0 */
    bool is_guessed; /* from the shape of the numbers */
} bl_point_columns;

/* BL_POINT_ROLES if the name, a variable's, is not understood. */
bl_point_role bl_point_role_of(const char *name);

/* From a list such as "label,i,q", which is split into `names`. */
bl_status bl_point_columns_given(const char *list, const bl_number_grid *grid, bl_header *names,
                                 bl_point_columns *columns, bl_error *error);

/* From the last title that names them, which becomes the header; or else from the shape. The names
 * point into `header`. */
bl_status bl_point_columns_found(bl_header *header, const bl_number_grid *grid, bool is_axis,
                                 bl_point_columns *columns, bl_error *error);

#endif
