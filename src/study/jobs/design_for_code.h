/* optimize with the objective threshold: a design for a real code, confirmed by a threshold search.
 */
#ifndef BL_STUDY_JOBS_DESIGN_FOR_CODE_H
#define BL_STUDY_JOBS_DESIGN_FOR_CODE_H

#include "study/jobs/job.h"

bl_status bl_coded_task_prepare(const bl_task *task, bl_error *error);
bl_status bl_coded_task_compute(const bl_task *task, bl_arena *scratch, bl_error *error);

#endif
