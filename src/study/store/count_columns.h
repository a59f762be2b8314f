/* A simulation's counts, in its row of the results. */
#ifndef BL_STUDY_STORE_COUNT_COLUMNS_H
#define BL_STUDY_STORE_COUNT_COLUMNS_H

#include "sim/counts.h"
#include "study/jobs/job.h"

/* The first is called before bl_link_task_prepare, for the order of the columns, and the second
 * after it. */
bl_status bl_count_columns_add(const bl_task *task, bl_error *error);
bl_status bl_count_columns_describe(const bl_task *task, const bl_link *link, bl_error *error);

/* All zero for a row that has not run. */
bl_counts bl_counts_load(const bl_results *results, size_t row);

/* With the rates that follow from them. */
bl_status bl_counts_store(bl_results *results, size_t row, const bl_counts *counts,
                          bl_error *error);

/* Is the row's FER below `stop_below`, so that its curve ends there? */
bool bl_row_ends_curve(const bl_results *results, size_t row, double stop_below);

#endif
