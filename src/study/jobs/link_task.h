/* What the jobs that send frames have in common. */
#ifndef BL_STUDY_JOBS_LINK_TASK_H
#define BL_STUDY_JOBS_LINK_TASK_H

#include "sim/batches.h"
#include "sim/threshold.h"
#include "study/jobs/job.h"

#define BL_LINK_COLUMNS                                                               \
    BL_WHOLE("payload_bits", "bit", IN_DATA), BL_WHOLE("symbols", "symbol", IN_DATA), \
        BL_RATE("efficiency", IN_DATA)

#define BL_THRESHOLD_COLUMNS                                                               \
    BL_DECIBELS("threshold_db", ALWAYS), BL_DECIBELS("low_db", ALWAYS),                    \
        BL_DECIBELS("high_db", ALWAYS), BL_DECIBELS("ebn0_db", ALWAYS),                    \
        BL_DECIBELS("capacity_db", ALWAYS), BL_WHOLE("frames", "frame", ALWAYS),           \
        BL_WHOLE("frame_errors", "frame", IN_DATA),                                        \
        BL_REAL("mean_iterations", "iteration", IN_DATA), BL_REAL("seconds", "s", ALWAYS), \
        BL_WORDS("stop", ALWAYS), BL_LINK_COLUMNS

/* Resolves the link's settings, and sets BL_LINK_COLUMNS and the constellation. The link lasts
 * until `prepare` returns. */
bl_status bl_link_task_prepare(const bl_task *task, const bl_link **out, bl_error *error);

/* Checks that the SNR axis suits the channel. It loads any file, and with an amplifier adds the
 * columns ibo_db and obo_db. */
bl_status bl_channel_task_prepare(const bl_task *task, bl_error *error);

/* Makes a copy of the matrix the task's rotation, and records its checksum; unless it is NULL. */
bl_status bl_task_use_rotation(const bl_task *task, const bl_matrix *matrix, bl_error *error);

/* Sets ibo_db and obo_db, if there is an amplifier. */
void bl_task_set_back_off(const bl_task *task, const bl_tuning *tuning);

/* The packets that a frame's payload is cut into; 0 if there are none. */
static inline size_t bl_task_packets(const bl_task *task, const bl_link *link)
{
    const size_t size = task->settings->link.codec.packet_bits;
    return size && link->codec->is_coded ? (link->codec->payload_bits + size - 1) / size : 0;
}

/* Does bl_link_task_prepare with a threshold's defaults. This and the rest are in threshold.c. */
bl_status bl_threshold_task_prepare(const bl_task *task, bl_error *error);

/* Searches for the threshold of a link, and sets BL_THRESHOLD_COLUMNS. */
bl_status bl_threshold_task_search(const bl_task *task, const bl_link_inputs *inputs,
                                   bl_arena *scratch, bl_error *error);

/* Sets those columns but `stop` from what a search has found. `fer` is the FER there. */
bl_status bl_threshold_task_store(const bl_task *task, const bl_link *link, bl_batches *batches,
                                  const bl_threshold *found, double fer, bl_arena *scratch,
                                  bl_error *error);

/* The first adds the columns that set a threshold beside a `reference`, and the second fills them.
 */
bl_status bl_threshold_task_add_reference(const bl_task *task, bl_error *error);
void bl_threshold_task_compare(const bl_task *task);

/* Would the present stop rules take the search further than those of the stored row did? */
bool bl_threshold_task_asks_for_more(const bl_task *task);

#endif
