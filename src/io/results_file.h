/* Results as HDF5. docs/results.md describes the file; bl_results_open reads it. */
#ifndef BL_IO_RESULTS_FILE_H
#define BL_IO_RESULTS_FILE_H

#include "io/results.h"

/* Raise this for any change that an older reader would misread, keep reading the older versions,
 * and add a file of the new one to tests/data/. */
#define BL_FORMAT_VERSION 1

/* Writes the rows that have a result, replacing the file in one step. */
bl_status bl_results_save(const bl_results *results, const char *path, bl_error *error);

/* The constellation of a row of a results file, from 1; or, for row 0, the one that all its rows
 * have. */
bl_status bl_stored_constellation(const char *path, size_t row, bl_arena *arena,
                                  const bl_constellation **out, bl_error *error);

#endif
