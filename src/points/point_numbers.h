/* The numbers of a constellation file, before it is known what its columns are. */
#ifndef BL_POINTS_POINT_NUMBERS_H
#define BL_POINTS_POINT_NUMBERS_H

#include "text/document.h"

typedef struct {
    double re, im;
    bool is_complex;
    bool starts_row;
    size_t line;
} bl_number;

typedef struct {
    const char *file;
    bl_number *numbers; /* row after row */
    size_t count, rows;
    size_t columns;  /* of the first row */
    bool is_complex; /* some number is */
    bool is_ragged;  /* the rows differ in length */
    bool is_matlab;  /* the imaginary unit is i, so the line ends of a list part its rows */
} bl_number_grid;

/* Reads the rest of the text. Labels such as w3, 0b11 and 0xf lose their prefix. */
bl_status bl_grid_read(bl_text *text, bl_arena *arena, bl_number_grid *grid, bl_error *error);

/* Makes each row a point: a list of complex numbers or of levels becomes a column, and a list of
 * labels beside it a first column. Refuses rows that then differ in length. */
bl_status bl_grid_arrange(bl_number_grid *grid, const bl_variable *variable, bool is_axis,
                          bl_arena *arena, bl_error *error);

static inline const bl_number *bl_grid_at(const bl_number_grid *grid, size_t row, size_t column)
{
    return &grid->numbers[row * grid->columns + column];
}

/* Does the column count the rows, from 0 or from 1? */
bool bl_grid_counts_rows(const bl_number_grid *grid, size_t column);

#endif
