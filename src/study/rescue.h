/* Ending a run whose job is deep in a step, such as one slow frame, and cannot be asked to stop.
 *
 * A job changes only its own row, and that row is whole whenever the job reports. So at each report
 * the run leaves a copy of the row here, and another thread can save the table without the job's
 * help. The process must end after that, because the job's threads are still at work. */
#ifndef BL_STUDY_RESCUE_H
#define BL_STUDY_RESCUE_H

#include "core/packet.h"
#include "io/results.h"

#include <pthread.h>

/* Starts as {.mutex = PTHREAD_MUTEX_INITIALIZER}. */
typedef struct {
    pthread_mutex_t mutex;
    const char *out; /* the results file, or NULL */
    int out_lock;
    const bl_results *results; /* NULL unless they are on offer */
    size_t row, column_count;
    bl_value values[BL_MAX_COLUMNS]; /* of that row */
    bl_row_extras extras;
    bl_packet journal;
} bl_rescue;

/* Called by the run before the job goes on with a row. `rescue` may be NULL, here and below. */
void bl_rescue_offer(bl_rescue *rescue, const bl_results *results, size_t row,
                     bl_row_extras extras);

/* Called by the run when it has control again. Never returns once the offer has been taken. */
void bl_rescue_withdraw(bl_rescue *rescue);

/* Called by the other thread. False if nothing is on offer just now. */
bool bl_rescue_take(bl_rescue *rescue);

/* After taking: gives the table as it was offered, saves it if the run has a results file and any
 * result, and unlocks that file. *table is NULL if memory ran out. */
bl_status bl_rescue_save(const bl_rescue *rescue, bl_results **table, bl_error *error);

#endif
