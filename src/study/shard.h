/* Dividing a study among runs that do not talk to each other. The points are dealt in turn. A
 * simulated point that only its max_frames can end is divided by frames instead, since no shard
 * need know of the others' errors. */
#ifndef BL_STUDY_SHARD_H
#define BL_STUDY_SHARD_H

#include "study/plan.h"

/* Of the points' settings that have one of the roles. */
bl_fingerprint bl_plan_fingerprint(const bl_plan *plan, const bl_results *results, unsigned roles);

/* Reads "I/N". */
bl_status bl_shard_parse(const char *text, size_t *index, size_t *count, bl_error *error);

/* Marks the results as that shard's, and the points that it leaves to the others. Adds the columns
 * point, curve_number and is_divided, which merging needs. */
bl_status bl_shard_deal(const char *text, bl_plan *plan, bl_results *results, bl_error *error);

#endif
