/* The figure of amplifiers' laws. */
#include "channel/channel.h"
#include "io/plot_kinds.h"

enum { STEPS = 40 };

static bl_status add_law(const bl_plot_work *work, bl_plot_row row, bl_error *error)
{
    const char *name = bl_results_text(row.results, row.row, "channel");
    size_t model;
    BL_TRY(bl_names_find(bl_channel_names(), "channel", name, &model, error));
    const bl_channel_options channel = {(unsigned)model,
                                        .amplifier.smoothness = bl_plot_value(row, "smoothness")};
    bl_amplifier_fn *const amplifier = bl_channel_model_of(&channel)->amplifier;
    if (amplifier == bl_measured_amplifier)
        return BL_REFUSE(error,
                         "a measured amplifier's law is in its own file, not in the results");
    if (!amplifier)
        return BL_OK;
    if (!isnan(channel.amplifier.smoothness))
        BL_TRY(bl_arena_format(work->arena, &name, error, "%s, p = %g", name,
                               channel.amplifier.smoothness));
    bl_series *series;
    BL_TRY(bl_figure_series(work->figure, name, BL_STYLE_CURVE, &series, error));
    if (series->count > 0)
        return BL_OK;
    for (size_t step = 0; step < STEPS; step++) {
        const double input = 2.0 * (double)step / STEPS;
        bl_response response;
        amplifier(&channel.amplifier, &input, 1, &response);
        BL_TRY(bl_series_add(series, bl_mark_at(input, response.amplitude), work->arena, error));
    }
    return BL_OK;
}

bl_status bl_plot_amplifier(const bl_plot_work *work, bl_error *error)
{
    work->figure->x_label = "Input amplitude (saturation = 1)";
    work->figure->y_label = "Output amplitude (saturation = 1)";
    for (size_t r = 0; r < work->count; r++)
        BL_TRY(add_law(work, work->rows[r], error));
    return BL_OK;
}
