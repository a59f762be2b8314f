/* What the jobs with the method `rare` have in common. */
#ifndef BL_STUDY_JOBS_RARE_TASK_H
#define BL_STUDY_JOBS_RARE_TASK_H

#include "rare/estimator.h"
#include "study/jobs/link_task.h"

#define BL_RARE_COLUMNS                                                                \
    BL_PROBABILITY("waterfall_fer", ALWAYS), BL_PROBABILITY("floor_fer", ALWAYS),      \
        BL_PROBABILITY("counted_fer_high", ALWAYS), BL_WHOLE("replicas", "", IN_DATA), \
        BL_WHOLE("trials", "frame", IN_DATA), BL_WORDS("floor_sets", IN_DATA),         \
        BL_PROBABILITY("unlisted_fer", IN_DATA)

/* Fills in the defaults of max_frames and max_trials, which suit the frame's length. */
void bl_rare_task_resolve(const bl_task *task, const bl_link *link);

bl_rare_estimator bl_rare_task_estimator(const bl_task *task, const bl_link *link,
                                         bl_batches *batches, bl_arena *arena);

/* Gives a curve's estimator what may differ from row to row. */
void bl_rare_task_renew(const bl_task *task, bl_rare_estimator *estimator);

/* The rule for the plain frames. They get a quarter of any time. */
bl_stop_rule bl_plain_frames_rule(const bl_settings *settings);

#define BL_RARE_WARNING_SIZE 600

/* Starts a row's warning with what its estimate lacks: a floor search, traps, or the precision. */
void bl_rare_task_doubts(const bl_rare_estimator *estimator, double snr_db, bool has_doubtful_traps,
                         const char *stop, char text[BL_RARE_WARNING_SIZE]);

/* Could the present limits take a stored row any further? */
bool bl_rare_task_has_more_room(const bl_task *task);

/* Before a stored row is made again: gives the settings at least its precision and its trials, so
 * that it does not get worse. */
void bl_rare_task_keep_effort(const bl_task *task);

/* Tells the user of the method, if counting would take hours; and then returns true. */
bool bl_suggest_rare(const bl_task *task, double seconds_left);

/* The next three are simulate's part, in rare_row.c. */
bl_status bl_rare_row_prepare(const bl_task *task, const bl_link *link, bl_error *error);

/* Has the row no estimate yet, or a coarser one than is now asked for? */
bool bl_rare_row_asks_for_more(const bl_task *task);

/* Takes a row whose plain frames are counted, under `rule`, to its result. */
bl_status bl_rare_row_estimate(const bl_task *task, bl_rare_estimator *estimator, double snr_db,
                               const bl_stop_rule *rule, const bl_counts *counts, bl_error *error);

#endif
