#include "study/jobs/rare_task.h"

#include <stdio.h>
#include <string.h>

/* By default the plain frames have the bits of 10 000 of DVB's normal ones: a few seconds' work. */
#define PLAIN_BITS 648000000U
#define MOST_PLAIN_FRAMES 1000000U
#define TRIALS_PER_PLAIN_FRAME 50U
#define MOST_TRIALS 10000000U
#define MOST_TRAP_FRAMES 1000000000U

#define HOUR 3600.0

static uint64_t usual_plain_frames(const bl_link *link)
{
    return BL_MIN(PLAIN_BITS / link->codec->sent_bits, MOST_PLAIN_FRAMES);
}

static uint64_t usual_trials(const bl_link *link)
{
    return BL_MIN(TRIALS_PER_PLAIN_FRAME * BL_MAX(usual_plain_frames(link), 10000U), MOST_TRIALS);
}

void bl_rare_task_resolve(const bl_task *task, const bl_link *link)
{
    bl_settings *const settings = task->settings;
    if (settings->stop.max_frames == 0)
        settings->stop.max_frames = usual_plain_frames(link);
    if (settings->max_trials == 0)
        settings->max_trials = usual_trials(link);
}

bl_rare_estimator bl_rare_task_estimator(const bl_task *task, const bl_link *link,
                                         bl_batches *batches, bl_arena *arena)
{
    const bl_trial_source source = {link,
                                    batches,
                                    task->machine,
                                    task->settings->seed,
                                    bl_task_packets(task, link),
                                    .monitor = task->monitor};
    bl_rare_estimator estimator = {source, arena, .looks_for_floors = task->settings->floors};
    bl_rare_task_renew(task, &estimator);
    return estimator;
}

/* More trials deepen the search for traps, but fewer do not cut it short. */
void bl_rare_task_renew(const bl_task *task, bl_rare_estimator *estimator)
{
    const uint64_t trials =
        BL_MAX(task->settings->max_trials, usual_trials(estimator->source.link));
    estimator->source.machine = task->machine;
    estimator->resumed_seconds = 0;
    estimator->trap_frames = BL_MIN(trials / TRIALS_PER_PLAIN_FRAME, MOST_TRAP_FRAMES);
}

bl_stop_rule bl_plain_frames_rule(const bl_settings *settings)
{
    bl_stop_rule rule = settings->stop;
    rule.seconds /= 4;
    return rule;
}

/* Without a code, plain noise or fading has but one way to fail. */
static bool may_have_floor(const bl_link *link)
{
    const bl_channel *const channel = link->channel;
    return link->codec->is_coded || bl_link_needs_tuning(link) ||
           channel->properties.has_carriers || channel->options.erasure > 0;
}

void bl_rare_task_doubts(const bl_rare_estimator *estimator, double snr_db, bool has_doubtful_traps,
                         const char *stop, char text[BL_RARE_WARNING_SIZE])
{
    const bl_link *const link = estimator->source.link;
    *text = '\0';
    if (strcmp(stop, "no-crossing") == 0)
        bl_append(text, BL_RARE_WARNING_SIZE, "; ", "the error rate never crosses the target");
    if (bl_is_among(stop, "trials time"))
        bl_append(text, BL_RARE_WARNING_SIZE, "; ",
                  "the estimate ended short of its precision, at its limit of %s", stop);
    if (has_doubtful_traps)
        bl_append(text, BL_RARE_WARNING_SIZE, "; ",
                  "the decoder was trapped in too few frames to follow them; a larger max_trials "
                  "may show a floor");
    if (may_have_floor(link) && !estimator->looks_for_floors)
        bl_append(text, BL_RARE_WARNING_SIZE, "; ",
                  "floors is off, so a floor below counted_fer_high may go unseen");
    else if (may_have_floor(link) && !bl_has_floor_search(link, snr_db))
        bl_append(text, BL_RARE_WARNING_SIZE, "; ",
                  "no floor search applies to this link, so a floor below counted_fer_high may "
                  "go unseen");
}

bool bl_rare_task_has_more_room(const bl_task *task)
{
    const char *const stop = bl_results_text(task->results, task->row, "stop");
    if ((double)task->settings->max_trials > bl_task_get(task, "max_trials"))
        return true;
    return strcmp(stop, "time") == 0 &&
           !(task->settings->stop.seconds <= bl_task_get(task, "time"));
}

void bl_rare_task_keep_effort(const bl_task *task)
{
    bl_settings *const settings = task->settings;
    if (!bl_task_extras(task)->has_result)
        return;
    settings->precision = fmin(settings->precision, bl_task_get(task, "precision"));
    settings->fer_precision = fmin(settings->fer_precision, bl_task_get(task, "fer_precision"));
    settings->max_trials =
        (uint64_t)fmin(fmax((double)settings->max_trials, bl_task_get(task, "max_trials")), 1e15);
}

bool bl_suggest_rare(const bl_task *task, double seconds_left)
{
    if (task->settings->method == BL_METHOD_RARE || !(seconds_left > 2 * HOUR) ||
        task->settings->command == BL_OPTIMIZE)
        return false;
    char text[120];
    snprintf(
        text, sizeof text,
        "counting may take up to %.0f hours; --method rare estimates low error rates in minutes",
        seconds_left / HOUR);
    bl_monitor_warn(task->monitor, text);
    return true;
}
