#include "io/plots.h"

#include "io/plot_kinds.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    bl_plot_fn *fill;
    const char *needs;            /* a column that the results must have, or NULL */
    const char *jobs;             /* the jobs that it suits, */
    size_t least_rows, most_rows; /* when they have this many rows */
} kinds[] = {
    {"auto", NULL, NULL, "", 0, 0},
    {"fer", bl_plot_fer, "fer_high", "simulate", 1, SIZE_MAX},
    {"ber", bl_plot_ber, "ber", "simulate", 1, SIZE_MAX},
    {"threshold", bl_plot_threshold, "threshold_db", "threshold optimize", 1, 200},
    {"efficiency", bl_plot_efficiency, "threshold_db", "threshold", 8, SIZE_MAX},
    {"constellation", bl_plot_constellation, NULL, "optimize", 1, 2},
    {"capacity", bl_plot_capacity, "bicm", "capacity", 1, SIZE_MAX},
    {"gap", bl_plot_gap, "gap_db", "capacity optimize", 3, SIZE_MAX},
    {"jitter", bl_plot_jitter, "variance_rad2", "jitter", 1, SIZE_MAX},
    {"positions", bl_plot_positions, "bicm", "optimize", 3, SIZE_MAX},
    {"spacing", bl_plot_spacing, "vectors_within", "spacing", 2, SIZE_MAX},
    {"projections", bl_plot_projections, "angle_deg", "", 0, 0},
    {"bounds", bl_plot_fer, NULL, "bound", 2, SIZE_MAX},
    {"exit", bl_plot_exit, "code_rate", "evolution", 1, 4},
    {"amplifier", bl_plot_amplifier, "obo_db", "", 0, 0},
};

static const struct {
    const char *setting;
    bl_plot_axis axis;
} snr_axes[] = {
    {"esn0", {"esn0_db", "E_s/N_0 (dB)"}},
    {"ebn0", {"ebn0_db", "E_b/N_0 (dB)"}},
    {"peak_snr", {"peak_snr_db", "Peak SNR (dB)"}},
    {"csat_n", {"csat_n_db", "C_{sat}/N (dB)"}},
};

const bl_names bl_plot_names = BL_NAMES_OF(kinds);

const bl_names bl_plot_format_names = BL_NAME_LIST("png", "svg", "pdf");

bool bl_plot_suits(size_t kind, const bl_results *results)
{
    const size_t rows = results->rows;
    return kinds[kind].fill && results->job[0] && strstr(kinds[kind].jobs, results->job) &&
           (!kinds[kind].needs || bl_results_column(results, kinds[kind].needs)) &&
           rows >= kinds[kind].least_rows && rows <= kinds[kind].most_rows;
}

bl_status bl_plot_add(const bl_plot_work *work, const char *name, bl_style style, bl_mark mark,
                      bl_error *error)
{
    bl_figure *const figure = work->figure;
    size_t s = 0;
    while (s < figure->count &&
           (figure->series[s].style != style || strcmp(figure->series[s].name, name) != 0))
        s++;
    if (s == BL_MAX_SERIES)
        return BL_REFUSE(error, "more than %zu curves in one figure", BL_MAX_SERIES);
    if (s == figure->count)
        figure->series[figure->count++] = (bl_series){name, .style = style};
    if (!mark.text && !(isfinite(mark.x) && isfinite(mark.y)))
        return BL_OK;
    bl_series *const series = &figure->series[s];
    BL_GROW(series->marks, series->count, work->arena, error);
    series->marks[series->count++] = mark;
    return BL_OK;
}

static bool has_curve(const bl_results *results, const char *curve)
{
    for (size_t row = 0; row < results->rows; row++)
        if (strcmp(bl_results_text(results, row, "curve"), curve) == 0)
            return true;
    return false;
}

static bl_status name_curve(const bl_plot_input *inputs, size_t count, size_t own, bl_plot_row *row,
                            bl_arena *arena, bl_error *error)
{
    for (size_t other = 0; other < count; other++)
        if (other != own && has_curve(inputs[other].results, row->curve))
            return bl_arena_format(arena, &row->curve, error, "%s: %s", inputs[own].name,
                                   row->curve);
    return BL_OK;
}

static bool varies(const bl_results *results, const bl_column *column)
{
    for (size_t row = 1; row < results->rows; row++)
        if (column->spec.type == BL_COLUMN_TEXT
                ? strcmp(column->values[row].text, column->values[0].text) != 0
                : column->values[row].number != column->values[0].number)
            return true;
    return false;
}

