/* The link whose rare errors are estimated, and the machinery that runs its frames. */
#ifndef BL_RARE_COMMON_TRIAL_SOURCE_H
#define BL_RARE_COMMON_TRIAL_SOURCE_H

#include "core/monitor.h"
#include "sim/batches.h"

typedef struct {
    const bl_link *link;
    bl_batches *batches;
    bl_machine machine;
    uint64_t seed;
    size_t packets;            /* in a frame; 0 if packets are not counted */
    const bl_monitor *monitor; /* or NULL */
    char activity[100];        /* what its reports say */
} bl_trial_source;

static inline bool bl_is_short(const bl_link *link)
{
    return link->codec->sent_bits < 4096;
}

/* Runs any number of trials, and reports between pieces of them. `outcomes` come from `arena`. */
bl_status bl_run_trials(const bl_trial_source *source, const bl_trials *list, bl_arena *arena,
                        bl_frame_outcome **outcomes, bl_error *error);

/* The same for bl_runner_inspect, on this rank alone. */
bl_status bl_inspect_trials(const bl_trial_source *source, const bl_trials *list,
                            bl_inspector inspector, bl_error *error);

#endif
