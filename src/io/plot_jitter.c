/* The figure of carrier jitter. */
#include "io/plot_kinds.h"

#include <string.h>

/* Beyond this the loop is hardly locked, and linear theory says nothing. */
#define LARGEST_SHOWN_RAD2 0.1

bl_status bl_plot_jitter(const bl_plot_work *work, bl_error *error)
{
    work->figure->y_label = "Phase error variance (rad^2)";
    work->figure->is_log_y = true;
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++) {
        const bl_mark mark =
            bl_mark_at(bl_plot_value(*row, work->snr.column), bl_plot_value(*row, "variance_rad2"));
        if (mark.y <= LARGEST_SHOWN_RAD2)
            BL_TRY(bl_plot_add(work, row->curve, BL_STYLE_CURVE, mark, error));
        else
            work->figure->note = "Curves start where the variance falls below 0.1";
    }
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++) {
        const double snr_db = bl_plot_value(*row, work->snr.column);
        if (bl_plot_value(*row, "simulated_rad2") > 0)
            BL_TRY(bl_plot_add(work, "simulated loop", BL_STYLE_CHECKS,
                               bl_mark_at(snr_db, bl_plot_value(*row, "simulated_rad2")), error));
        if (strcmp(work->snr.column, "esn0_db") == 0 &&
            bl_plot_value(*row, "loop_bandwidth") == bl_plot_value(work->rows[0], "loop_bandwidth"))
            BL_TRY(bl_plot_add(work, "known symbols", BL_STYLE_LIMIT,
                               bl_mark_at(snr_db, bl_plot_value(*row, "known_symbols_rad2")),
                               error));
    }
    return BL_OK;
}
