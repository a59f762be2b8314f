/* One frame of a simulation again, iteration by iteration. */
#ifndef BL_STUDY_REPLAY_H
#define BL_STUDY_REPLAY_H

#include "link/chain.h"
#include "study/study.h"

/* Gives a replay the settings of a row of a simulation's results, except those that it has been
 * given. */
bl_status bl_replay_take_row(bl_study *study, const char *path, bl_error *error);

/* A row for each check of the decoder. *trace is the caller's to destroy, even after a failure. */
bl_status bl_replay(bl_study *study, bl_results **trace, bl_frame_outcome *outcome,
                    bl_error *error);

#endif
