#include "study/jobs/rate_task.h"

#include "study/jobs/link_task.h"
#include "theory/shannon.h"
#include "tuning/meter.h"

static const bl_column_spec columns[] = {
    BL_DECIBELS("esn0_db", ALWAYS), BL_DECIBELS("peak_snr_db", ALWAYS),
    BL_RATE("bicm", ALWAYS),        BL_RATE("cm", ALWAYS),
    BL_RATE("shannon", ALWAYS),     BL_DECIBELS("gap_db", ALWAYS)};

static const char *const bit_columns[BL_MAX_LABEL_BITS] = {
    "bit_0", "bit_1", "bit_2",  "bit_3",  "bit_4",  "bit_5",  "bit_6",  "bit_7",
    "bit_8", "bit_9", "bit_10", "bit_11", "bit_12", "bit_13", "bit_14", "bit_15"};

/* By sending symbols, rather than by quadrature. The rotation must be loaded. */
static bool is_measured(const bl_task *task)
{
    const bl_settings *const settings = task->settings;
    const bl_matrix *const matrix = task->loaded->rotation;
    return bl_has_amplifier(settings) || (matrix && matrix->dimensions > 2) ||
           (settings->command == BL_CAPACITY && settings->link.demapper != BL_DEMAPPER_AUTO);
}

double bl_rate_task_target(const bl_settings *settings, size_t bits)
{
    return isnan(settings->rate) ? settings->efficiency : settings->rate * (double)bits;
}

bl_status bl_rate_task_prepare(const bl_task *task, size_t bits, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const double target = bl_rate_task_target(settings, bits);
    if (settings->snr.axis == BL_SNR_NONE && isnan(target))
        return BL_REFUSE(error, "%s needs %s, a rate or an efficiency", task->results->job,
                         bl_has_amplifier(settings) ? "a csat_n" : "an esn0, a peak_snr");
    if (target > BL_HIGHEST_RATE * (double)bits)
        return BL_REFUSE(error, "efficiency: %zu points carry less than %zu bit/symbol",
                         (size_t)1 << bits, bits);
    if (is_measured(task) && settings->objective == BL_OBJECTIVE_CM)
        return BL_REFUSE(error, "objective: with an amplifier, a named demapper or over 2 "
                                "dimensions there is only bicm");
    if (bl_has_amplifier(settings))
        BL_TRY(BL_ADD_COLUMNS(task, error, BL_DECIBELS("csat_n_db", ALWAYS)));
    BL_TRY(bl_task_add_columns(task, columns, BL_COUNT(columns), error));
    bl_column_spec cm_gap = BL_DECIBELS("cm_gap_db", IN_DATA);
    cm_gap.visibility = settings->objective == BL_OBJECTIVE_CM ? BL_SHOW_ALWAYS : BL_SHOW_IN_DATA;
    BL_TRY(bl_task_add_columns(task, &cm_gap, 1, error));
    if (is_measured(task))
        BL_TRY(BL_ADD_COLUMNS(task, error, BL_RATE("bicm_margin", ALWAYS)));
    for (size_t b = 0; b < bits; b++)
        BL_TRY(BL_ADD_COLUMNS(task, error, BL_RATE(bit_columns[b], IN_DATA)));
    return bl_channel_task_prepare(task, error);
}

bl_status bl_rate_task_check(const bl_task *task, bl_error *error)
{
    if (!is_measured(task))
        return task->loaded->rotation && task->loaded->points->size > BL_MAX_UNSEPARABLE_POINTS
                   ? BL_REFUSE(error,
                               "rotation: above %zu points the rate can only be measured; give the "
                               "demapper reduced",
                               BL_MAX_UNSEPARABLE_POINTS)
                   : BL_OK;
    BL_SCRATCH scratch = {0};
    const bl_link *link;
    BL_TRY(bl_task_create_link(task, &scratch, &link, error));
    if (task->asked->link.demapper != BL_DEMAPPER_AUTO)
        task->settings->link.demapper = link->modem->chosen;
    return BL_OK;
}

/* Four million symbols: about 0.001 bit. */
enum { MEASURED_FRAMES = 256 };

/* Where there is no formula, the rate is measured with the link's own receiver. */
static bl_status measure(const bl_task *task, const bl_constellation *points,
                         bl_operating_point *out, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    BL_SCRATCH scratch = {0};
    const bl_link *link;
    bl_meter *meter;
    double snr_db = bl_channel_snr_db(settings->snr, points, 0);
    BL_TRY(bl_task_create_link(task, &scratch, &link, error));
    BL_TRY(bl_meter_create(link, task->machine.tier, task->monitor, &scratch, &meter, error));
    if (isnan(snr_db))
        BL_TRY(bl_meter_snr_for_rate(meter, bl_rate_task_target(settings, points->bits),
                                     MEASURED_FRAMES, 1e-3, &snr_db, error));
    *out = (bl_operating_point){.esn0_db = (double)NAN};
    if (isnan(snr_db))
        return BL_OK;
    bl_tuning tuning;
    BL_TRY(bl_meter_tune(meter, snr_db, &scratch, &tuning, error));
    const bl_measured_rate measured = bl_meter_rate(meter, &tuning, snr_db, MEASURED_FRAMES);
    *out = (bl_operating_point){bl_tuned_esn0_db(&tuning, snr_db),
                                bl_peak_snr_db(settings->snr, points, snr_db),
                                measured.rates,
                                measured.margin,
                                snr_db,
                                tuning.ibo_db,
                                tuning.obo_db};
    out->rates.cm = (double)NAN;
    return bl_meter_status(meter, error);
}

