#include "io/gnuplot.h"

#include "text/utf8.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

/* Colours that colour-blind readers can tell apart (Okabe and Ito). Markers and dashes differ too,
 * for print in grey; the counts share no factor, so that combinations repeat late. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#000000",
                                      "#cc79a7", "#e69f00", "#56b4e9"};
static const int markers[] = {7, 4, 9, 12, 5, 6, 13, 8, 2};

/* An estimate has a ring round its marker. */
#define ESTIMATE_NAME "estimated, not counted"
#define ESTIMATE_STYLE "with points pointtype 6 pointsize 1.7 linecolor"

/* What the marks span, and how much room their text needs. */
typedef struct {
    double x_low, x_high, y_low, y_high;
    size_t marks, captions, bounds, estimates, named_series, longest_name, listed_rows, longest_row;
} extent;

static extent measure(const bl_figure *figure)
{
    extent e = {HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL, .marks = 0};
    for (const bl_series *series = figure->series; series < figure->series + figure->count;
         series++) {
        e.named_series += series->name[0] != '\0';
        e.longest_name = BL_MAX(e.longest_name, strlen(series->name));
        const bool is_across = series->style == BL_STYLE_INTERVALS;
        for (const bl_mark *mark = series->marks; mark < series->marks + series->count; mark++) {
            e.x_low = fmin(e.x_low, fmin(mark->x, is_across ? mark->low : mark->x));
            e.x_high = fmax(e.x_high, fmax(mark->x, is_across ? mark->high : mark->x));
            const double y_low = mark->is_bound ? mark->y / 3 : is_across ? mark->y : mark->low;
            e.y_low = fmin(e.y_low, fmin(mark->y, y_low));
            e.y_high = fmax(e.y_high, fmax(mark->y, is_across ? mark->y : mark->high));
            e.marks += isfinite(mark->x) != 0;
            e.bounds += mark->is_bound;
            e.estimates += mark->is_estimate;
            e.captions += mark->text != NULL;
            if (is_across && mark->text) {
                e.listed_rows++;
                e.longest_row = BL_MAX(e.longest_row, strlen(mark->text));
            }
        }
    }
    return e;
}

/* Everything but letters and digits is written as an octal escape, so no text can end the string or
 * reach gnuplot's backquotes and macros. */
static void write_escaped(const char *bytes, FILE *script)
{
    for (; *bytes; bytes++) {
        const unsigned char c = (unsigned char)*bytes;
        if (c < 128 && isalnum(c))
            fputc(c, script);
        else
            fprintf(script, "\\0%03o", c < ' ' ? (unsigned)' ' : c);
    }
}

static void write_text(const char *text, FILE *script)
{
    fputc('"', script);
    while (*text) {
        char character[BL_CHARACTER_SIZE];
        text = bl_utf8_next(text, character);
        write_escaped(character, script);
    }
    fputs("\" noenhanced", script);
}

/* The legend stands below the plot, where it cannot cover a curve, and the page grows to hold it.
 */
