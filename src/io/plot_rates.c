/* Figures of achievable rates. */
#include "io/plot_kinds.h"

#include <string.h>

static bl_status add_rate(const bl_plot_work *work, bl_plot_row row, const char *name,
                          bl_style style, const char *column, bl_error *error)
{
    const bl_mark mark =
        bl_mark_at(bl_plot_value(row, work->snr.column), bl_plot_value(row, column));
    return bl_plot_add(work, name, style, mark, error);
}

static bool is_for_cm(bl_plot_row row)
{
    return strcmp(bl_results_text(row.results, row.row, "objective"), "cm") == 0;
}

/* BICM, or CM where that was the objective. The CM of a single curve is drawn beside its BICM. */
bl_status bl_plot_capacity(const bl_plot_work *work, bl_error *error)
{
    bool is_single = true, has_cm = false;
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++) {
        is_single &= strcmp(row->curve, work->rows[0].curve) == 0;
        has_cm |= is_for_cm(*row);
    }
    work->figure->y_label =
        is_single || has_cm ? "Capacity (bit/symbol)" : "BICM capacity (bit/symbol)";
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++) {
        for (int is_cm = 0; is_cm < 2; is_cm++) {
            const char *name = row->curve;
            if ((!is_single && is_cm != is_for_cm(*row)) ||
                (is_cm && isnan(bl_plot_value(*row, "cm"))))
                continue;
            if (is_single || has_cm)
                BL_TRY(bl_arena_format(work->arena, &name, error, "%s: %s", name,
                                       is_cm ? "CM" : "BICM"));
            BL_TRY(add_rate(work, *row, name, BL_STYLE_CURVE, is_cm ? "cm" : "bicm", error));
        }
    }
    /* Against peak SNR every constellation has its own limit. */
    if (strcmp(work->snr.column, "esn0_db") == 0)
        for (size_t r = 0; r < work->count; r++) {
            const bl_plot_row row = work->rows[r];
            const char *name;
            BL_TRY(bl_arena_format(work->arena, &name, error, "Shannon limit, %s",
                                   bl_results_text(row.results, row.row, "channel")));
            if (!isnan(bl_plot_value(row, "k_factor")))
                BL_TRY(bl_arena_format(work->arena, &name, error, "%s %g dB", name,
                                       bl_plot_value(row, "k_factor")));
            if (bl_plot_value(row, "erasure") > 0)
                BL_TRY(bl_arena_format(work->arena, &name, error, "%s, erasure %g", name,
                                       bl_plot_value(row, "erasure")));
            BL_TRY(add_rate(work, row, name, BL_STYLE_LIMIT, "shannon", error));
        }
    return BL_OK;
}

/* Once a constellation is nearly full its gap grows without bound, and would flatten the rest. */
bl_status bl_plot_gap(const bl_plot_work *work, bl_error *error)
{
    const double full = 0.97;
    work->figure->y_label = "Gap to the Shannon limit (dB)";
    work->figure->note = "Curves end where a constellation carries 97% of its bits";
    bool is_cut = false;
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++) {
        const double rate = bl_plot_value(*row, is_for_cm(*row) ? "cm" : "bicm");
        if (row->points && rate > full * (double)row->points->bits)
            is_cut = true;
        else
            BL_TRY(add_rate(work, *row, row->curve, BL_STYLE_CURVE,
                            is_for_cm(*row) ? "cm_gap_db" : "gap_db", error));
    }
    if (!is_cut)
        work->figure->note = NULL;
    return BL_OK;
}
