/* Running a study: check everything, resume, compute each point, and keep the results file fresh.
 */
#ifndef BL_STUDY_RUN_H
#define BL_STUDY_RUN_H

#include "cluster/team.h"
#include "study/rescue.h"
#include "study/settings/study.h"

/* Any of the functions may be NULL. */
typedef struct {
    void *context;
    void (*begin)(void *context, const bl_results *results);
    /* `seconds_left` is for this point, or NAN. Returning false stops the run, which is then saved.
     */
    bool (*progress)(void *context, size_t point, size_t points, const char *text,
                     double seconds_left);
    /* The row that is running when the run is stopped comes too, if it has counts to show. */
    void (*row_done)(void *context, size_t row);
    void (*file_written)(void *context, const char *path);
    bl_rescue *rescue;                                         /* or NULL */
    void (*warn)(void *context, size_t row, const char *text); /* while the row is running */
} bl_observer;

/* bl_study_run, with someone watching, and as the leader of a team unless that is NULL. */
bl_status bl_study_run_observed(const bl_study *study, const bl_observer *observer,
                                const bl_team *team, bl_results **results, bl_error *error);

/* Is this the path of something, rather than NULL or "none"? */
bool bl_is_wanted(const char *path);

#endif
