/* The frames of splitting: their random numbers, and how they are tried. */
#ifndef BL_RARE_WATERFALL_TRIALS_H
#define BL_RARE_WATERFALL_TRIALS_H

#include "core/rng.h"
#include "rare/common/trial_source.h"

/* Each use of random numbers within a step has a slot. This one chooses among members. */
enum { BL_SLOT_OF_CHOICE = 1023 };

/* `step` and `slot` are below 2^10. */
static inline uint64_t bl_splitting_number(size_t replica, size_t step, size_t slot)
{
    return (uint64_t)replica << 20 | step << 10 | slot;
}

/* For a replica that starts from more frames than a step has slots. `frame` is below 2^32. */
static inline uint64_t bl_plain_number(size_t replica, uint64_t frame)
{
    return (uint64_t)1 << 52 | (uint64_t)replica << 32 | frame;
}

static inline bl_rng bl_splitting_rng(const bl_trial_source *source, uint64_t number)
{
    return (bl_rng){.random = {source->seed, BL_POINT_SPLITTING, .frame = number}};
}

bl_trial bl_member_trial(const bl_trial_source *source, const bl_move *frame);

/* Frames that wait to be tried at one SNR, and then their outcomes. */
typedef struct {
    const bl_trial_source *source;
    bl_trial *trials;
    size_t count;
    bl_frame_outcome *outcomes;
} bl_trial_queue;

bl_status bl_queue_create(const bl_trial_source *source, size_t room, bl_arena *arena,
                          bl_trial_queue *queue, bl_error *error);

/* Also adds 1 to `decoded`. */
void bl_queue_add(bl_trial_queue *queue, const bl_move *frame, uint64_t *decoded);

bl_status bl_queue_run(bl_trial_queue *queue, double snr_db, bl_arena *arena, bl_error *error);

#endif
