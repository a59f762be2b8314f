/* The results of `bound`, in a figure of frame error rates. */
#include "core/decibel.h"
#include "io/plot_kinds.h"

#include <stdio.h>

#define NAME_SIZE 400

/* Was the setting swept, or does it say which signal and channel are meant? */
static bool is_telling(const bl_column *column, size_t row)
{
    const char *const name = column->spec.name;
    if (!column->spec.is_setting || bl_is_among(name, "fer symbols transport_bits"))
        return false;
    if (column->spec.visibility != BL_SHOW_ALWAYS &&
        !bl_is_among(name, "label modcod constellation channel k_factor fading_block erasure"))
        return false;
    const bl_value value = column->values[row];
    if (column->spec.type == BL_COLUMN_TEXT)
        return *value.text && strcmp(value.text, "awgn") != 0;
    return !isnan(value.number) && (value.number != 0 || strcmp(name, "erasure") != 0);
}

/* A curve's own name has its FER in it, so it cannot serve. */
static void name_code(bl_plot_row row, char name[NAME_SIZE])
{
    const bl_results *const results = row.results;
    snprintf(name, NAME_SIZE, "%.0f bits in %.0f symbols", bl_plot_value(row, "payload_bits"),
             bl_plot_value(row, "symbols"));
    for (const bl_column *c = results->columns; c < results->columns + results->column_count; c++) {
        if (!is_telling(c, row.row))
            continue;
        if (c->spec.type == BL_COLUMN_TEXT)
            bl_append(name, NAME_SIZE, ", ", "%s", c->values[row.row].text);
        else
            bl_append(name, NAME_SIZE, ", ", "%s %g", c->spec.name, c->values[row.row].number);
    }
}

static bl_status add_row(const bl_plot_work *work, bl_plot_row row, bl_error *error)
{
    static const struct {
        const char *column, *name;
    } bounds[] = {{"converse_db", "converse"},
                  {"normal_db", "normal approximation"},
                  {"achievable_db", "achievable"},
                  {"outage_db", "outage limit"}};
    const bool is_per_bit = strcmp(work->snr.column, "ebn0_db") == 0;
    char code[NAME_SIZE];
    if (!is_per_bit && strcmp(work->snr.column, "esn0_db") != 0)
        return BL_REFUSE(error, "bounds are drawn against esn0 or ebn0 only");
    name_code(row, code);
    for (size_t b = 0; b < BL_COUNT(bounds); b++) {
        const double snr_db = bl_plot_value(row, bounds[b].column) -
                              (is_per_bit ? bl_to_db(bl_plot_value(row, "efficiency")) : 0);
        const char *name;
        if (isnan(snr_db))
            continue;
        BL_TRY(bl_arena_format(work->arena, &name, error, "%s: %s", bounds[b].name, code));
        BL_TRY(bl_plot_add(work, name, BL_STYLE_LIMIT,
                           bl_mark_at(snr_db, bl_plot_value(row, "fer")), error));
    }
    return BL_OK;
}

bl_status bl_plot_add_bounds(const bl_plot_work *work, bl_error *error)
{
    for (const bl_plot_row *row = work->rows; row < work->rows + work->count; row++)
        if (bl_are_bounds(row->results))
            BL_TRY(add_row(work, *row, error));
    return BL_OK;
}
