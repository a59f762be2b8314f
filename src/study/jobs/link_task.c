#include "study/jobs/link_task.h"

#include "channel/channel.h"

#include <string.h>

/* The points of a curve share their channel. */
static bl_status load_channel(const bl_task *task, bl_error *error)
{
    const bl_channel_options *const options = &task->settings->link.channel;
    if (task->continues_curve)
        task->loaded->channel = task->loaded_earlier->channel;
    else
        BL_TRY(bl_channel_create(bl_channel_kind_at(options->kind), options, &task->results->arena,
                                 &task->loaded->channel, error));
    const bl_channel *const channel = task->loaded->channel;
    const bl_channel_file *const file = &channel->file;
    if (!channel->kind->file_setting)
        return BL_OK;
    BL_TRY(bl_task_warn(task, "", error));
    return bl_task_record_fingerprint(
        task, channel->kind->file_setting,
        bl_fingerprint_of_numbers(file->columns, BL_COUNT(file->columns), file->rows), error);
}

bl_status bl_task_use_rotation(const bl_task *task, const bl_matrix *matrix, bl_error *error)
{
    if (!matrix)
        return BL_OK;
    bl_matrix *copy;
    BL_NEW(copy, 1, &task->results->arena, error);
    *copy = *matrix;
    task->loaded->rotation = copy;
    task->settings->link.rotation.dimensions = matrix->dimensions;
    const double *rows[BL_MAX_DIMENSIONS];
    for (size_t r = 0; r < matrix->dimensions; r++)
        rows[r] = matrix->at[r];
    return bl_task_record_fingerprint(
        task, "rotation", bl_fingerprint_of_numbers(rows, matrix->dimensions, matrix->dimensions),
        error);
}

bl_status bl_channel_task_prepare(const bl_task *task, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    BL_TRY(load_channel(task, error));
    const bl_snr_axis axis = settings->snr.axis;
    if (!bl_has_amplifier(settings))
        return axis == BL_SNR_CSAT_N ? BL_REFUSE(error, "csat_n: needs a channel with an amplifier")
                                     : BL_OK;
    if (axis != BL_SNR_CSAT_N && axis != BL_SNR_NONE)
        return BL_REFUSE(error, "channel: with an amplifier the SNR axis is csat_n");
    return BL_ADD_COLUMNS(task, error, BL_DECIBELS("ibo_db", ALWAYS),
                          BL_DECIBELS("obo_db", ALWAYS));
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
    const bl_codec_options *const own = &task->settings->link.codec;
    const bl_codec_options *const earlier = task->earlier ? &task->earlier->link.codec : NULL;
    const bl_ldpc **const code = &task->loaded->ldpc;
    if (!own->code || !bl_is_code_file(own->code))
        return BL_OK;
    if (earlier && task->loaded_earlier->ldpc && strcmp(earlier->code, own->code) == 0 &&
        bl_code_options_equal(&earlier->code_file, &own->code_file))
        *code = task->loaded_earlier->ldpc;
    else
        BL_TRY_AT(bl_catalogue_code(task->catalogue, own->code, &own->code_file,
                                    &task->results->arena, code, error),
                  error, "code");
    return bl_task_record_fingerprint(task, "code", fingerprint_of_code(*code), error);
}

static bl_status record_interleaver(const bl_task *task, const bl_interleaver *interleaver,
                                    bl_error *error)
{
    if (!interleaver || !interleaver->is_from_file)
        return BL_OK;
    bl_fingerprint fingerprint = {0};
    for (size_t n = 0; n < interleaver->bits * interleaver->symbols; n++)
        bl_fingerprint_add(&fingerprint, interleaver->source[n]);
    return bl_task_record_fingerprint(task, "interleaver", fingerprint, error);
}

/* What the points of a curve share while they are prepared. */
typedef struct {
    const bl_link *link;
    bl_link_request resolved;
} prepared;

bl_status bl_link_task_prepare(const bl_task *task, const bl_link **out, bl_error *error)
{
    BL_TRY(bl_channel_task_prepare(task, error));
    BL_TRY(load_code(task, error));
    prepared *curve = *task->curve_state;
    if (!curve) {
        const bl_link_inputs inputs = bl_task_inputs(task);
        BL_NEW(curve, 1, task->curve_arena, error);
        BL_TRY(bl_link_create(&inputs, task->curve_arena, &curve->link, &curve->resolved, error));
        *task->curve_state = curve;
    }
    const bl_link *const link = curve->link;
    *out = link;
    if (bl_task_packets(task, link) && link->modem->options.uncoded_planes)
        return BL_REFUSE(error, "packet_bits: packets are not counted beside uncoded bits");
    task->settings->link = curve->resolved;
    bl_task_set(task, "payload_bits", (double)link->payload_bits);
    bl_task_set(task, "symbols", (double)link->symbols);
    bl_task_set(task, "efficiency", bl_link_efficiency(link));
    if (link->codec->is_coded) {
        BL_TRY(bl_task_add_columns(task, &bl_decoder_version_column, 1, error));
        bl_task_set(task, bl_decoder_version_column.name, BL_DECODER_VERSION);
    }
    BL_TRY(bl_task_use_constellation(task, bl_link_points(link), error));
    BL_TRY(bl_task_use_rotation(task, link->modem->options.rotation, error));
    return record_interleaver(task, link->codec->interleaver, error);
}
