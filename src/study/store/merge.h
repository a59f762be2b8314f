/* Joining results files: all the shards of one study, or runs of the same curves at different SNRs.
 */
#ifndef BL_STUDY_STORE_MERGE_H
#define BL_STUDY_STORE_MERGE_H

#include "io/results.h"

/* *out is the caller's to destroy, even after a failure. */
bl_status bl_merge(const char *const *paths, size_t count, bl_results **out, bl_error *error);

#endif
