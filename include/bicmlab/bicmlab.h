/* libbicmlab: link simulation and constellation design.
 *
 * A study is a job and its settings, by the names and in the notation of docs/settings.md. Running
 * it gives the table that the bicmlab command prints.
 *
 * Numbers are read and written with a decimal point, whatever the program's locale. Separate
 * threads may run separate studies at once. An error in GSL makes the call fail, and does not reach
 * the program's own GSL handler, which is back in place when no call is running. */
#ifndef BICMLAB_BICMLAB_H
#define BICMLAB_BICMLAB_H

#include <bicmlab/results.h>
#include <bicmlab/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/* "major.minor.patch" */
BL_API const char *bl_version(void);

typedef struct bl_study bl_study;

/* An empty study of a job, such as "simulate". */
BL_API bl_status bl_study_create(const char *job, bl_study **study, bl_error *error);

/* A study from a YAML file. */
BL_API bl_status bl_study_load(const char *path, bl_study **study, bl_error *error);

/* Accepts NULL. */
BL_API void bl_study_destroy(bl_study *study);

/* Sets or replaces a setting, as a flag would: ("esn0", "0:0.5:3") or ("decoder", "fast,bp"). */
BL_API bl_status bl_study_set(bl_study *study, const char *key, const char *value, bl_error *error);

/* Runs every point. Writes a results file only if `out` is set, and draws no figures. On success
 * the caller destroys *results; on failure it is NULL. */
BL_API bl_status bl_study_run(const bl_study *study, bl_results **results, bl_error *error);

#ifdef __cplusplus
}
#endif

#endif
