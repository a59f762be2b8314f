/* optimize with the family rotation. */
#ifndef BL_STUDY_JOBS_DESIGN_ROTATION_H
#define BL_STUDY_JOBS_DESIGN_ROTATION_H

#include "study/jobs/job.h"

bl_status bl_rotation_design_prepare(const bl_task *task, bl_error *error);
bl_status bl_rotation_design_compute(const bl_task *task, bl_arena *scratch, bl_error *error);

#endif
