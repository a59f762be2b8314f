/* What the functions that fill a figure have in common. */
#ifndef BL_IO_PLOT_KINDS_H
#define BL_IO_PLOT_KINDS_H

#include "io/plots.h"

#include <math.h>
#include <string.h>

/* One row of one of the results being drawn. */
typedef struct {
    const bl_results *results;
    size_t row;
    const char *curve;              /* its name in the legend */
    const bl_constellation *points; /* or NULL */
} bl_plot_row;

/* The SNR column that every row was swept over, or else Es/N0. */
typedef struct {
    const char *column, *label;
} bl_plot_axis;

typedef struct {
    const bl_plot_row *rows;
    size_t count;
    bl_plot_axis snr;
    bl_figure *figure;
    bl_arena *arena;
} bl_plot_work;

static inline double bl_plot_value(bl_plot_row row, const char *column)
{
    return bl_results_number(row.results, row.row, column);
}

static inline bl_mark bl_mark_at(double x, double y)
{
    return (bl_mark){x, y, (double)NAN, .high = (double)NAN};
}

static inline bool bl_are_bounds(const bl_results *results)
{
    return strcmp(results->job, "bound") == 0;
}

/* Adds a mark to the series of this name and style, which may be new. A mark with neither a finite
 * position nor a text is left out. */
bl_status bl_plot_add(const bl_plot_work *work, const char *name, bl_style style, bl_mark mark,
                      bl_error *error);

typedef bl_status bl_plot_fn(const bl_plot_work *work, bl_error *error);

bl_plot_fn bl_plot_fer, bl_plot_ber, bl_plot_threshold, bl_plot_efficiency; /* plot_errors.c */
bl_plot_fn bl_plot_capacity, bl_plot_gap;                                   /* plot_rates.c */
bl_plot_fn bl_plot_jitter;                                                  /* plot_jitter.c */
bl_plot_fn bl_plot_constellation, bl_plot_positions;                        /* plot_design.c */
bl_plot_fn bl_plot_projections, bl_plot_spacing;                            /* plot_rotation.c */
bl_plot_fn bl_plot_add_bounds;                                              /* plot_bounds.c */
bl_plot_fn bl_plot_exit;                                                    /* plot_exit.c */
bl_plot_fn bl_plot_amplifier;                                               /* plot_amplifier.c */

#endif
