/* A study spread out into its points, each checked and given its row of the results. */
#ifndef BL_STUDY_PLAN_H
#define BL_STUDY_PLAN_H

#include "cluster/team.h"
#include "study/jobs/job.h"
#include "study/settings/study.h"

typedef struct {
    bl_settings asked;    /* what the user gave, and the defaults */
    bl_settings settings; /* those, resolved by the job's `prepare`: what the row records */
    bl_loaded loaded;
    bl_machine machine;
    size_t case_index;
    size_t curve;       /* neighbours that differ only in the SNR have the same */
    bool is_for_others; /* in a shard */
} bl_point;

typedef struct {
    const bl_study *study;
    bl_point *points;
    size_t count;
    const bl_team *team; /* or NULL */
} bl_plan;

/* Every case, times every combination of its lists. The first key given varies slowest, and the SNR
 * fastest. */
bl_status bl_plan_expand(const bl_study *study, bl_arena *arena, bl_plan *plan, bl_error *error);

/* The same, and then checks and resolves every point and records it in its row of new results,
 * which the caller destroys even after a failure. Points that turn out the same as an earlier one
 * are dropped. */
bl_status bl_plan_create(const bl_study *study, bl_arena *arena, bl_plan *plan, bl_results **out,
                         bl_error *error);

/* Calls `step` on each point in turn. `context` is passed on. */
bl_status bl_plan_walk(const bl_plan *plan, bl_results *results, const bl_monitor *monitor,
                       bl_status (*step)(const bl_task *task, void *context, bl_error *error),
                       void *context, bl_error *error);

#endif
