/* The figures that results can be drawn as. A new kind is a function and a row in plots.c. */
#ifndef BL_IO_PLOTS_H
#define BL_IO_PLOTS_H

#include "core/names.h"
#include "io/figure.h"
#include "io/results.h"

#define BL_MAX_PLOTTED_FILES ((size_t)200)

/* Results to be drawn together. Curves that share a name across files get their file's in front. */
typedef struct {
    const bl_results *results;
    const char *name;
} bl_plot_input;

/* The first is "auto": the first of the others that the results suit. */
extern const bl_names bl_plot_names;

extern const bl_names bl_plot_format_names;

/* Is this kind worth drawing for these results, when the user has not asked for one? */
bool bl_plot_suits(size_t kind, const bl_results *results);

/* `title` may be NULL, for the results' own. */
bl_status bl_plot(size_t kind, const bl_plot_input *inputs, size_t count, const char *title,
                  const char *path, bl_error *error);

#endif
