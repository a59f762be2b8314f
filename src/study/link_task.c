#include "study/link_task.h"

#include <math.h>

static void resolve_min_sum(bl_decoder_options *decoder)
{
    if (isnan(decoder->min_sum_scale))
        decoder->min_sum_scale = isnan(decoder->min_sum_offset) ? 0.875 : 1;
    if (isnan(decoder->min_sum_offset))
        decoder->min_sum_offset = 0;
}

bl_status bl_link_task_prepare(const bl_task *task, bl_error *error)
{
    bl_link_options *const options = &task->settings->link;
    resolve_min_sum(&options->decoder);
    const bl_link **link = *task->curve_state;
    if (!link) {
        BL_NEW(link, 1, task->curve_arena, error);
        BL_TRY(bl_link_create(task->catalogue, options, task->curve_arena, link, error));
        *task->curve_state = link;
    }

    BL_TRY(bl_task_use_constellation(task, (*link)->constellation, error));
    *options = (*link)->options;
    options->points = bl_task_extras(task)->constellation; /* a file is read only this once */
    bl_task_set(task, "payload_bits", (double)(*link)->payload_bits);
    bl_task_set(task, "symbols", (double)(*link)->symbols);
    bl_task_set(task, "efficiency", bl_link_efficiency(*link));
    return BL_OK;
}

bl_status bl_link_task_start(const bl_task *task, const bl_link **link, bl_runner **runner,
                             bl_error *error)
{
    BL_TRY(bl_link_create(task->catalogue, &task->settings->link, task->curve_arena, link, error));
    return bl_runner_create(*link, task->machine, task->curve_arena, runner, error);
}
