/* simulate: error rates at an SNR. */
#include "core/decibel.h"
#include "sim/critical.h"
#include "study/jobs/link_task.h"
#include "study/store/count_columns.h"

#include <inttypes.h>
#include <string.h>

#define DEFAULT_MAX_FRAMES 1000000

/* With an amplifier, Es/N0 and Eb/N0 are those that arrive, and are known once the link is tuned.
 */
static void store_esn0(const bl_task *task, double esn0_db)
{
    const double ebn0_db = esn0_db - bl_to_db(bl_task_get(task, "efficiency"));
    bl_task_set(task, "esn0_db", esn0_db);
    bl_task_set(task, "ebn0_db", isnan(task->settings->ebn0) ? ebn0_db : task->settings->ebn0);
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    static const bl_column_spec peak = BL_DECIBELS("peak_snr_db", ALWAYS),
                                saturated = BL_DECIBELS("csat_n_db", ALWAYS);
    bl_settings *const settings = task->settings;
    const bool is_saturated = !isnan(settings->csat_n);
    if (is_saturated || !isnan(settings->peak_snr)) {
        BL_TRY(bl_task_add_columns(task, is_saturated ? &saturated : &peak, 1, error));
        bl_task_set(task, is_saturated ? saturated.name : peak.name,
                    fmax(settings->csat_n, settings->peak_snr));
    }
    BL_TRY(bl_count_columns_add(task, error));
    BL_TRY(bl_link_task_prepare(task, error));
    BL_TRY(bl_count_columns_describe(task, bl_prepared_link(task), error));
    if (settings->stop.max_frames == 0)
        settings->stop.max_frames = DEFAULT_MAX_FRAMES;
    const double efficiency_db = bl_to_db(bl_task_get(task, "efficiency"));
    const double peak_db = bl_to_db(bl_constellation_peak_power(settings->link.points));
    /* fmax passes over those that are not set. */
    store_esn0(task, fmax(settings->esn0,
                          fmax(settings->ebn0 + efficiency_db, settings->peak_snr - peak_db)));
    if (isnan(bl_task_get(task, "esn0_db")) && !is_saturated)
        return BL_REFUSE(error, "simulate needs an SNR: give %s",
                         bl_has_amplifier(settings) ? "csat_n" : "esn0, ebn0 or peak_snr");
    return BL_OK;
}

typedef struct {
    bl_batches *batches;
    double ends_above_db; /* where stop_below has cut the curve off */
} curve;

/* The link is built for the curve's first point that has frames to run. */
static bl_status start_point(const bl_task *task, curve *state, double snr_db, bl_error *error)
{
    const bl_link *link;
    if (!state->batches) {
        BL_TRY(bl_link_create(task->catalogue, &task->settings->link, task->curve_arena, &link,
                              error));
        BL_TRY(bl_settle_back_off(&link, task->machine, task->monitor, task->curve_arena, error));
        BL_TRY(bl_batches_create(link, task->machine, task->curve_arena, &state->batches, error));
    }
    bl_tuning tuning;
    BL_TRY(bl_runner_tune(bl_batches_runner(state->batches), snr_db, &tuning, error));
    bl_task_set_back_off(task, &tuning);
    store_esn0(task, bl_tuned_esn0_db(&tuning, snr_db));
    BL_TRY(bl_task_record_settings(task, error));
    BL_TRY(bl_task_warn(task, "", error));
    return bl_task_set_text(task, "stop", "unfinished", error);
}

static bl_status run(const bl_task *task, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    curve *state = *task->curve_state;
    if (!state) {
        BL_NEW(state, 1, task->curve_arena, error);
        state->ends_above_db = HUGE_VAL;
        *task->curve_state = state;
    }
    const double snr_db = isnan(settings->csat_n) ? bl_task_get(task, "esn0_db") : settings->csat_n;
    if (snr_db > state->ends_above_db)
        return BL_OK;

    /* A shard's part of a point is every so many frames. */
    const bl_shard *const shard = &task->results->shard;
    const bool is_part = shard->count && bl_task_get(task, "is_divided") == 1;
    const bl_series_of_frames series = {settings->seed, is_part ? shard->index : 0,
                                        is_part ? shard->count : 1};
    bl_stop_rule rule = settings->stop;
    rule.max_frames = (rule.max_frames + series.step - 1 - series.offset) / series.step;

    bl_counts counts = bl_counts_load(task->results, task->row);
    const bool is_stored =
        bl_stop_reason(&rule, &counts) &&
        strcmp(bl_results_text(task->results, task->row, "stop"), "unfinished") != 0;
    if (!bl_stop_reason(&rule, &counts))
        BL_TRY(start_point(task, state, snr_db, error));
    while (!bl_stop_reason(&rule, &counts)) {
        BL_TRY(bl_batches_run(state->batches, series, snr_db, &rule, &counts, error));
        BL_TRY(bl_counts_store(task->results, task->row, &counts, error));
        char text[100];
        snprintf(text, sizeof text, "%.3f dB: %" PRIu64 " errors in %" PRIu64 " frames", snr_db,
                 counts.frame_errors, counts.frames);
        BL_TRY(bl_monitor_report(task->monitor, text, bl_seconds_left(&rule, &counts), error));
    }
    if (!is_part && bl_row_ends_curve(task->results, task->row, settings->stop_below))
        state->ends_above_db = snr_db;
    return is_stored ? BL_OK
                     : bl_task_set_text(task, "stop", bl_stop_reason(&rule, &counts), error);
}

const bl_job bl_job_simulate = {prepare, run};
