/* A figure as data, and drawing it with gnuplot. */
#ifndef BL_IO_FIGURE_H
#define BL_IO_FIGURE_H

#include "core/arena.h"

#include <stdbool.h>

#define BL_MAX_SERIES ((size_t)200)

typedef struct {
    double x, y;
    double low, high; /* its error bar, or NAN */
    bool is_bound;    /* the value is somewhere below y */
    const char *text; /* or NULL */
    bool is_estimate; /* it was not counted */
} bl_mark;

typedef enum {
    BL_STYLE_CURVE,     /* markers joined by a line, with vertical error bars */
    BL_STYLE_LIMIT,     /* a thin black line */
    BL_STYLE_POINTS,    /* markers, each with its text above it */
    BL_STYLE_CHECKS,    /* large black crosses, to lie on a curve */
    BL_STYLE_INTERVALS, /* markers with horizontal error bars, each with its text on the y axis */
} bl_style;

typedef struct {
    const char *name; /* in the legend, unless empty */
    bl_style style;
    bl_mark *marks;
    size_t count;
} bl_series;

typedef struct {
    const char *title;
    const char *x_label, *y_label; /* ours, in gnuplot's markup; all other text is shown as it is */
    const char *bound_name;        /* what the legend calls a mark that is a bound */
    const char *note;              /* ours, in the top left corner; or NULL */
    bool is_log_y;
    bool is_square; /* both axes on one scale, around the origin */
    bl_series series[BL_MAX_SERIES];
    size_t count;
} bl_figure;

/* Draws into a .png, .svg or .pdf file. */
bl_status bl_figure_draw(const bl_figure *figure, const char *path, bl_error *error);

#endif
