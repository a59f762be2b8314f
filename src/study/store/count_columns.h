/* A simulation's counts, in its row of the results. */
#ifndef BL_STUDY_STORE_COUNT_COLUMNS_H
#define BL_STUDY_STORE_COUNT_COLUMNS_H

#include "io/results.h"
#include "sim/counts.h"

/* All zero for a row that has not run. */
bl_counts bl_counts_load(const bl_results *results, size_t row);

/* With the rates that follow from them. */
bl_status bl_counts_store(bl_results *results, size_t row, const bl_counts *counts,
                          bl_error *error);

/* Is the row's FER below `stop_below`, so that its curve ends there? */
bool bl_row_ends_curve(const bl_results *results, size_t row, double stop_below);

#endif
