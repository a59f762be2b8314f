#include "study/link_task.h"

#include "core/file.h"

#include <math.h>

static void resolve_min_sum(bl_decoder_options *decoder)
{
    if (isnan(decoder->min_sum_scale))
        decoder->min_sum_scale = isnan(decoder->min_sum_offset) ? 0.875 : 1;
    if (isnan(decoder->min_sum_offset))
        decoder->min_sum_offset = 0;
}

/* The MODCOD, and whichever of its parts were replaced. */
static bl_status name_curve(const bl_task *task, const bl_link_options *given, bl_error *error)
{
    const char *const constellation = given->constellation && bl_file_exists(given->constellation)
                                          ? bl_path_name(given->constellation)
                                          : given->constellation;
    const char *const parts[] = {given->modcod, constellation,
                                 bl_link_is_coded(given) ? given->code : "uncoded"};
    const char *present[BL_COUNT(parts)];
    size_t count = 0;
    for (size_t p = 0; p < BL_COUNT(parts); p++)
        if (parts[p])
            present[count++] = parts[p];
    char name[BL_MAX_VALUE_LENGTH];
    bl_names_join((bl_names){present, count, sizeof present[0]}, name, sizeof name);
    return bl_task_set_text(task, "curve", name, error);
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
    BL_TRY(name_curve(task, options, error));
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
