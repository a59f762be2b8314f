/* Figures of rotated constellations. */
#include "io/plot_kinds.h"

/* The first row's points as they are sent, and below and beside them what each axis alone shows. */
bl_status bl_plot_projections(const bl_plot_work *work, bl_error *error)
{
    const bl_plot_row *row = work->rows;
    while (row < work->rows + work->count && bl_plot_value(*row, "dimensions") != 2)
        row++;
    if (row == work->rows + work->count || !row->points)
        return BL_REFUSE(error, "projections need a row with a rotation in 2 dimensions");
    const bl_constellation *const points = row->points;
    const double degrees = bl_plot_value(*row, "angle_deg"), c = cos(degrees * M_PI / 180),
                 s = sin(degrees * M_PI / 180);
    const double edge = -1.1 * sqrt(bl_constellation_peak_power(points));
    const char *name;
    BL_TRY(bl_arena_format(work->arena, &name, error, "turned by %.3g degrees", degrees));
    work->figure->x_label = "In-phase";
    work->figure->y_label = "Quadrature";
    work->figure->is_square = true;
    for (size_t k = 0; k < points->size; k++) {
        const double i = c * points->i[k] - s * points->q[k],
                     q = s * points->i[k] + c * points->q[k];
        BL_TRY(bl_plot_add(work, name, BL_STYLE_POINTS, bl_mark_at(i, q), error));
        BL_TRY(bl_plot_add(work, "projections", BL_STYLE_POINTS, bl_mark_at(i, edge), error));
        BL_TRY(bl_plot_add(work, "projections", BL_STYLE_POINTS, bl_mark_at(edge, q), error));
    }
    return BL_OK;
}

bl_status bl_plot_spacing(const bl_plot_work *work, bl_error *error)
{
    work->figure->x_label = "Distance (cells)";
    work->figure->y_label = "Vectors with two components that close (%)";
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++) {
        const double share = bl_plot_value(*row, "vectors_within") / bl_plot_value(*row, "vectors");
        BL_TRY(bl_plot_add(work, row->curve, BL_STYLE_CURVE,
                           bl_mark_at(bl_plot_value(*row, "distance_cells"), 100 * share), error));
    }
    return BL_OK;
}
