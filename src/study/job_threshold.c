/* threshold: the SNR at which a link reaches a frame error rate. */
#include "link/meter.h"
#include "sim/critical.h"
#include "sim/threshold.h"
#include "study/link_task.h"
#include "theory/capacity.h"
#include "theory/shannon.h"

#include <string.h>

/* By default a search may spend the frames that hold this many errors at the target. */
#define DEFAULT_BUDGET_ERRORS 1e5

enum { FRAMES_FOR_CAPACITY = 32 };

static const bl_column_spec columns[] = {BL_THRESHOLD_COLUMNS};

bl_status bl_threshold_task_prepare(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;
    if (settings->stop.max_frames == 0)
        settings->stop.max_frames = (uint64_t)round(DEFAULT_BUDGET_ERRORS / settings->fer);
    return bl_link_task_prepare(task, error);
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    static const bl_column_spec compared[] = {BL_DECIBELS("reference_db", ALWAYS),
                                              BL_DECIBELS("difference_db", ALWAYS)};
    BL_TRY(bl_task_add_columns(task, columns, BL_COUNT(columns), error));
    BL_TRY(bl_threshold_task_prepare(task, error));
    return isnan(task->settings->reference)
               ? BL_OK
               : bl_task_add_columns(task, compared, BL_COUNT(compared), error);
}

typedef struct {
    bl_batches *batches;
    uint64_t seed;
} seeded_batches;

static bl_status run_batch(void *context, double snr_db, const bl_stop_rule *rule,
                           bl_counts *counts, bl_error *error)
{
    const seeded_batches *const source = context;
    return bl_batches_run(source->batches, (bl_series_of_frames){source->seed, 0, 1}, snr_db, rule,
                          counts, error);
}

/* Where a perfect code of the LDPC code's rate would start to work, with a one-pass receiver. */
static bl_status predict(const bl_task *task, const bl_link *link, bl_arena *scratch,
                         double *snr_db, bl_error *error)
{
    const double rate = bl_link_needed_rate(link);
    if (!bl_link_is_plain(link)) {
        bl_meter *meter;
        BL_TRY(bl_meter_create(link, task->machine.tier, scratch, &meter, error));
        bl_meter_watch(meter, task->monitor);
        return bl_meter_snr_for_rate(meter, rate, FRAMES_FOR_CAPACITY, 1e-3, snr_db, error);
    }
    const bl_fading_law law = bl_channel_law(&link->channel.options, BL_LAW_FINE);
    bl_capacity *capacity;
    BL_TRY(bl_capacity_create(link->constellation, &law, task->machine, scratch, &capacity, error));
    *snr_db = bl_capacity_esn0_db(capacity, rate, BL_MEASURE_BICM);
    return BL_OK;
}

bl_status bl_threshold_task_search(const bl_task *task, const bl_link_options *options,
                                   bl_arena *scratch, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const bl_link *link;
    seeded_batches source = {.seed = settings->seed};
    BL_TRY(bl_link_create(task->catalogue, options, scratch, &link, error));
    BL_TRY(bl_settle_back_off(&link, task->machine, task->monitor, scratch, error));
    BL_TRY(bl_batches_create(link, task->machine, scratch, &source.batches, error));
    if (!bl_task_extras(task)->has_result)
        BL_TRY(bl_task_set_text(task, "stop", "unfinished", error));

    const double efficiency = bl_link_efficiency(link);
    const bl_threshold_goal goal = {settings->fer, settings->precision, settings->stop};
    bl_threshold found;
    bl_tuning tuning = bl_plain_tuning(link);
    double capacity_db = (double)NAN;
    BL_TRY(bl_threshold_search((bl_frame_source){run_batch, &source}, &goal,
                               bl_shannon_esn0_db(efficiency), task->monitor, &found, error));
    if (bl_task_extras(task)->has_result &&
        (double)found.spent.frames < bl_task_get(task, "frames"))
        return bl_task_warn(
            task,
            "kept as it was: the search that was asked for next spends less than this one did",
            error);
    if (!isnan(found.crossing.snr_db))
        BL_TRY(bl_runner_tune(bl_batches_runner(source.batches), found.crossing.snr_db, &tuning,
                              error));
    if (link->ldpc && !link->channel.ofdm && !link->subsets)
        BL_TRY(predict(task, link, scratch, &capacity_db, error));

    bl_task_set(task, "threshold_db", found.crossing.snr_db);
    bl_task_set(task, "low_db", found.crossing.interval.low);
    bl_task_set(task, "high_db", found.crossing.interval.high);
    bl_task_set(task, "ebn0_db",
                bl_tuned_esn0_db(&tuning, found.crossing.snr_db) - bl_to_db(efficiency));
    bl_task_set(task, "capacity_db", capacity_db);
    bl_task_set(task, "frames", (double)found.spent.frames);
    bl_task_set(task, "frame_errors", (double)found.spent.frame_errors);
    bl_task_set(task, "mean_iterations",
                (double)found.spent.iterations / (double)found.spent.frames);
    bl_task_set(task, "seconds", found.spent.seconds);
    bl_task_set_back_off(task, &tuning);
    bl_task_extras(task)->has_result = true;
    BL_TRY(bl_task_record_settings(task, error));
    BL_TRY(bl_task_warn(task,
                        strcmp(found.stop, "precision") == 0 ? ""
                        : strcmp(found.stop, "no-crossing") == 0
                            ? "the FER never crosses the target"
                            : "the search ended early, at its limit of frames or time",
                        error));
    return bl_task_set_text(task, "stop", found.stop, error);
}

bool bl_threshold_task_asks_for_more(const bl_task *task)
{
    const bl_settings *const settings = task->settings;
    const char *const stop = bl_results_text(task->results, task->row, "stop");
    if (strcmp(stop, "frames") == 0)
        return (double)settings->stop.max_frames > bl_task_get(task, "max_frames");
    if (strcmp(stop, "time") == 0)
        return !(settings->stop.seconds <= bl_task_get(task, "time"));
    return settings->precision < bl_task_get(task, "precision") ||
           (double)settings->stop.errors > bl_task_get(task, "errors");
}

static bl_status run(const bl_task *task, bl_error *error)
{
    if (!bl_task_extras(task)->has_result || bl_threshold_task_asks_for_more(task))
        BL_TRY(bl_threshold_task_search(task, &task->settings->link, task->curve_arena, error));
    const double reference = task->settings->reference;
    bl_task_set(task, "reference", reference);
    if (bl_results_column(task->results, "reference_db") &&
        bl_results_column(task->results, "difference_db")) {
        bl_task_set(task, "reference_db", reference);
        bl_task_set(task, "difference_db", bl_task_get(task, "threshold_db") - reference);
    }
    return BL_OK;
}

const bl_job bl_job_threshold = {prepare, run};
