/* threshold: the SNR at which a link reaches a frame error rate. */
#include "sim/threshold.h"
#include "sim/critical.h"
#include "study/jobs/link_limit.h"
#include "study/jobs/rare_task.h"
#include "theory/shannon.h"

#include <stdio.h>
#include <string.h>

/* By default a search may spend the frames that hold this many errors at the target. */
#define DEFAULT_BUDGET_ERRORS 1e5
#define MOST_FRAMES 1e15

bl_status bl_threshold_task_prepare(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;
    if (settings->stop.max_frames == 0)
        settings->stop.max_frames =
            (uint64_t)round(fmin(DEFAULT_BUDGET_ERRORS / settings->fer, MOST_FRAMES));
    const bl_link *link;
    return bl_link_task_prepare(task, &link, error);
}

bl_status bl_threshold_task_add_reference(const bl_task *task, bl_error *error)
{
    return isnan(task->settings->reference)
               ? BL_OK
               : BL_ADD_COLUMNS(task, error, BL_DECIBELS("reference_db", ALWAYS),
                                BL_DECIBELS("difference_db", ALWAYS));
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    BL_TRY(BL_ADD_COLUMNS(task, error, BL_THRESHOLD_COLUMNS));
    BL_TRY(bl_threshold_task_prepare(task, error));
    return bl_threshold_task_add_reference(task, error);
}

typedef struct {
    const bl_task *task;
    bl_batches *batches;
    char floor_warning[200]; /* "" unless a floor is found */
    bool has_suggested_rare;
} searched_link;

static bl_status run_batch(void *context, double snr_db, const bl_stop_rule *rule,
                           bl_counts *counts, bl_error *error)
{
    searched_link *const searched = context;
    const bl_settings *const settings = searched->task->settings;
    const bl_series_of_frames series = {settings->seed, 0, 1};
    BL_TRY(bl_batches_run(searched->batches, series, snr_db, rule, counts, error));
    /* The whole search needs at least its errors at the target, at about this speed. */
    const bl_stop_rule whole = settings->stop;
    const double frames = fmin((double)whole.errors / settings->fer, (double)whole.max_frames);
    if (counts->seconds >= 1 && !searched->has_suggested_rare)
        searched->has_suggested_rare = bl_suggest_rare(
            searched->task, fmin(frames * counts->seconds / (double)counts->frames, whole.seconds));
    return BL_OK;
}

/* The standards' codes count on BCH to clear the few bits that their floors leave wrong. */
static bool lacks_its_bch(const bl_task *task)
{
    const bl_codec_options *const codec = &task->settings->link.codec;
    return codec->bch == BL_USE_OFF && codec->crc != BL_USE_ON &&
           bl_catalogue_has_bch(task->catalogue, codec->code);
}

static bl_status found_floor(void *context, const bl_probe *probe, bl_error *error)
{
    searched_link *const searched = context;
    snprintf(searched->floor_warning, sizeof searched->floor_warning,
             "the search is on an error floor, with FER %.1e at %.2f dB%s",
             (double)probe->frame_errors / (double)probe->frames, probe->snr_db,
             lacks_its_bch(searched->task) ? "; BCH is off, and --bch on may remove the floor"
                                           : "");
    bl_monitor_warn(searched->task->monitor, searched->floor_warning);
    return bl_task_warn(searched->task, searched->floor_warning, error);
}

static bl_status set_stop(const searched_link *searched, const char *stop, bl_error *error)
{
    const char *const shortfall = strcmp(stop, "precision") == 0 ? ""
                                  : strcmp(stop, "no-crossing") == 0
                                      ? "the FER never crosses the target"
                                      : "the search ended early, at its limit of frames or time";
    char warning[300];
    snprintf(warning, sizeof warning, "%s%s%s", shortfall,
             *shortfall && *searched->floor_warning ? "; " : "", searched->floor_warning);
    BL_TRY(bl_task_warn(searched->task, warning, error));
    return bl_task_set_text(searched->task, "stop", stop, error);
}

/* A stored row that cost more frames stays, unless the new search has a precision that it lacks. */
static bool keeps_stored_row(const bl_task *task, const bl_threshold *found)
{
    const double width = bl_task_get(task, "high_db") - bl_task_get(task, "low_db");
    const bool gains_precision =
        strcmp(found->stop, "precision") == 0 && !(width <= 2 * task->settings->precision);
    return bl_task_extras(task)->has_result && !gains_precision &&
           (double)found->spent.frames < bl_task_get(task, "frames");
}