bl_status bl_rate_task_operate(const bl_task *task, const bl_constellation *points,
                               bl_operating_point *out, bl_error *error)
{
    if (is_measured(task))
        return measure(task, points, out, error);
    BL_SCRATCH scratch = {0};
    const bl_settings *const settings = task->settings;
    const bl_fading_law law = bl_channel_law(task->loaded->channel, BL_LAW_FINE);
    const double target = bl_rate_task_target(settings, points->bits);
    bl_capacity *capacity;
    if (task->loaded->rotation)
        BL_TRY(bl_capacity_create_rotated(points, task->loaded->rotation, &law, task->machine,
                                          &scratch, &capacity, error));
    else
        BL_TRY(bl_capacity_create(points, &law, task->machine, &scratch, &capacity, error));
    *out = (bl_operating_point){
        .esn0_db = isnan(target) ? bl_channel_snr_db(settings->snr, points, 0)
                                 : bl_capacity_esn0_db(capacity, target, bl_measure_in(settings))};
    out->peak_snr_db = bl_peak_snr_db(settings->snr, points, out->esn0_db);
    if (!isnan(out->esn0_db))
        out->rates = bl_capacity_at(capacity, out->esn0_db, BL_MEASURE_BOTH);
    return BL_OK;
}

void bl_rate_task_store(const bl_task *task, size_t bits, const bl_operating_point *at)
{
    if (isnan(at->esn0_db))
        return;
    bl_task_set(task, "esn0_db", at->esn0_db);
    bl_task_set(task, "bicm", at->rates.bicm);
    for (size_t b = 0; b < bits; b++)
        bl_task_set(task, bit_columns[b], at->rates.bit[b]);
    if (is_measured(task))
        bl_task_set(task, "bicm_margin", at->margin);
    if (bl_has_amplifier(task->settings)) {
        bl_task_set(task, "csat_n_db", at->csat_n_db);
        bl_task_set(task, "shannon", bl_shannon_rate(at->csat_n_db));
        bl_task_set(task, "gap_db", at->csat_n_db - bl_shannon_esn0_db(at->rates.bicm));
        bl_task_set_back_off(task, &(bl_tuning){.ibo_db = at->ibo_db, .obo_db = at->obo_db});
        return;
    }
    const bl_fading_law law = bl_channel_law(task->loaded->channel, BL_LAW_FINE);
    bl_task_set(task, "peak_snr_db", at->peak_snr_db);
    bl_task_set(task, "shannon", bl_channel_limit(&law, at->esn0_db));
    bl_task_set(task, "gap_db", at->esn0_db - bl_channel_limit_esn0_db(&law, at->rates.bicm));
    if (isnan(at->rates.cm))
        return;
    bl_task_set(task, "cm", at->rates.cm);
    bl_task_set(task, "cm_gap_db", at->esn0_db - bl_channel_limit_esn0_db(&law, at->rates.cm));
}

bl_status bl_rate_task_compare(const bl_task *task, const bl_constellation *baseline,
                               const bl_operating_point *result, bool is_peak, bl_error *error)
{
    bl_settings settings = *task->settings;
    bl_task other = *task;
    bl_operating_point at;
    other.settings = &settings;
    settings.rate = settings.efficiency = (double)NAN;
    settings.snr = is_peak ? (bl_snr){BL_SNR_PEAK, result->peak_snr_db}
                           : (bl_snr){BL_SNR_ESN0, result->esn0_db};
    BL_TRY(bl_rate_task_operate(&other, baseline, &at, error));
    bl_task_set(task, "start_bicm", at.rates.bicm);
    bl_task_set(task, "start_cm", at.rates.cm);

    settings.snr = (bl_snr){BL_SNR_NONE, (double)NAN};
    settings.efficiency = bl_rate_of(&result->rates, bl_measure_in(&settings));
    at.esn0_db = (double)NAN;
    if (settings.efficiency <= BL_HIGHEST_RATE * (double)baseline->bits)
        BL_TRY(bl_rate_task_operate(&other, baseline, &at, error));
    if (isnan(at.esn0_db))
        return bl_task_warn(
            task, "there is no gain_db: the rate is at or beyond the baseline's most", error);
    bl_task_set(task, "gain_db",
                is_peak ? at.peak_snr_db - result->peak_snr_db : at.esn0_db - result->esn0_db);
    return BL_OK;
}

bl_status bl_design_task_prepare(const bl_task *task, const char *baseline, bl_error *error)
{
    BL_TRY(BL_ADD_COLUMNS(task, error, BL_WORDS("baseline", ALWAYS)));
    BL_TRY(bl_task_set_text(task, "baseline", baseline, error));
    if (isnan(task->settings->reference_bicm))
        return BL_OK;
    return BL_ADD_COLUMNS(task, error, BL_RATE("over_reference", ALWAYS));
}

bl_status bl_design_task_finish(const bl_task *task, bl_error *error)
{
    (void)error;
    const double reference = task->settings->reference_bicm;
    bl_packet_reset(&task->monitor->journal->entries, 0); /* nothing can be added to this search */
    bl_task_set(task, "reference_bicm", reference);
    if (bl_results_column(task->results, "over_reference"))
        bl_task_set(task, "over_reference", bl_task_get(task, "bicm") - reference);
    return BL_OK;
}