/* If the rows have one SNR and differ in one number, that number is the axis of a single curve. */
static bl_status take_swept_setting(const bl_results *results, bl_plot_row *rows,
                                    bl_plot_work *work, bl_error *error)
{
    const bl_column *const snr = bl_results_column(results, work->snr.column), *swept = NULL;
    if (!snr || varies(results, snr))
        return BL_OK;
    for (const bl_column *column = results->columns;
         column < results->columns + results->column_count; column++) {
        if (!column->spec.is_setting || column->spec.visibility != BL_SHOW_ALWAYS)
            continue;
        if (swept || column->spec.type == BL_COLUMN_TEXT)
            return BL_OK;
        swept = column;
    }
    if (!swept || !varies(results, swept))
        return BL_OK;
    const char *curve;
    char words[64];
    snprintf(words, sizeof words, *swept->spec.unit ? "%s (%s)" : "%s%s", swept->spec.name,
             swept->spec.unit);
    for (char *c = words; *c; c++)
        *c = (char)(isalnum((unsigned char)*c) || strchr("()/", *c) ? *c : ' ');
    BL_TRY(bl_arena_format(work->arena, &curve, error, "at %g dB", snr->values[0].number));
    for (size_t r = 0; r < work->count; r++)
        rows[r].curve = curve;
    work->snr.column = swept->spec.name;
    return bl_arena_format(work->arena, &work->snr.label, error, "%s", words);
}

static bl_status gather_rows(const bl_plot_input *inputs, size_t count, bl_plot_work *work,
                             bl_error *error)
{
    bl_plot_row *rows = NULL;
    for (size_t f = 0; f < count; f++) {
        const bl_results *const results = inputs[f].results;
        for (size_t row = 0; row < results->rows; row++) {
            BL_GROW(rows, work->count, work->arena, error);
            rows[work->count] = (bl_plot_row){results, row, bl_results_text(results, row, "curve"),
                                              results->extras[row].constellation};
            BL_TRY(name_curve(inputs, count, f, &rows[work->count++], work->arena, error));
        }
    }
    work->rows = rows;
    work->snr = snr_axes[0].axis;
    for (size_t a = 1; a < BL_COUNT(snr_axes); a++) {
        size_t given = 0, bounds = 0;
        for (size_t r = 0; r < work->count; r++) {
            given += isnan(bl_plot_value(rows[r], snr_axes[a].setting)) ? 0 : 1;
            bounds += bl_are_bounds(rows[r].results);
        }
        if (given > 0 && given + bounds == work->count)
            work->snr = snr_axes[a].axis;
    }
    return count == 1 && work->count > 1 && strcmp(inputs[0].results->job, "optimize") != 0
               ? take_swept_setting(inputs[0].results, rows, work, error)
               : BL_OK;
}

static int by_x(const void *a, const void *b)
{
    const double first = ((const bl_mark *)a)->x, second = ((const bl_mark *)b)->x;
    return (first > second) - (first < second);
}

bl_status bl_plot(size_t kind, const bl_plot_input *inputs, size_t count, const char *title,
                  const char *path, bl_error *error)
{
    if (kind == 0)
        while (kind < BL_COUNT(kinds) && !bl_plot_suits(kind, inputs[0].results))
            kind++;
    if (kind == BL_COUNT(kinds))
        return BL_REFUSE(error, "%s: no figure suits these results", inputs[0].name);
    for (size_t f = 0; f < count; f++)
        if (kinds[kind].needs && !bl_results_column(inputs[f].results, kinds[kind].needs) &&
            !(kinds[kind].fill == bl_plot_fer && bl_are_bounds(inputs[f].results)))
            return BL_REFUSE(error,
                             "%s: these results have no %s figure, which needs the column %s",
                             inputs[f].name, kinds[kind].name, kinds[kind].needs);

    BL_SCRATCH scratch = {0};
    bl_plot_work work = {.arena = &scratch};
    BL_NEW(work.figure, 1, &scratch, error);
    work.figure->title = title ? title : count == 1 ? inputs[0].results->title : "";
    BL_TRY(gather_rows(inputs, count, &work, error));
    work.figure->x_label = work.snr.label; /* unless the kind has another */
    BL_TRY_AT(kinds[kind].fill(&work, error), error, "%s", path);
    for (size_t s = 0; s < work.figure->count; s++) {
        const bl_series series = work.figure->series[s];
        if (series.count > 0 && (series.style == BL_STYLE_CURVE || series.style == BL_STYLE_LIMIT))
            qsort(series.marks, series.count, sizeof(bl_mark), by_x);
    }
    return bl_figure_draw(work.figure, path, error);
}
