/* threshold: the SNR at which a link reaches a frame error rate. */
#include "sim/threshold.h"
#include "study/link_task.h"
#include "theory/capacity.h"
#include "theory/shannon.h"

#include <string.h>

/* By default a search may spend the frames that hold this many errors at the target. */
#define DEFAULT_BUDGET_ERRORS 1e5

static const bl_column_spec columns[] = {
    BL_DECIBELS("threshold_db", ALWAYS),
    BL_DECIBELS("low_db", ALWAYS),
    BL_DECIBELS("high_db", ALWAYS),
    BL_DECIBELS("ebn0_db", ALWAYS),
    BL_DECIBELS("capacity_db", ALWAYS),
    BL_TALLY("frames", "frame", ALWAYS),
    BL_TALLY("frame_errors", "frame", IN_DATA),
    BL_REAL("mean_iterations", "iteration", IN_DATA),
    BL_REAL("seconds", "s", ALWAYS),
    BL_WORDS("stop", ALWAYS),
    BL_LINK_COLUMNS,
};

static bl_status prepare(const bl_task *task, bl_error *error)
{
    static const bl_column_spec reference = BL_DECIBELS("reference_db", ALWAYS);
    static const bl_column_spec difference = BL_DECIBELS("difference_db", ALWAYS);
    bl_settings *const settings = task->settings;
    if (settings->stop.max_frames == 0)
        settings->stop.max_frames = (uint64_t)round(DEFAULT_BUDGET_ERRORS / settings->fer);
    if (!isnan(settings->reference)) {
        BL_TRY(bl_task_set_optional(task, reference, settings->reference, error));
        BL_TRY(bl_task_set_optional(task, difference, (double)NAN, error));
    }
    return bl_link_task_prepare(task, error);
}

typedef struct {
    bl_runner *runner;
    uint64_t seed;
} seeded_runner;

static void run_batch(void *context, double snr_db, const bl_stop_rule *rule, bl_counts *counts)
{
    const seeded_runner *const source = context;
    bl_runner_batch(source->runner, source->seed, snr_db, rule, counts);
}

/* Where a perfect code of the LDPC code's rate would start to work. */
static bl_status predict(const bl_task *task, const bl_link *link, bl_error *error)
{
    const bl_channel_options *const channel = &link->options.channel;
    const bl_fading_law law = bl_channel_model_of(channel)->law(channel, BL_LAW_FINE);
    const double rate =
        (double)(link->constellation->bits * link->information_bits) / (double)link->coded_bits;
    bl_capacity *capacity;
    BL_TRY(bl_capacity_create(link->constellation, &law, task->machine, task->curve_arena,
                              &capacity, error));
    bl_task_set(task, "capacity_db", bl_capacity_esn0_db(capacity, rate, BL_MEASURE_BICM));
    return BL_OK;
}

static bl_status search(const bl_task *task, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const bl_link *link;
    seeded_runner source = {.seed = settings->seed};
    BL_TRY(bl_link_task_start(task, &link, &source.runner, error));

    const double efficiency = bl_link_efficiency(link);
    const bl_threshold_goal goal = {settings->fer, settings->precision, settings->stop};
    bl_threshold found;
    BL_TRY(bl_threshold_search((bl_frame_source){run_batch, &source}, &goal,
                               bl_shannon_esn0_db(efficiency), task->monitor, &found, error));
    if (link->ldpc)
        BL_TRY(predict(task, link, error));
    BL_TRY(bl_task_record_settings(task, error));
    bl_task_set(task, "threshold_db", found.crossing.snr_db);
    bl_task_set(task, "low_db", found.crossing.interval.low);
    bl_task_set(task, "high_db", found.crossing.interval.high);
    bl_task_set(task, "ebn0_db", found.crossing.snr_db - bl_to_db(efficiency));
    bl_task_set(task, "frames", (double)found.spent.frames);
    bl_task_set(task, "frame_errors", (double)found.spent.frame_errors);
    bl_task_set(task, "mean_iterations",
                (double)found.spent.iterations / (double)found.spent.frames);
    bl_task_set(task, "seconds", found.spent.seconds);
    bl_task_extras(task)->has_result = true;
    return bl_task_set_text(task, "stop", found.stop, error);
}

/* Would the present stop rules take the search further than those of the stored row did? */
static bool asks_for_more(const bl_task *task)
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
    if (!bl_task_extras(task)->has_result || asks_for_more(task))
        BL_TRY(search(task, error));
    const double reference = task->settings->reference;
    bl_task_set(task, "reference", reference);
    if (bl_results_column(task->results, "reference_db") &&
        bl_results_column(task->results, "difference_db")) {
        bl_task_set(task, "reference_db", reference);
        bl_task_set(task, "difference_db", bl_task_get(task, "threshold_db") - reference);
    }
    return BL_OK;
}

const bl_job bl_job_threshold = {columns, BL_COUNT(columns), prepare, run};
