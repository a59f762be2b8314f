#include "rare/waterfall/trials.h"

#include "rare/waterfall/own_snr.h"

#define FEWEST_FREE_LABELS ((size_t)256)

/* Labels matter unless every point meets the channel alike. A payload cannot be moved, as one bit
 * of it changes much of the codeword; left fixed, it would carry much of a long frame's variance. A
 * frame of few symbols might notice that its labels are not a codeword's, so it keeps them. */
static bool has_free_labels(const bl_link *link)
{
    const bool are_points_alike = bl_link_points(link)->bits <= 2 && !bl_link_needs_tuning(link);
    const bool may_be_free = !link->codec->is_coded || link->symbols >= FEWEST_FREE_LABELS;
    return !are_points_alike && may_be_free && link->modem->options.uncoded_planes == 0;
}

/* A frame keeps the payload of its first move. Its number also chooses its place in a transmission
 * frame, and is scrambled so that all places are as likely. */
bl_trial bl_member_trial(const bl_trial_source *source, const bl_move *frame)
{
    const bl_move *first = frame;
    while (first->earlier)
        first = first->earlier;
    return (bl_trial){{source->seed, BL_POINT_SPLITTING,
                       (uint64_t)bl_digest(bl_digest(0, (double)first->number), 0), frame},
                      .has_free_labels = has_free_labels(source->link),
                      .defers_retries = true};
}

bl_status bl_queue_create(const bl_trial_source *source, size_t room, bl_arena *arena,
                          bl_trial_queue *queue, bl_error *error)
{
    *queue = (bl_trial_queue){.source = source};
    BL_NEW(queue->trials, room, arena, error);
    return BL_OK;
}

void bl_queue_add(bl_trial_queue *queue, const bl_move *frame, uint64_t *decoded)
{
    queue->trials[queue->count++] = bl_member_trial(queue->source, frame);
    ++*decoded;
}

bl_status bl_queue_run(bl_trial_queue *queue, double snr_db, bl_arena *arena, bl_error *error)
{
    return bl_run_trials(queue->source, &(bl_trials){snr_db, queue->trials, queue->count}, arena,
                         &queue->outcomes, error);
}
