/* The figure of amplifiers' laws. */
#include "channel/channel.h"
#include "channel/satellite/transponder.h"
#include "io/plot_kinds.h"

#include <string.h>

enum { STEPS = 40 };

static bl_status add_law(const bl_plot_work *work, bl_plot_row row, bl_error *error)
{
    const char *name = bl_results_text(row.results, row.row, "channel");
    size_t kind;
    BL_TRY(bl_names_find(bl_channel_names, "channel", name, &kind, error));
    bl_channel channel = {.kind = bl_channel_kind_at(kind)};
    const bl_amplifier *const amplifier = channel.kind->amplifier;
    if (!amplifier)
        return BL_OK;
    if (channel.kind->file_setting)
        return BL_REFUSE(error, "a %s amplifier's law is in its own file, not in the results",
                         name);
    if (amplifier->key) {
        const double value = bl_plot_value(row, amplifier->key);
        memcpy((char *)&channel.options + amplifier->offset, &value, sizeof value);
        BL_TRY(bl_arena_format(work->arena, &name, error, "%s, %s = %g", name, amplifier->symbol,
                               value));
    }
    for (size_t s = 0; s < work->figure->count; s++)
        if (strcmp(work->figure->series[s].name, name) == 0)
            return BL_OK;
    for (size_t step = 0; step < STEPS; step++) {
        const double input = 2.0 * (double)step / STEPS;
        bl_response response;
        amplifier->respond(&channel, &input, 1, &response);
        BL_TRY(
            bl_plot_add(work, name, BL_STYLE_CURVE, bl_mark_at(input, response.amplitude), error));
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
