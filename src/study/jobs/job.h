/* A job computes one row of results from one point of a study. A new job is a file that defines a
 * bl_job, a row in job.c, and a command in settings.h. */
#ifndef BL_STUDY_JOBS_JOB_H
#define BL_STUDY_JOBS_JOB_H

#include "core/monitor.h"
#include "study/settings/values.h"
#include "study/store/checksum.h"
#include "study/store/upgrade.h"

/* One point, as a job sees it. */
typedef struct {
    const bl_settings *asked;
    /* `prepare` fills these two in, and they last for the whole run. */
    bl_settings *settings; /* starts as what was asked, and ends as what the row records */
    bl_loaded *loaded;     /* the files that those name, read once */
    const bl_catalogue *catalogue;
    bl_results *results;
    size_t row;
    bl_machine machine;
    const bl_monitor *monitor; /* a report may save the results, so keep the row whole */
    /* These last while only the SNR changes: the job may keep what it builds. */
    bl_arena *curve_arena;
    void **curve_state;
    /* Of the point before, or NULL. */
    const bl_settings *earlier;
    const bl_loaded *loaded_earlier;
    bool continues_curve;
} bl_task;

typedef struct {
    /* Called for every point before any work. Refuses bad settings, fills in those that depend on
     * others, adds the columns that it will fill, and sets the values that are known already. */
    bl_status (*prepare)(const bl_task *task, bl_error *error);
    /* Fills a row that has no result, in one go; or NULL. `scratch` is released afterwards. */
    bl_status (*compute)(const bl_task *task, bl_arena *scratch, bl_error *error);
    /* Then takes the row further, whatever it holds, and sets has_result if need be; or NULL. */
    bl_status (*run)(const bl_task *task, bl_error *error);
} bl_job;

/* `optimize` is three jobs, among which a point's family and objective choose. `threshold` is two,
 * by its method. */
const bl_job *bl_job_of(const bl_settings *settings);

bl_status bl_job_run(const bl_task *task, bl_error *error);

static inline bl_link_inputs bl_task_inputs(const bl_task *task)
{
    return (bl_link_inputs){task->catalogue, task->settings->link, *task->loaded};
}

static inline bl_status bl_task_create_link(const bl_task *task, bl_arena *arena,
                                            const bl_link **link, bl_error *error)
{
    const bl_link_inputs inputs = bl_task_inputs(task);
    return bl_link_create(&inputs, arena, link, NULL, error);
}

static inline void bl_task_set(const bl_task *task, const char *column, double number)
{
    bl_results_set(task->results, task->row, column, number);
}

static inline double bl_task_get(const bl_task *task, const char *column)
{
    return bl_results_number(task->results, task->row, column);
}

static inline bl_status bl_task_set_text(const bl_task *task, const char *column, const char *text,
                                         bl_error *error)
{
    return bl_results_set_text(task->results, task->row, column, text, error);
}

/* Says why the row's result is missing or less than was asked for; "" if it is not. What holds for
 * the row whatever its result, such as a doubt about its input, is said as well. */
bl_status bl_task_warn(const bl_task *task, const char *text, bl_error *error);

static inline bl_row_extras *bl_task_extras(const bl_task *task)
{
    return &task->results->extras[task->row];
}

/* Adds those that the results lack. Call it from `prepare`. */
bl_status bl_task_add_columns(const bl_task *task, const bl_column_spec *columns, size_t count,
                              bl_error *error);

/* The same for columns that are listed in place. */
#define BL_ADD_COLUMNS(task, error, ...)                             \
    bl_task_add_columns(task, (const bl_column_spec[]){__VA_ARGS__}, \
                        BL_COUNT(((const bl_column_spec[]){__VA_ARGS__})), error)

/* Records the fingerprint of a file's content among the settings, as KEY_checksum, so that a file
 * that has changed is not resumed. */
bl_status bl_task_record_fingerprint(const bl_task *task, const char *key,
                                     bl_fingerprint fingerprint, bl_error *error);

/* Gives the row copies of an optimiser's result and history. */
bl_status bl_task_set_design(const bl_task *task, const bl_constellation *points,
                             bl_history history, bl_error *error);

/* Makes a copy of the constellation the row's and the task's, and records its checksum. */
bl_status bl_task_use_constellation(const bl_task *task, const bl_constellation *points,
                                    bl_error *error);

/* The same for the `constellation` setting, if that is set, which this loads. */
bl_status bl_task_load_constellation(const bl_task *task, bl_error *error);

/* Writes the point's settings into its row. A resumed row has those that it was computed with, so
 * call this when adding to it. */
bl_status bl_task_record_settings(const bl_task *task, bl_error *error);

#define BL_COLUMN(name, type, unit, shown)                   \
    {                                                        \
        name, BL_COLUMN_##type, unit, BL_SHOW_##shown, false \
    }
#define BL_REAL(name, unit, shown) BL_COLUMN(name, REAL, unit, shown)
#define BL_WHOLE(name, unit, shown) BL_COLUMN(name, COUNT, unit, shown)
#define BL_WORDS(name, shown) BL_COLUMN(name, TEXT, "", shown)
#define BL_DECIBELS(name, shown) BL_REAL(name, "dB", shown)
#define BL_RATE(name, shown) BL_REAL(name, "bit/symbol", shown)
#define BL_PROBABILITY(name, shown) BL_REAL(name, "probability", shown)

#endif
