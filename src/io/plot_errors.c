/* Figures of simulations and threshold searches. */
#include "io/plot_kinds.h"
#include "theory/shannon.h"

#include <stdio.h>
#include <string.h>

/* A simulation's row says what it rests on. A threshold has only its method. */
static bool is_estimate(bl_plot_row row)
{
    const char *const basis = bl_results_text(row.results, row.row, "basis");
    return *basis ? strcmp(basis, "estimate") == 0
                  : strcmp(bl_results_text(row.results, row.row, "method"), "rare") == 0;
}

/* `columns` names the rate and its limits. A point without errors is marked at `bound`, or at its
 * upper limit if that is NAN. */
static bl_status plot_rate(const bl_plot_work *work, const char *const columns[3], double bound,
                           bl_error *error)
{
    work->figure->is_log_y = true;
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++) {
        if (bl_are_bounds(row->results))
            continue;
        bl_mark mark = {bl_plot_value(*row, work->snr.column), bl_plot_value(*row, columns[0]),
                        bl_plot_value(*row, columns[1]), .high = bl_plot_value(*row, columns[2])};
        if (mark.y == 0) {
            mark = bl_mark_at(mark.x, isnan(bound) || is_estimate(*row) ? mark.high : bound);
            mark.is_bound = true;
        }
        mark.is_estimate = is_estimate(*row);
        BL_TRY(bl_plot_add(work, row->curve, BL_STYLE_CURVE, mark, error));
    }
    return BL_OK;
}

bl_status bl_plot_fer(const bl_plot_work *work, bl_error *error)
{
    work->figure->y_label = "Frame error rate";
    work->figure->bound_name = "no errors: upper limit";
    BL_TRY(
        plot_rate(work, (const char *const[]){"fer", "fer_low", "fer_high"}, (double)NAN, error));
    return bl_plot_add_bounds(work, error);
}

/* Without errors the size of a burst is unknown, so there is no useful limit on BER. Those points
 * go in a row below all the others. */
bl_status bl_plot_ber(const bl_plot_work *work, bl_error *error)
{
    double floor = 1;
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++) {
        const double bits = bl_plot_value(*row, "frames") * bl_plot_value(*row, "payload_bits");
        const double low = bl_plot_value(*row, "ber_low");
        floor = fmin(floor, low > 0 ? low / 2 : 1 / bits);
    }
    work->figure->y_label = "Bit error rate";
    work->figure->bound_name = "no errors seen";
    return plot_rate(work, (const char *const[]){"ber", "ber_low", "ber_high"}, floor, error);
}

/* Has every row the same number in this column? */
static bool is_common(const bl_plot_work *work, const char *column)
{
    for (size_t r = 0; r < work->count; r++)
        if (bl_plot_value(work->rows[r], column) != bl_plot_value(work->rows[0], column))
            return false;
    return work->count > 0;
}

static bl_status label_threshold_axis(const bl_plot_work *work, const char *addition,
                                      bl_error *error)
{
    char target[40] = "the target error rate";
    size_t saturated = 0;
    for (size_t r = 0; r < work->count; r++)
        saturated += isnan(bl_plot_value(work->rows[r], "rolloff")) ? 0 : 1;
    if (is_common(work, "fer"))
        snprintf(target, sizeof target, "FER %g", bl_plot_value(work->rows[0], "fer"));
    else if (is_common(work, "per"))
        snprintf(target, sizeof target, "PER %g", bl_plot_value(work->rows[0], "per"));
    return bl_arena_format(work->arena, &work->figure->x_label, error, "%s at %s%s (dB)",
                           saturated == 0             ? "E_s/N_0"
                           : saturated == work->count ? "C_{sat}/N"
                                                      : "E_s/N_0 or C_{sat}/N",
                           target, addition);
}

/* One line per row. Where every row has a reference, the axis is the distance from it. */
bl_status bl_plot_threshold(const bl_plot_work *work, bl_error *error)
{
    bool is_relative = true;
    for (size_t r = 0; r < work->count; r++)
        is_relative &= !isnan(bl_plot_value(work->rows[r], "reference_db"));
    BL_TRY(label_threshold_axis(work, is_relative ? ", minus the reference" : "", error));
    work->figure->y_label = "";
    for (size_t r = 0; r < work->count; r++) {
        const bl_plot_row row = work->rows[r];
        const double origin = is_relative ? bl_plot_value(row, "reference_db") : 0;
        bl_mark mark = {bl_plot_value(row, "threshold_db") - origin,
                        (double)r,
                        bl_plot_value(row, "low_db") - origin,
                        bl_plot_value(row, "high_db") - origin,
                        .text = row.curve,
                        .is_estimate = is_estimate(row)};
        if (isnan(mark.x))
            BL_TRY(bl_arena_format(work->arena, &mark.text, error, "%s (not found)", row.curve));
        BL_TRY(bl_plot_add(work, "", BL_STYLE_INTERVALS, mark, error));
    }
    if (is_relative)
        for (size_t end = 0; end < 2; end++)
            BL_TRY(bl_plot_add(work, "", BL_STYLE_LIMIT,
                               bl_mark_at(0, end ? (double)work->count - 0.5 : -0.5), error));
    return BL_OK;
}

bl_status bl_plot_efficiency(const bl_plot_work *work, bl_error *error)
{
    enum { LIMIT_STEPS = 64 };
    BL_TRY(label_threshold_axis(work, "", error));
    work->figure->y_label = "Payload (bit/symbol)";
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (size_t bits = 1; bits <= BL_MAX_LABEL_BITS; bits++) {
        const char *name;
        BL_TRY(bl_arena_format(work->arena, &name, error, "%zu points", (size_t)1 << bits));
        for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++) {
            const bl_mark mark =
                bl_mark_at(bl_plot_value(*row, "threshold_db"), bl_plot_value(*row, "efficiency"));
            if (!row->points || row->points->bits != bits)
                continue;
            BL_TRY(bl_plot_add(work, name, BL_STYLE_POINTS, mark, error));
            low = fmin(low, mark.x);
            high = fmax(high, mark.x);
        }
    }
    for (size_t step = 0; step <= LIMIT_STEPS; step++) {
        const double snr_db = low + (high - low) * (double)step / LIMIT_STEPS;
        BL_TRY(bl_plot_add(work, "Shannon limit, AWGN", BL_STYLE_LIMIT,
                           bl_mark_at(snr_db, bl_shannon_rate(snr_db)), error));
    }
    return BL_OK;
}
