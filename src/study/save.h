/* The `save` setting: each row's constellation as a label,i,q file. */
#ifndef BL_STUDY_SAVE_H
#define BL_STUDY_SAVE_H

#include "study/plan.h"

/* One path per point: `path` itself for a single point, else with the point's settings before the
 * extension. Checks that each can be written and, unless `may_replace`, that it is new or holds its
 * row's stored result already. */
bl_status bl_save_paths(const bl_plan *plan, const bl_results *results, const char *path,
                        bool may_replace, bl_arena *arena, const char ***paths, bl_error *error);

bl_status bl_save_design(const bl_results *results, size_t row, const char *path, bl_error *error);

#endif
