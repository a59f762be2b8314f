/* One simulated frame again, with a row for each iteration of its decoder. */
#ifndef BL_STUDY_REPLAY_H
#define BL_STUDY_REPLAY_H

#include "link/chain.h"
#include "study/settings/study.h"

typedef struct {
    uint32_t bit_errors;          /* in the payload */
    bool was_counted_differently; /* the stored row comes from an earlier decoder */
} bl_replayed;

/* `path`, unless NULL, is a results file whose `row` gives the settings that the study lacks. The
 * caller destroys *trace, even after a failure. */
bl_status bl_replay(bl_study *study, const char *path, bl_results **trace, bl_replayed *replayed,
                    bl_error *error);

#endif
