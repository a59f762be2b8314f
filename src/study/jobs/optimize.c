/* optimize: three jobs under one command. Each point's family and objective choose among them. */
#include "study/jobs/job.h"
#include "study/settings/families.h"

extern const bl_job bl_job_design_for_rate, bl_job_design_for_code, bl_job_design_rotation;

static const bl_job *job_of(const bl_task *task)
{
    static const bl_job *const jobs[] = {[BL_DESIGN_FOR_RATE] = &bl_job_design_for_rate,
                                         [BL_DESIGN_FOR_CODE] = &bl_job_design_for_code,
                                         [BL_DESIGN_ROTATION] = &bl_job_design_rotation};
    return jobs[bl_design_job_of(task->settings)];
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    return job_of(task)->prepare(task, error);
}

static bl_status run(const bl_task *task, bl_error *error)
{
    return job_of(task)->run(task, error);
}

const bl_job bl_job_optimize = {prepare, run};
