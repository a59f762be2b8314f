/* threshold with the method `rare`: the SNR of an error rate that is too low to count. */
#include "core/decibel.h"
#include "rare/crossing.h"
#include "sim/critical.h"
#include "sim/probe_log.h"
#include "study/jobs/link_limit.h"
#include "study/jobs/rare_task.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bl_rare_goal goal_of(const bl_settings *settings)
{
    const bool is_of_packets = !isnan(settings->per);
    return (bl_rare_goal){is_of_packets ? settings->per : settings->fer,
                          is_of_packets ? BL_OF_PACKETS : BL_OF_FRAMES, settings->precision,
                          (double)settings->max_trials, settings->stop.seconds};
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    const bl_link *link;
    BL_TRY(BL_ADD_COLUMNS(task, error, BL_THRESHOLD_COLUMNS, BL_RARE_COLUMNS,
                          BL_PROBABILITY("floor_fer_high", IN_DATA)));
    if (goal_of(task->settings).target > BL_HIGHEST_RARE_TARGET)
        return BL_REFUSE(error, "fer: the method rare takes up to %g; count higher error rates",
                         BL_HIGHEST_RARE_TARGET);
    BL_TRY(bl_link_task_prepare(task, &link, error));
    bl_rare_task_resolve(task, link);
    return bl_threshold_task_add_reference(task, error);
}

static bl_status count_plain_frames(const bl_task *task, bl_batches *batches, double snr_db,
                                    bl_probe_log *log, bl_counts *counts, bl_error *error)
{
    const bl_stop_rule rule = bl_plain_frames_rule(task->settings);
    bl_probe_log_skip(log, snr_db, &rule, counts);
    while (!bl_stop_reason(&rule, counts)) {
        BL_TRY(bl_batches_run(batches, (bl_series_of_frames){task->settings->seed, 0, 1}, snr_db,
                              &rule, counts, error));
        bl_probe_log_note(log, snr_db, &rule, counts);
        BL_TRY(bl_monitor_report(task->monitor, "checking with plain frames",
                                 bl_seconds_left(&rule, counts), error));
    }
    return BL_OK;
}

/* A threshold that the frames contradict is withdrawn. They then show only on which side it lies.
 */
static bl_status check_crossing(const bl_task *task, const bl_trial_source *source,
                                bl_rare_crossing *found, bl_counts *counts, char *warning,
                                bl_error *error)
{
    const double snr_db = found->crossing.snr_db, none = (double)NAN;
    bl_probe_log log;
    if (isnan(snr_db))
        return BL_OK;
    bl_probe_log_open(bl_monitor_journal(task->monitor), &log);
    const bl_status status = count_plain_frames(task, source->batches, snr_db, &log, counts, error);
    bl_probe_log_close(&log);
    BL_TRY(status);
    if (!bl_count_contradicts(counts, found->fer))
        return BL_OK;
    const bool lies_above =
        (double)counts->frame_errors > found->fer.value * (double)counts->frames;
    bl_append(warning, BL_RARE_WARNING_SIZE, "; ",
              "%" PRIu64 " errors in %" PRIu64 " plain frames at %.3f dB contradict the estimate "
              "of FER %.1e there, so it gives no threshold",
              counts->frame_errors, counts->frames, snr_db, found->fer.value);
    found->crossing = (bl_crossing){none, {lies_above ? snr_db : none, lies_above ? none : snr_db}};
    found->stop = "contradicted";
    return BL_OK;
}

static bl_status search(const bl_task *task, bl_arena *arena, bl_error *error)
{
    const double start = bl_seconds();
    const bl_link *link;
    bl_batches *batches;
    bl_rare_task_keep_effort(task);
    BL_TRY(bl_task_create_link(task, arena, &link, error));
    BL_TRY(bl_settle_back_off(&link, task->machine, task->monitor, arena, error));
    BL_TRY(bl_batches_create(link, "", task->machine, arena, &batches, error));
    if (!bl_task_extras(task)->has_result)
        BL_TRY(bl_task_set_text(task, "stop", "unfinished", error));

    bl_rare_estimator estimator = bl_rare_task_estimator(task, link, batches, arena);
    const bl_rare_goal goal = goal_of(task->settings);
    bl_rare_crossing found;
    bl_counts counts = {0};
    char warning[BL_RARE_WARNING_SIZE];
    BL_TRY(bl_find_rare_crossing(&estimator, &goal, &found, error));
    bl_rare_task_doubts(&estimator, found.crossing.snr_db, found.has_doubtful_traps, found.stop,
                        warning);
    BL_TRY(check_crossing(task, &estimator.source, &found, &counts, warning, error));

    bl_counts spent = counts;
    spent.seconds = bl_seconds() - start + estimator.resumed_seconds;
    const bl_threshold threshold = {found.crossing, spent, found.stop};
    const double fer = goal.unit == BL_OF_FRAMES ? goal.target : found.fer.value;
    BL_TRY(bl_threshold_task_store(task, link, batches, &threshold, fer, arena, error));
    bl_task_set(task, "waterfall_fer", found.waterfall_fer);
    bl_task_set(task, "floor_fer", found.floor.value);
    bl_task_set(task, "unlisted_fer", found.unlisted_fer);
    bl_task_set(task, "floor_fer_high", found.floor.high);
    bl_task_set(task, "counted_fer_high",
                counts.frames ? bl_binomial_interval(counts.frame_errors, counts.frames).high
                              : (double)NAN);
    bl_task_set(task, "replicas", found.replicas);
    bl_task_set(task, "trials", found.trials);
    BL_TRY(bl_task_set_text(task, "floor_sets", found.sets, error));
    BL_TRY(bl_task_warn(task, warning, error));
    return bl_task_set_text(task, "stop", found.stop, error);
}

static bool asks_for_more(const bl_task *task)
{
    const bl_settings *const settings = task->settings;
    return settings->precision < bl_task_get(task, "precision") ||
           (double)settings->stop.max_frames > bl_task_get(task, "max_frames") ||
           (double)settings->stop.errors > bl_task_get(task, "errors") ||
           bl_rare_task_has_more_room(task);
}

static bl_status run(const bl_task *task, bl_error *error)
{
    if (!bl_task_extras(task)->has_result || asks_for_more(task))
        BL_TRY(search(task, task->curve_arena, error));
    bl_threshold_task_compare(task);
    return BL_OK;
}

const bl_job bl_job_rare_threshold = {prepare, .run = run};
