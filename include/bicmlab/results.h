/* Reading results: a table with one row per point, and the columns of docs/results.md. */
#ifndef BICMLAB_RESULTS_H
#define BICMLAB_RESULTS_H

#include <bicmlab/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bl_results bl_results;

/* Reads a results file. */
BL_API bl_status bl_results_open(const char *path, bl_results **results, bl_error *error);

/* Accepts NULL. */
BL_API void bl_results_destroy(bl_results *results);

BL_API size_t bl_results_rows(const bl_results *results);

/* A result such as "fer", or a setting such as "seed". NAN or "" where there is none of that type.
 * Text lasts as long as `results`. */
BL_API double bl_results_number(const bl_results *results, size_t row, const char *column);
BL_API const char *bl_results_text(const bl_results *results, size_t row, const char *column);

#ifdef __cplusplus
}
#endif

#endif
