/* Orthogonal matrices of 2, 4 or 8 dimensions. */
#ifndef BL_POINTS_MATRIX_H
#define BL_POINTS_MATRIX_H

#include "points/constellation.h"

/* A vector x becomes z[r] = the sum over c of at[r][c] x[c]. */
typedef struct {
    size_t dimensions;
    double at[BL_MAX_DIMENSIONS][BL_MAX_DIMENSIONS];
} bl_matrix;

/* Turns every vector by the angle; anticlockwise in two dimensions. Each axis keeps cos(angle) of
 * itself, and gives the rest equally to all the others. */
bl_matrix bl_matrix_of_angle(size_t dimensions, double degrees);

/* Follows the matrix with a turn in the plane of two axes. */
void bl_matrix_turn(bl_matrix *matrix, size_t from, size_t to, double radians);

/* The angle whose cosine is the root mean square of the diagonal; in two dimensions, the turn
 * itself. */
double bl_matrix_degrees(const bl_matrix *matrix);

/* One row a line, at any scale. It must be orthogonal to 3 digits or so, and is then made exactly
 * so. */
bl_status bl_matrix_read(const char *path, bl_arena *arena, bl_matrix *matrix, bl_error *error);

/* Numbers apart by commas, and each row ended by a semicolon. */
bl_status bl_matrix_to_text(const bl_matrix *matrix, bl_arena *arena, const char **out,
                            bl_error *error);

#endif