static bl_status write_page(const bl_figure *figure, const extent *e, const char *extension,
                            FILE *script, bl_error *error)
{
    const double width = !figure->is_square
                             ? 6.5 + 0.05 * (double)BL_MIN(e->longest_row, (size_t)50)
                         : e->captions > 64 ? 12
                                            : 6;
    const size_t longest_key = BL_MAX(e->bounds ? strlen(figure->bound_name) : 0,
                                      e->estimates ? strlen(ESTIMATE_NAME) : 0);
    const size_t longest = BL_MAX(e->longest_name, longest_key);
    const size_t across = BL_MAX((size_t)1, (size_t)(width / (0.95 + 0.075 * (double)longest)));
    const size_t legend_rows =
        (e->named_series + (e->bounds > 0) + (e->estimates > 0) + across - 1) / across;
    const double plot = figure->is_square ? width
                        : e->listed_rows  ? 1.4 + 0.19 * (double)e->listed_rows
                                          : 4.4;
    const double height = plot + 0.1 + 0.19 * (double)legend_rows;
    if (strcasecmp(extension, ".png") == 0)
        fprintf(script,
                "set terminal pngcairo size %.0f,%.0f font 'sans,10' fontscale 1.9 linewidth 2.2 "
                "pointscale 2.2\n",
                200 * width, 200 * height);
    else if (strcasecmp(extension, ".svg") == 0)
        fprintf(script,
                "set terminal svg size %.0f,%.0f font 'sans-serif,13' background 'white' linewidth "
                "1.1\n",
                100 * width, 100 * height);
    else if (strcasecmp(extension, ".pdf") == 0)
        fprintf(script,
                "set terminal pdfcairo size %gin,%gin font 'sans,10' fontscale 0.68 linewidth 0.8 "
                "pointscale 0.8\n",
                width, height);
    else
        return BL_REFUSE(error, "a figure's name must end in .png, .svg or .pdf");
    fprintf(script,
            "set encoding utf8\nset key below Left reverse samplen 4 width 1.5 height 0.6 maxcols "
            "%zu\n",
            across);
    fputs("set grid xtics ytics linetype 1 linecolor '#dddddd'\n", script);
    if (figure->note)
        fprintf(script, "set label '%s' at graph 0.02, 0.96 font ',8' noenhanced\n", figure->note);
    if (figure->title[0]) {
        fputs("set title ", script);
        write_text(figure->title, script);
        fputc('\n', script);
    }
    return BL_OK;
}

static void write_range(char axis, double low, double high, FILE *script)
{
    const double margin = high - low > 1e-9 ? 0.04 * (high - low) : 0.5;
    fprintf(script, "set %crange [%.12g:%.12g]\n", axis, low - margin, high + margin);
}

static void write_axes(const bl_figure *figure, const extent *e, FILE *script)
{
    fprintf(script, "set xlabel '%s' offset 0, 0.4\nset ylabel '%s'\n", figure->x_label,
            figure->y_label);
    if (figure->is_square) {
        const double reach = 1.04 * fmax(fmax(-e->x_low, e->x_high), fmax(-e->y_low, e->y_high));
        fputs("set size square\n", script);
        write_range('x', -reach, reach, script);
        write_range('y', -reach, reach, script);
        return;
    }
    write_range('x', e->x_low, e->x_high, script);
    if (figure->is_log_y) {
        const double top = ceil(log10(e->y_high));
        fprintf(script, "set logscale y\nset format y '10^{%%L}'\nset yrange [1e%.0f:%g]\n",
                fmin(floor(log10(e->y_low)), top - 1), 1.3 * pow(10, top));
    } else if (e->listed_rows) {
        fprintf(script, "set yrange [%g:%g]\nset ytics 1 scale 0 format ''\nset lmargin %zu\n",
                e->y_high + 0.7, e->y_low - 0.7, BL_MIN(e->longest_row, (size_t)50) + 3);
    } else {
        write_range('y', e->y_low, e->y_high + (figure->note ? 0.06 : 0) * (e->y_high - e->y_low),
                    script);
    }
}

static void write_labels(const bl_series *series, FILE *script)
{
    const bool is_listed = series->style == BL_STYLE_INTERVALS;
    for (const bl_mark *mark = series->marks; mark < series->marks + series->count; mark++) {
        if (!mark->text)
            continue;
        fputs("set label ", script);
        write_text(mark->text, script);
        if (is_listed)
            fprintf(script, " at graph 0, first %g right offset -0.7, 0\n", mark->y);
        else
            fprintf(script, " at %.9g, %.9g center offset 0, %g font ',%d' front\n", mark->x,
                    mark->y, series->count > 16 ? 0.45 : 0.6, series->count > 16 ? 6 : 9);
    }
}

/* $values<s> holds x, y, low and high; $bounds<s> holds x and y. */
static void write_data(const bl_series *series, size_t s, FILE *script)
{
    for (int is_bound = 0; is_bound < 2; is_bound++) {
        fprintf(script, "$%s%zu << END\n", is_bound ? "bounds" : "values", s);
        for (const bl_mark *mark = series->marks; mark < series->marks + series->count; mark++)
            if (mark->is_bound == is_bound)
                fprintf(script, "%.12g %.12g %.12g %.12g\n", mark->x, mark->y, mark->low,
                        mark->high);
        fputs("NaN NaN NaN NaN\nEND\n", script); /* gnuplot drops an empty block from the legend */
    }
}

