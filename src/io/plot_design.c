/* Figures of constellations. */
#include "io/plot_kinds.h"
#include "points/constellation_csv.h"

#define MOST_LABELLED 256

/* Points this near share one caption. */
static bool are_merged(const bl_constellation *points, size_t a, size_t b)
{
    return hypot(points->i[a] - points->i[b], points->q[a] - points->q[b]) <
           (points->size > 64 ? 0.04 : 0.08);
}

/* The label; for merged points, one with an x for each bit that they leave open, or else with a
 * count of the others. NULL if an earlier point has the caption. */
static bl_status caption(const bl_constellation *points, size_t k, bl_arena *arena,
                         const char **text, bl_error *error)
{
    size_t open = 0, count = 0;
    *text = NULL;
    for (size_t other = 0; other < points->size; other++) {
        if (!are_merged(points, k, other))
            continue;
        if (other < k)
            return BL_OK;
        open |= other ^ k;
        count++;
    }
    char label[BL_MAX_LABEL_BITS + 1];
    bl_label_text(k, points->bits, label);
    if (count != (size_t)1 << __builtin_popcountl(open))
        return bl_arena_format(arena, text, error, "%s +%zu", label, count - 1);
    for (size_t b = 0; b < points->bits; b++)
        if (bl_label_bit(open, b, points->bits))
            label[b] = 'x';
    return bl_arena_format(arena, text, error, "%s", label);
}

static bl_status add_points(const bl_plot_work *work, const char *name,
                            const bl_constellation *points, bool is_labelled, bl_error *error)
{
    for (size_t k = 0; k < points->size; k++) {
        bl_mark mark = bl_mark_at(points->i[k], points->q[k]);
        if (is_labelled && points->size <= MOST_LABELLED)
            BL_TRY(caption(points, k, work->arena, &mark.text, error));
        BL_TRY(bl_plot_add(work, name, BL_STYLE_POINTS, mark, error));
    }
    return BL_OK;
}

static bool repeats(const bl_plot_work *work, size_t r)
{
    return r > 0 && work->rows[r - 1].points &&
           bl_constellation_equal(work->rows[r - 1].points, work->rows[r].points);
}

/* Labels are shown when there is only one constellation. */
bl_status bl_plot_constellation(const bl_plot_work *work, bl_error *error)
{
    work->figure->x_label = "In-phase";
    work->figure->y_label = "Quadrature";
    work->figure->is_square = true;
    size_t different = 0;
    for (size_t r = 0; r < work->count; r++)
        different += work->rows[r].points && !repeats(work, r);
    for (size_t r = 0; r < work->count; r++) {
        const bl_plot_row row = work->rows[r];
        if (!row.points || repeats(work, r))
            continue;
        const char *name = row.curve;
        if (row.results->extras[row.row].history.count &&
            !isnan(bl_plot_value(row, work->snr.column)))
            BL_TRY(bl_arena_format(work->arena, &name, error, "%s, for %.4g dB", row.curve,
                                   bl_plot_value(row, work->snr.column)));
        BL_TRY(add_points(work, name, row.points, different == 1, error));
    }
    return BL_OK;
}

/* The levels of a grid, or else the radii: both are the same in any quadrant and under any turn. */
bl_status bl_plot_positions(const bl_plot_work *work, bl_error *error)
{
    bool are_grids = true;
    for (size_t r = 0; r < work->count; r++)
        are_grids &= work->rows[r].points && work->rows[r].points->is_separable;
    work->figure->y_label = are_grids ? "Level on each axis" : "Distance from the origin";
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++) {
        const bl_constellation *const points = row->points;
        for (size_t k = 0;
             points && k < (are_grids ? (size_t)1 << points->axes[0].bits : points->size); k++) {
            const double position =
                are_grids ? points->axes[0].levels[k] : hypot(points->i[k], points->q[k]);
            const bl_mark mark = bl_mark_at(bl_plot_value(*row, work->snr.column), fabs(position));
            BL_TRY(bl_plot_add(work, row->curve, BL_STYLE_POINTS, mark, error));
        }
    }
    return BL_OK;
}
