/* What the ranks other than the first do, and how the first checks them. */
#ifndef BL_STUDY_SERVE_H
#define BL_STUDY_SERVE_H

#include "study/plan.h"

/* Answers the leader until it says to leave. */
void bl_study_serve(const bl_study *study, const bl_team *team);

/* Do all ranks have the leader's points and stop rules, the same files behind them, and no shard or
 * results file of their own? */
bl_status bl_team_check_plan(const bl_plan *plan, const bl_results *results, bl_error *error);

#endif
