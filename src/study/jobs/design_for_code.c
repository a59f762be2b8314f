#include "study/jobs/design_for_code.h"

#include "optimizer/coded.h"
#include "study/jobs/link_task.h"

#include <string.h>

#define CHOSEN_COLUMNS "best"

bl_status bl_coded_task_prepare(const bl_task *task, bl_error *error)
{
    static const bl_column_spec columns[] = {BL_THRESHOLD_COLUMNS};
    static const bl_column_spec design[] = {BL_WORDS("column_order", ALWAYS),
                                            BL_WORDS("parameters", ALWAYS)};
    bl_settings *const settings = task->settings;
    const bool chooses_columns = strcmp(settings->link.interleaver, CHOSEN_COLUMNS) == 0;
    if (bl_family_of(&settings->family) != &bl_family_apsk)
        return BL_REFUSE(error, "family: the objective threshold takes apsk");
    if (settings->family.rings)
        return BL_REFUSE(error, "rings: label them first with the objective bicm, and give the "
                                "result as the constellation");
    if (!bl_link_is_coded(&settings->link))
        return BL_REFUSE(error, "objective: threshold needs a modcod or a code");
    if (!isnan(fmax(fmax(settings->esn0, settings->peak_snr),
                    fmax(settings->rate, settings->efficiency))))
        return BL_REFUSE(error, "objective: threshold finds the SNR, so give no SNR and no rate");

    BL_TRY(bl_task_add_columns(task, columns, BL_COUNT(columns), error));
    if (chooses_columns)
        settings->link.interleaver = "standard";
    BL_TRY(bl_threshold_task_prepare(task, error));
    if (chooses_columns)
        settings->link.interleaver = CHOSEN_COLUMNS;
    settings->family.start = settings->link.points;
    bl_shape shape;
    BL_TRY(bl_shape_create(&bl_family_apsk, &settings->family, task->curve_arena, &shape, error));
    settings->family.size = shape.size;
    return bl_task_add_columns(task, design, BL_COUNT(design), error);
}

bl_status bl_coded_task_compute(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const double began = bl_seconds();
    bl_coded_request request = {
        task->catalogue, settings->link, settings->family,
        .chooses_columns = strcmp(settings->link.interleaver, CHOSEN_COLUMNS) == 0,
        .search = {settings->effort, settings->seed, task->machine, task->monitor}};
    if (request.chooses_columns)
        request.link.interleaver = "standard";
    bl_coded_optimum best;
    BL_TRY(bl_optimize_coded(&request, scratch, &best, error));
    BL_TRY(bl_threshold_task_search(task, &best.link, scratch, error));
    bl_task_set(task, "seconds", bl_seconds() - began);
    BL_TRY(bl_task_set_text(task, "column_order", best.link.interleaver, error));
    BL_TRY(bl_task_set_text(task, "parameters", best.description, error));
    return bl_task_set_design(task, best.link.points, (bl_history){best.history, best.steps, "dB"},
                              error);
}
