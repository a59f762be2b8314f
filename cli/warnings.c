#include "cli/warnings.h"

#include "study/store/upgrade.h"

#include <stdio.h>

void warn_about_row(const bl_results *results, size_t row)
{
    const char *const warning = bl_results_text(results, row, "warning");
    const char *const outdated = bl_outdated_figure(results, row);
    if (outdated)
        fprintf(stderr, "bicmlab: warning: row %zu: %s; running it with --resume corrects that\n",
                row + 1, outdated);
    if (*warning)
        fprintf(stderr, "bicmlab: warning: row %zu, %s: %s\n", row + 1,
                bl_results_text(results, row, "curve"), warning);
}

void warn_about_first_decoder(const bl_results *results)
{
    size_t rows = 0;
    for (size_t row = 0; row < results->rows; row++)
        rows += bl_is_of_earlier_decoder(results, row);
    if (rows > 0)
        fprintf(stderr,
                "bicmlab: warning: an earlier decoder, which could show a false floor, counted "
                "frames in %zu of the rows; running them with --overwrite corrects that\n",
                rows);
}
