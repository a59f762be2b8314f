/* The EXIT chart of density evolution. */
#include "io/plot_kinds.h"

/* A row's history has the information to the checks, and then of their replies, for each iteration.
 * The bits' curve joins each reply to the next message, and the checks' each message to its reply.
 */
static bl_status add_curves(const bl_plot_work *work, const bl_plot_row *row, bl_error *error)
{
    const bl_history history = row->results->extras[row->row].history;
    const char *of_bits, *of_checks;
    BL_TRY(bl_arena_format(work->arena, &of_bits, error, "%s: bits, at %.2f dB", row->curve,
                           bl_plot_value(*row, "threshold_db")));
    BL_TRY(bl_arena_format(work->arena, &of_checks, error, "%s: checks", row->curve));
    for (size_t n = 0; n + 1 < history.count; n += 2) {
        const double *const now = history.values + n;
        BL_TRY(
            bl_plot_add(work, of_bits, BL_STYLE_CURVE, bl_mark_at(n ? now[-1] : 0, now[0]), error));
        BL_TRY(bl_plot_add(work, of_checks, BL_STYLE_LIMIT, bl_mark_at(now[1], now[0]), error));
    }
    return BL_OK;
}

bl_status bl_plot_exit(const bl_plot_work *work, bl_error *error)
{
    work->figure->x_label = "Information from the checks to the bits (bit)";
    work->figure->y_label = "Information from the bits to the checks (bit)";
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++)
        BL_TRY(add_curves(work, row, error));
    return BL_OK;
}
