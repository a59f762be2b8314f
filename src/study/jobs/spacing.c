/* spacing: the distances between the components of rotated vectors. */
#include "link/spacing.h"
#include "study/jobs/link_task.h"

static bl_status prepare(const bl_task *task, bl_error *error)
{
    static const bl_column_spec columns[] = {
        BL_WHOLE("least_cells", "cell", ALWAYS),    BL_WHOLE("median_cells", "cell", ALWAYS),
        BL_WHOLE("vectors", "vector", ALWAYS),      BL_WHOLE("payload_bits", "bit", NEVER),
        BL_WHOLE("symbols", "symbol", ALWAYS),      BL_RATE("efficiency", NEVER),
        BL_WHOLE("distance_cells", "cell", ALWAYS), BL_WHOLE("vectors_within", "vector", ALWAYS)};
    BL_TRY(bl_task_add_columns(
        task, columns, BL_COUNT(columns) - (isnan(task->settings->distance) ? 2 : 0), error));
    const bl_link *link;
    BL_TRY(bl_link_task_prepare(task, &link, error));
    return link->modem->rotation && bl_rotated_symbols(link->modem->rotation, link->symbols) > 0
               ? BL_OK
               : BL_REFUSE(error, "spacing needs a rotation, and a frame of at least one vector");
}

static bl_status compute(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const double distance = floor(task->settings->distance);
    const bl_link *link;
    bl_spacing spacing;
    BL_TRY(bl_task_create_link(task, scratch, &link, error));
    BL_TRY(bl_link_spacing(link, scratch, &spacing, error));
    const size_t middle = spacing.count / 2;
    bl_task_set(task, "least_cells", spacing.distances[0]);
    bl_task_set(task, "median_cells", spacing.distances[middle]);
    bl_task_set(task, "vectors", (double)spacing.count);
    if (isnan(distance))
        return BL_OK;
    size_t within = 0;
    while (within < spacing.count && spacing.distances[within] <= distance)
        within++;
    bl_task_set(task, "distance_cells", distance);
    bl_task_set(task, "vectors_within", (double)within);
    return BL_OK;
}

const bl_job bl_job_spacing = {prepare, .compute = compute};
