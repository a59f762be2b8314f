/* What the jobs that send frames have in common. */
#ifndef BL_STUDY_LINK_TASK_H
#define BL_STUDY_LINK_TASK_H

#include "sim/runner.h"
#include "study/job.h"

#define BL_LINK_COLUMNS                                                               \
    BL_TALLY("payload_bits", "bit", IN_DATA), BL_TALLY("symbols", "symbol", IN_DATA), \
        BL_RATE("efficiency", IN_DATA)

/* Resolves the link's settings, and sets BL_LINK_COLUMNS and the constellation.
 */
bl_status bl_link_task_prepare(const bl_task *task, bl_error *error);

/* The link and a runner for it, in the curve's arena. */
bl_status bl_link_task_start(const bl_task *task, const bl_link **link, bl_runner **runner,
                             bl_error *error);

#endif
