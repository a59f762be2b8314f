/* The gnuplot script of a figure. It writes the image to standard output. */
#ifndef BL_IO_GNUPLOT_H
#define BL_IO_GNUPLOT_H

#include "io/figure.h"

#include <stdio.h>

/* `extension` is ".png", ".svg" or ".pdf". */
bl_status bl_gnuplot_script(const bl_figure *figure, const char *extension, FILE *script,
                            bl_error *error);

#endif
