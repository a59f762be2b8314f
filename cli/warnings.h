/* What a table's reader must know beside its numbers, on standard error. */
#ifndef BL_CLI_WARNINGS_H
#define BL_CLI_WARNINGS_H

#include "io/results.h"

/* Prints the row's warning, if it has one. */
void warn_about_row(const bl_results *results, size_t row);

/* Says in one line how many rows an earlier decoder counted, if any. */
void warn_about_first_decoder(const bl_results *results);

#endif
