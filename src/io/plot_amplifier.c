/* The figure of amplifiers' laws. */
#include "channel/channel.h"
#include "io/plot_kinds.h"

enum { STEPS = 40 };

static bl_status add_law(const bl_plot_work *work, bl_plot_row row, bl_error *error)
{
    const char *const name = bl_results_text(row.results, row.row, "channel");
    const char *const path = bl_results_text(row.results, row.row, "amplifier");
    size_t model;
    BL_TRY(bl_names_find(bl_channel_names(), "channel", name, &model, error));
    bl_channel_options channel = {(unsigned)model,
                                  .amplifier = {bl_plot_value(row, "smoothness"), .path = path}};
    if (!bl_channel_model_of(&channel)->amplifier)
        return BL_OK;
    bl_series *series;
    BL_TRY(bl_figure_series(work->figure,
                            *path                                 ? path
                            : isnan(channel.amplifier.smoothness) ? name
                                                                  : row.curve,
                            BL_STYLE_CURVE, &series, error));
    if (series->count > 0)
        return BL_OK;
    BL_TRY(bl_channel_load(&channel, work->arena, error));
    for (size_t step = 0; step < STEPS; step++) {
        const double input = 2.0 * (double)step / STEPS;
        bl_response response;
        bl_channel_model_of(&channel)->amplifier(&channel.amplifier, &input, 1, &response);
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
