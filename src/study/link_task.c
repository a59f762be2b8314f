#include "study/link_task.h"

#include <math.h>

/* Neighbouring points with the same channel share what is loaded for it. */
static bl_status load_channel(const bl_task *task, bl_error *error)
{
    bl_channel_options *const channel = &task->settings->link.channel;
    if (task->earlier_on_curve)
        *channel = task->earlier_on_curve->link.channel;
    BL_TRY(bl_channel_load(channel, &task->results->arena, error));
    const bl_amplifier_table *const table = channel->amplifier.table;
    const bl_paths *const paths = channel->paths;
    if (table)
        return bl_task_record_checksum(
            task, "amplifier_checksum",
            (const double *const[]){table->input_db, table->output_db, table->phase_deg}, 3,
            table->rows, error);
    if (bl_channel_model_of(channel)->paths == bl_file_paths)
        return bl_task_record_checksum(task, "taps_checksum",
                                       (const double *const[]){paths->delays, paths->re, paths->im},
                                       3, paths->count, error);
    return BL_OK;
}

bl_status bl_rotation_task_prepare(const bl_task *task, const bl_constellation *points,
                                   bl_error *error)
{
    bl_rotation_options *const rotation = &task->settings->link.rotation;
    BL_TRY(bl_rotation_load(rotation, points, &task->results->arena, error));
    if (!rotation->matrix)
        return BL_OK;
    const double *rows[BL_MAX_DIMENSIONS];
    for (size_t r = 0; r < rotation->dimensions; r++)
        rows[r] = rotation->matrix->at[r];
    return bl_task_record_checksum(task, "rotation_checksum", rows, rotation->dimensions,
                                   rotation->dimensions, error);
}

bl_status bl_channel_task_prepare(const bl_task *task, bl_error *error)
{
    static const bl_column_spec columns[] = {BL_DECIBELS("ibo_db", ALWAYS),
                                             BL_DECIBELS("obo_db", ALWAYS)};
    const bl_settings *const settings = task->settings;
    BL_TRY(load_channel(task, error));
    if (!bl_has_amplifier(settings))
        return isnan(settings->csat_n)
                   ? BL_OK
                   : BL_REFUSE(error, "csat_n: needs a channel with an amplifier");
    if (!isnan(fmax(settings->esn0, fmax(settings->ebn0, settings->peak_snr))))
        return BL_REFUSE(error, "channel: with an amplifier the SNR axis is csat_n");
    return bl_task_add_columns(task, columns, BL_COUNT(columns), error);
}

void bl_task_set_back_off(const bl_task *task, const bl_tuning *tuning)
{
    if (bl_has_amplifier(task->settings)) {
        bl_task_set(task, "ibo_db", tuning->ibo_db);
        bl_task_set(task, "obo_db", tuning->obo_db);
    }
}

bl_status bl_link_task_prepare(const bl_task *task, bl_error *error)
{
    bl_link_options *const options = &task->settings->link;

    BL_TRY(bl_channel_task_prepare(task, error));
    const bl_link **link = *task->curve_state;
    if (!link) {
        BL_NEW(link, 1, task->curve_arena, error);
        BL_TRY(bl_link_create(task->catalogue, options, task->curve_arena, link, error));
        *task->curve_state = link;
    }

    BL_TRY(bl_task_use_constellation(task, (*link)->constellation, error));
    *options = (*link)->options;
    options->points = bl_task_extras(task)->constellation; /* a file is read only this once */
    if (options->rotation.matrix) { /* which must outlast the curve's arena too */
        bl_matrix *matrix;
        BL_NEW(matrix, 1, &task->results->arena, error);
        *matrix = *options->rotation.matrix;
        options->rotation.matrix = matrix;
    }
    BL_TRY(bl_rotation_task_prepare(task, options->points, error));
    bl_task_set(task, "payload_bits", (double)(*link)->payload_bits);
    bl_task_set(task, "symbols", (double)(*link)->symbols);
    bl_task_set(task, "efficiency", bl_link_efficiency(*link));
    return BL_OK;
}