static bool has_estimates(const bl_series *series)
{
    for (const bl_mark *mark = series->marks; mark < series->marks + series->count; mark++)
        if (mark->is_estimate)
            return true;
    return false;
}

/* $estimates<s> holds x and y. */
static void write_estimates(const bl_series *series, size_t s, FILE *script)
{
    fprintf(script, "$estimates%zu << END\n", s);
    for (const bl_mark *mark = series->marks; mark < series->marks + series->count; mark++)
        if (mark->is_estimate)
            fprintf(script, "%.12g %.12g\n", mark->x, mark->y);
    fputs("END\n", script);
}

static void write_plot(const bl_series *series, size_t s, size_t limits_before, FILE *script)
{
    const char *const colour = colours[s % BL_COUNT(colours)];
    const int marker = markers[s % BL_COUNT(markers)];
    const double size = series->count > 1024 ? 0.15 : series->count > 64 ? 0.3 : 0.6;
    fprintf(script, "$values%zu using 1:2 title ", s);
    write_text(series->name, script);
    if (series->style == BL_STYLE_LIMIT)
        fprintf(script, " with lines linecolor 'black' linewidth 0.8 dashtype %zu",
                1 + limits_before % 5);
    else if (series->style == BL_STYLE_CHECKS)
        fputs(" with points linecolor 'black' pointtype 2 pointsize 1", script);
    else if (series->style == BL_STYLE_CURVE)
        fprintf(script,
                " with linespoints linecolor '%s' linewidth 1.2 dashtype %zu pointtype %d "
                "pointsize 0.8 pointinterval %zu",
                colour, 1 + s % 4, marker, 1 + series->count / 40);
    else
        fprintf(script, " with points linecolor '%s' pointtype %d pointsize %g", colour, marker,
                size);

    /* Arrows with flat heads, because gnuplot's own error bars blank out the markers. */
    if (series->style == BL_STYLE_CURVE || series->style == BL_STYLE_INTERVALS)
        fprintf(script,
                ", $values%zu using %s notitle with vectors heads size character 0.3,90 fixed "
                "linecolor '%s'",
                s, series->style == BL_STYLE_CURVE ? "1:3:(0):($4-$3)" : "3:2:($4-$3):(0)", colour);
    if (series->style == BL_STYLE_CURVE)
        fprintf(
            script,
            ", $bounds%zu using 1:2 notitle with points linecolor '%s' pointtype 10 pointsize 0.9",
            s, colour);
    if (has_estimates(series))
        fprintf(script, ", $estimates%zu using 1:2 notitle " ESTIMATE_STYLE " '%s'", s, colour);
}

bl_status bl_gnuplot_script(const bl_figure *figure, const char *extension, FILE *script,
                            bl_error *error)
{
    const extent e = measure(figure);
    BL_TRY(write_page(figure, &e, extension, script, error));
    if (e.marks == 0)
        return BL_REFUSE(error, "the results hold nothing for this figure");
    write_axes(figure, &e, script);
    for (size_t s = 0; s < figure->count; s++) {
        write_labels(&figure->series[s], script);
        write_data(&figure->series[s], s, script);
        if (has_estimates(&figure->series[s]))
            write_estimates(&figure->series[s], s, script);
    }
    for (size_t s = 0, limits = 0; s < figure->count; s++) {
        fputs(s == 0 ? "plot " : ", \\\n", script);
        write_plot(&figure->series[s], s, limits, script);
        limits += figure->series[s].style == BL_STYLE_LIMIT;
    }
    if (e.bounds) {
        fputs(", keyentry with points linecolor 'black' pointtype 10 pointsize 0.9 title ", script);
        write_text(figure->bound_name, script);
    }
    if (e.estimates)
        fputs(", keyentry " ESTIMATE_STYLE " 'black' title '" ESTIMATE_NAME "'", script);
    fputc('\n', script);
    return BL_OK;
}
