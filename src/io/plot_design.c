/* Figures of constellations. */
#include "io/plot_kinds.h"
#include "modem/constellation_csv.h"

static bl_status add_points(const bl_plot_work *work, const char *name,
                            const bl_constellation *points, bool is_labelled, bl_error *error)
{
    for (size_t k = 0; k < points->size; k++) {
        bl_mark mark = bl_mark_at(points->i[k], points->q[k]);
        char label[BL_MAX_LABEL_BITS + 1];
        bl_label_text(k, points->bits, label);
        if (is_labelled)
            BL_TRY(bl_arena_format(work->arena, &mark.text, error, "%s", label));
        BL_TRY(bl_plot_add(work, name, BL_STYLE_POINTS, mark, error));
    }
    return BL_OK;
}

static const bl_constellation *points_of(bl_plot_row row)
{
    return row.results->extras[row.row].constellation;
}

static bool repeats(const bl_plot_work *work, size_t r)
{
    return r > 0 && points_of(work->rows[r - 1]) &&
           bl_constellation_equal(points_of(work->rows[r - 1]), points_of(work->rows[r]));
}

/* Labels are shown when there is only one constellation. */
bl_status bl_plot_constellation(const bl_plot_work *work, bl_error *error)
{
    work->figure->x_label = "In-phase";
    work->figure->y_label = "Quadrature";
    work->figure->is_square = true;
    size_t different = 0;
    for (size_t r = 0; r < work->count; r++)
        different += points_of(work->rows[r]) && !repeats(work, r);
    for (size_t r = 0; r < work->count; r++) {
        const bl_plot_row row = work->rows[r];
        if (!points_of(row) || repeats(work, r))
            continue;
        const char *name = row.curve;
        if (row.results->extras[row.row].history)
            BL_TRY(bl_arena_format(work->arena, &name, error, "%s, for %.4g dB", row.curve,
                                   bl_plot_value(row, work->snr.column)));
        BL_TRY(add_points(work, name, points_of(row), different == 1, error));
    }
    return BL_OK;
}
