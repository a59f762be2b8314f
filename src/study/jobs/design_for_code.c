/* optimize with the objective threshold: a design for a real code, confirmed by a threshold search.
 */
#include "optimizer/coded.h"
#include "study/jobs/link_task.h"
#include "study/settings/families.h"

#include <string.h>

/* The search for the best order of the columns starts from the standard's. */
static bool chooses_columns(const bl_task *task)
{
    return strcmp(task->asked->link.codec.interleaver, "best") == 0;
}

static bl_status check_settings(const bl_settings *settings, bl_error *error)
{
    if (!bl_family_options_of(settings, NULL).family->has_rings)
        return BL_REFUSE(error, "family: the objective threshold takes apsk");
    if (settings->rings)
        return BL_REFUSE(error, "rings: label them first with the objective bicm, and give the "
                                "result as the constellation");
    if (!bl_request_is_coded(&settings->link))
        return BL_REFUSE(error, "objective: threshold needs a modcod or a code");
    if (settings->snr.axis != BL_SNR_NONE || !isnan(settings->rate) || !isnan(settings->efficiency))
        return BL_REFUSE(error, "objective: threshold finds the SNR, so give no SNR and no rate");
    return BL_OK;
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;
    BL_TRY(check_settings(settings, error));
    BL_TRY(BL_ADD_COLUMNS(task, error, BL_THRESHOLD_COLUMNS));
    if (chooses_columns(task))
        settings->link.codec.interleaver = "standard";
    BL_TRY(bl_threshold_task_prepare(task, error));
    if (chooses_columns(task))
        settings->link.codec.interleaver = task->asked->link.codec.interleaver;
    const bl_family_options family = bl_family_options_of(settings, task->loaded->points);
    bl_shape shape;
    BL_TRY(bl_shape_create(&family, task->curve_arena, &shape, error));
    settings->size = shape.size;
    return BL_ADD_COLUMNS(task, error, BL_WORDS("column_order", ALWAYS),
                          BL_WORDS("parameters", ALWAYS));
}

static bl_status run(const bl_task *task, bl_error *error)
{
    if (bl_task_extras(task)->has_result && !bl_threshold_task_asks_for_more(task))
        return BL_OK;
    BL_SCRATCH scratch = {0};
    const bl_settings *const settings = task->settings;
    const double began = bl_seconds();
    bl_coded_request request = {
        bl_task_inputs(task), bl_family_options_of(settings, task->loaded->points),
        chooses_columns(task),
        .search = {settings->effort, settings->seed, task->machine, task->monitor}};
    if (request.chooses_columns)
        request.link.request.codec.interleaver = "standard";
    bl_coded_optimum best;
    BL_TRY(bl_optimize_coded(&request, &scratch, &best, error));
    BL_TRY(bl_threshold_task_search(task, &best.link, &scratch, error));
    bl_task_set(task, "seconds", bl_seconds() - began);
    BL_TRY(bl_task_set_text(task, "column_order", best.link.request.codec.interleaver, error));
    BL_TRY(bl_task_set_text(task, "parameters", best.description, error));
    return bl_task_set_design(task, best.link.loaded.points,
                              (bl_history){best.history, best.steps, "dB"}, error);
}

const bl_job bl_job_design_for_code = {prepare, .run = run};
