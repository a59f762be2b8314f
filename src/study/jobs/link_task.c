#include "study/jobs/link_task.h"

#include <math.h>
#include <string.h>

/* Neighbouring points with the same channel share what is loaded for it. */
static bl_status load_channel(const bl_task *task, bl_error *error)
{
    bl_channel_options *const channel = &task->settings->link.channel;
    if (task->continues_curve)
        *channel = task->earlier->link.channel;
    BL_TRY(bl_channel_load(channel, &task->results->arena, error));
    const bl_amplifier_table *const table = channel->amplifier.table;
    const bl_paths *const paths = channel->paths;
    if (table) {
        const double *const arrays[] = {table->input_db, table->output_db, table->phase_deg};
        return bl_task_record_fingerprint(
            task, "amplifier_checksum",
            bl_fingerprint_of_numbers(arrays, BL_COUNT(arrays), table->rows), error);
    }
    if (bl_channel_model_of(channel)->paths == bl_file_paths) {
        BL_TRY(bl_task_warn(task, "", error));
        const double *const arrays[] = {paths->delays, paths->re, paths->im};
        return bl_task_record_fingerprint(
            task, "taps_checksum",
            bl_fingerprint_of_numbers(arrays, BL_COUNT(arrays), paths->count), error);
    }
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
    return bl_task_record_fingerprint(
        task, "rotation_checksum",
        bl_fingerprint_of_numbers(rows, rotation->dimensions, rotation->dimensions), error);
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

static bl_fingerprint fingerprint_of_code(const bl_ldpc *code)
{
    bl_fingerprint fingerprint = {0};
    bl_fingerprint_add(&fingerprint, code->n);
    bl_fingerprint_add(&fingerprint, code->z);
    for (size_t t = 0; t < code->layers; t++) {
        for (size_t c = code->layer_start[t]; c < code->layer_start[t + 1]; c++) {
            bl_fingerprint_add(&fingerprint, t << 32 | code->circulants[c].block);
            bl_fingerprint_add(&fingerprint, code->circulants[c].shift);
        }
    }
    for (size_t p = 0; p < code->punctured_count; p++)
        bl_fingerprint_add(&fingerprint, code->punctured[p]);
    return fingerprint;
}

/* A code from a file is read once, and kept for as long as the points that follow have the same. */
static bl_status load_code(const bl_task *task, bl_error *error)
{
    bl_link_options *const own = &task->settings->link;
    const bl_link_options *const earlier = task->earlier ? &task->earlier->link : NULL;
    if (!own->code || !bl_is_code_file(own->code))
        return BL_OK;
    if (earlier && earlier->ldpc && strcmp(earlier->code, own->code) == 0 &&
        bl_code_options_equal(&earlier->code_file, &own->code_file))
        own->ldpc = earlier->ldpc;
    else
        BL_TRY_AT(bl_catalogue_code(task->catalogue, own->code, &own->code_file,
                                    &task->results->arena, &own->ldpc, error),
                  error, "code");
    return bl_task_record_fingerprint(task, "code_checksum", fingerprint_of_code(own->ldpc), error);
}

/* The link lasts for its curve only, but the point's settings for the whole run. */
static bl_status keep_options(const bl_task *task, const bl_link *link, bl_error *error)
{
    bl_link_options *const options = &task->settings->link;
    const bl_ldpc *const from_file = options->ldpc;
    BL_TRY(bl_task_use_constellation(task, link->constellation, error));
    *options = link->options;
    options->ldpc = from_file;
    options->points = bl_task_extras(task)->constellation;
    if (options->rotation.matrix) {
        bl_matrix *matrix;
        BL_NEW(matrix, 1, &task->results->arena, error);
        *matrix = *options->rotation.matrix;
        options->rotation.matrix = matrix;
    }
    BL_TRY(bl_rotation_task_prepare(task, options->points, error));
    if (!link->interleaver->is_from_file)
        return BL_OK;
    bl_fingerprint fingerprint = {0};
    for (size_t n = 0; n < link->interleaver->bits * link->interleaver->symbols; n++)
        bl_fingerprint_add(&fingerprint, link->interleaver->source[n]);
    return bl_task_record_fingerprint(task, "interleaver_checksum", fingerprint, error);
}

bl_status bl_link_task_prepare(const bl_task *task, bl_error *error)
{
    BL_TRY(bl_channel_task_prepare(task, error));
    BL_TRY(load_code(task, error));
    const bl_link **link = *task->curve_state;
    if (!link) {
        BL_NEW(link, 1, task->curve_arena, error);
        BL_TRY(
            bl_link_create(task->catalogue, &task->settings->link, task->curve_arena, link, error));
        *task->curve_state = link;
    }
    bl_task_set(task, "payload_bits", (double)(*link)->payload_bits);
    bl_task_set(task, "symbols", (double)(*link)->symbols);
    bl_task_set(task, "efficiency", bl_link_efficiency(*link));
    if ((*link)->ldpc) {
        BL_TRY(bl_task_add_columns(task, &bl_decoder_version_column, 1, error));
        bl_task_set(task, bl_decoder_version_column.name, BL_DECODER_VERSION);
    }
    return keep_options(task, *link, error);
}