bl_status bl_threshold_task_store(const bl_task *task, const bl_link *link, bl_batches *batches,
                                  const bl_threshold *found, double fer, bl_arena *scratch,
                                  bl_error *error)
{
    bl_tuning tuning = bl_plain_tuning(link);
    if (!isnan(found->crossing.snr_db))
        BL_TRY(bl_runner_tune(bl_batches_runner(batches), found->crossing.snr_db, &tuning, error));
    double capacity_db;
    BL_TRY(bl_link_limit_db(task, link, fer, scratch, &capacity_db, error));

    bl_task_set(task, "threshold_db", found->crossing.snr_db);
    bl_task_set(task, "low_db", found->crossing.interval.low);
    bl_task_set(task, "high_db", found->crossing.interval.high);
    bl_task_set(task, "ebn0_db",
                bl_tuned_esn0_db(&tuning, found->crossing.snr_db) -
                    bl_to_db(bl_link_efficiency(link)));
    bl_task_set(task, "capacity_db", capacity_db);
    bl_task_set(task, "frames", (double)found->spent.frames);
    bl_task_set(task, "frame_errors", (double)found->spent.frame_errors);
    bl_task_set(task, "mean_iterations",
                found->spent.tallies[BL_TALLY_ITERATIONS] / (double)found->spent.frames);
    bl_task_set(task, "seconds", found->spent.seconds);
    bl_task_set_back_off(task, &tuning);
    bl_task_extras(task)->has_result = true;
    return bl_task_record_settings(task, error);
}

bl_status bl_threshold_task_search(const bl_task *task, const bl_link_inputs *inputs,
                                   bl_arena *scratch, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const bl_link *link;
    BL_TRY(bl_link_create(inputs, scratch, &link, NULL, error));
    BL_TRY(bl_settle_back_off(&link, task->machine, task->monitor, scratch, error));
    searched_link searched = {.task = task};
    const char *const interleaver = inputs->request.codec.interleaver;
    const bool is_designed = strcmp(interleaver, settings->link.codec.interleaver) != 0;
    BL_TRY(bl_batches_create(link, is_designed ? interleaver : "", task->machine, scratch,
                             &searched.batches, error));
    if (!bl_task_extras(task)->has_result)
        BL_TRY(bl_task_set_text(task, "stop", "unfinished", error));

    const double efficiency = bl_link_efficiency(link);
    const bl_threshold_goal goal = {settings->fer, settings->precision, settings->stop};
    bl_threshold found;
    BL_TRY(bl_threshold_search((bl_frame_source){run_batch, &searched, found_floor}, &goal,
                               bl_shannon_esn0_db(efficiency), task->monitor, &found, error));
    if (keeps_stored_row(task, &found))
        return bl_task_warn(
            task,
            "kept as it was: the search that was asked for next spends less than this one did",
            error);
    BL_TRY(bl_threshold_task_store(task, link, searched.batches, &found, settings->fer, scratch,
                                   error));
    return set_stop(&searched, found.stop, error);
}

bool bl_threshold_task_asks_for_more(const bl_task *task)
{
    const bl_settings *const settings = task->settings;
    const char *const stop = bl_results_text(task->results, task->row, "stop");
    /* The first release could say this of a curve that crosses, and checking costs little. */
    if (strcmp(stop, "no-crossing") == 0)
        return true;
    if (strcmp(stop, "frames") == 0)
        return (double)settings->stop.max_frames > bl_task_get(task, "max_frames");
    if (strcmp(stop, "time") == 0)
        return !(settings->stop.seconds <= bl_task_get(task, "time"));
    return settings->precision < bl_task_get(task, "precision") ||
           (double)settings->stop.errors > bl_task_get(task, "errors");
}

/* A stored row may have the ergodic limit of a channel for which that is not the limit. */
static bl_status renew_limit(const bl_task *task, bl_error *error)
{
    if (!task->loaded->channel->properties.has_long_fades)
        return BL_OK;
    const bl_link *link;
    double capacity_db;
    BL_TRY(bl_task_create_link(task, task->curve_arena, &link, error));
    BL_TRY(
        bl_link_limit_db(task, link, task->settings->fer, task->curve_arena, &capacity_db, error));
    bl_task_set(task, "capacity_db", capacity_db);
    return BL_OK;
}

void bl_threshold_task_compare(const bl_task *task)
{
    const double reference = task->settings->reference;
    bl_task_set(task, "reference", reference);
    if (bl_results_column(task->results, "reference_db") &&
        bl_results_column(task->results, "difference_db")) {
        bl_task_set(task, "reference_db", reference);
        bl_task_set(task, "difference_db", bl_task_get(task, "threshold_db") - reference);
    }
}

static bl_status run(const bl_task *task, bl_error *error)
{
    const bl_link_inputs inputs = bl_task_inputs(task);
    if (bl_task_extras(task)->has_result)
        BL_TRY(renew_limit(task, error));
    if (!bl_task_extras(task)->has_result || bl_threshold_task_asks_for_more(task))
        BL_TRY(bl_threshold_task_search(task, &inputs, task->curve_arena, error));
    bl_threshold_task_compare(task);
    return BL_OK;
}

const bl_job bl_job_threshold = {prepare, .run = run};
