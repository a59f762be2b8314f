#include "study/rate_task.h"

#include "core/decibel.h"

static const bl_column_spec columns[] = {
    BL_DECIBELS("esn0_db", ALWAYS),    BL_DECIBELS("peak_snr_db", ALWAYS),
    BL_RATE("bicm", ALWAYS),           BL_RATE("cm", ALWAYS),
    BL_RATE("shannon", ALWAYS),        BL_DECIBELS("gap_db", ALWAYS),
    BL_DECIBELS("cm_gap_db", IN_DATA),
};

static const char *const bit_columns[BL_MAX_LABEL_BITS] = {
    "bit_0", "bit_1", "bit_2",  "bit_3",  "bit_4",  "bit_5",  "bit_6",  "bit_7",
    "bit_8", "bit_9", "bit_10", "bit_11", "bit_12", "bit_13", "bit_14", "bit_15"};

double bl_rate_task_target(const bl_settings *settings, size_t bits)
{
    return isnan(settings->rate) ? settings->efficiency : settings->rate * (double)bits;
}

bl_status bl_rate_task_prepare(const bl_task *task, size_t bits, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const double target = bl_rate_task_target(settings, bits);
    if (isnan(settings->esn0) && isnan(settings->peak_snr) && isnan(settings->csat_n) &&
        isnan(target))
        return BL_REFUSE(error, "%s needs %s, a rate or an efficiency", task->results->job,
                         bl_has_amplifier(settings) ? "a csat_n" : "an esn0, a peak_snr");
    if (target > BL_HIGHEST_RATE * (double)bits)
        return BL_REFUSE(error, "efficiency: %zu points carry less than %zu bit/symbol",
                         (size_t)1 << bits, bits);
    BL_TRY(bl_task_add_columns(task, columns, BL_COUNT(columns), error));
    for (size_t b = 0; b < bits; b++)
        BL_TRY(
            bl_task_add_columns(task, &(bl_column_spec)BL_RATE(bit_columns[b], IN_DATA), 1, error));
    return BL_OK;
}

static bl_fading_law law_of(const bl_settings *settings)
{
    return bl_channel_model_of(&settings->link.channel)->law(&settings->link.channel, BL_LAW_FINE);
}

bl_status bl_rate_task_operate(const bl_task *task, const bl_constellation *points,
                               bl_operating_point *out, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const bl_fading_law law = law_of(settings);
    const double peak_db = bl_to_db(bl_constellation_peak_power(points));
    const double target = bl_rate_task_target(settings, points->bits);
    bl_arena scratch = {0};
    bl_capacity *capacity;
    const bl_status status =
        bl_capacity_create(points, &law, task->machine, &scratch, &capacity, error);
    if (status == BL_OK) {
        *out = (bl_operating_point){.esn0_db = isnan(settings->esn0) ? settings->peak_snr - peak_db
                                                                     : settings->esn0};
        if (!isnan(target))
            out->esn0_db = bl_capacity_esn0_db(capacity, target, bl_measure_in(settings));
        out->peak_snr_db = isnan(settings->peak_snr) ? out->esn0_db + peak_db : settings->peak_snr;
        if (!isnan(out->esn0_db))
            out->rates = bl_capacity_at(capacity, out->esn0_db, BL_MEASURE_BOTH);
    }
    bl_arena_release(&scratch);
    return status;
}

void bl_rate_task_store(const bl_task *task, size_t bits, const bl_operating_point *at)
{
    if (isnan(at->esn0_db))
        return;
    const bl_fading_law law = law_of(task->settings);
    bl_task_set(task, "esn0_db", at->esn0_db);
    bl_task_set(task, "peak_snr_db", at->peak_snr_db);
    bl_rate_task_store_bicm(task, bits, &at->rates);
    bl_task_set(task, "cm", at->rates.cm);
    bl_task_set(task, "shannon", bl_channel_limit(&law, at->esn0_db));
    bl_task_set(task, "gap_db", at->esn0_db - bl_channel_limit_esn0_db(&law, at->rates.bicm));
    bl_task_set(task, "cm_gap_db", at->esn0_db - bl_channel_limit_esn0_db(&law, at->rates.cm));
}

void bl_rate_task_store_bicm(const bl_task *task, size_t bits, const bl_rates *rates)
{
    bl_task_set(task, "bicm", rates->bicm);
    for (size_t b = 0; b < bits; b++)
        bl_task_set(task, bit_columns[b], rates->bit[b]);
}
