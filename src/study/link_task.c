#include "study/link_task.h"

#include <math.h>

bl_status bl_channel_task_prepare(const bl_task *task, bl_error *error)
{
    static const bl_column_spec columns[] = {BL_DECIBELS("ibo_db", ALWAYS),
                                             BL_DECIBELS("obo_db", ALWAYS)};
    bl_settings *const settings = task->settings;
    if (!bl_has_amplifier(settings))
        return isnan(settings->csat_n)
                   ? BL_OK
                   : BL_REFUSE(error, "csat_n: needs a channel with an amplifier");
    if (!isnan(fmax(settings->esn0, fmax(settings->ebn0, settings->peak_snr))))
        return BL_REFUSE(error, "channel: with an amplifier the SNR axis is csat_n");
    bl_amplifier_options *const amplifier = &settings->link.channel.amplifier;
    if (bl_channel_model_of(&settings->link.channel)->amplifier == bl_measured_amplifier) {
        if (!amplifier->path)
            return BL_REFUSE(error, "channel: measured needs an amplifier file");
        BL_TRY_AT(bl_amplifier_table_read(amplifier->path, &task->results->arena, &amplifier->table,
                                          error),
                  error, "amplifier");
        const bl_amplifier_table *const table = amplifier->table;
        const double *const arrays[] = {table->input_db, table->output_db, table->phase_deg};
        BL_TRY(bl_task_record_checksum(task, "amplifier_checksum", arrays, BL_COUNT(arrays),
                                       table->rows, error));
    }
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
    bl_task_set(task, "payload_bits", (double)(*link)->payload_bits);
    bl_task_set(task, "symbols", (double)(*link)->symbols);
    bl_task_set(task, "efficiency", bl_link_efficiency(*link));
    return BL_OK;
}
