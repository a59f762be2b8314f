#include "study/run.h"

#include "core/guard.h"
#include "io/results_file.h"
#include "study/resume.h"
#include "study/save.h"
#include "study/serve.h"
#include "study/shard.h"
#include "text/file.h"

#include <math.h>
#include <string.h>

typedef struct {
    bl_arena arena;
    const bl_observer *observer;
    bl_settings settings; /* for those that belong to the whole study */
    bl_plan plan;
    bl_results *results;
    const char **save_paths;
    size_t row;
    bl_journal journal; /* of that row, while it runs */
    bool is_in_row;
    double saved_at;
} run;

bool bl_is_wanted(const char *path)
{
    return path && strcmp(path, "none") != 0;
}

static void tell_file(const run *r, const char *path)
{
    if (r->observer->file_written)
        r->observer->file_written(r->observer->context, path);
}

/* The running row's extras as they are saved, with its journal on loan. */
static bl_row_extras extras_with_journal(const run *r)
{
    bl_row_extras extras = r->results->extras[r->row];
    extras.journal = r->journal.entries.values;
    extras.journal_length = r->journal.entries.count;
    extras.is_unfinished = !extras.has_result && extras.journal_length > 0;
    extras.has_result |= extras.is_unfinished;
    return extras;
}

/* Until there is something to save, a file that is being replaced stays as it is. */
static bool has_something_to_save(const run *r)
{
    return bl_is_wanted(r->settings.out) &&
           (r->results->shard.is_finished || bl_results_has_any(r->results));
}

static bl_status save_results(run *r, bl_error *error)
{
    const bl_row_extras before = r->results->extras[r->row];
    if (r->is_in_row)
        r->results->extras[r->row] = extras_with_journal(r);
    const bl_status status =
        has_something_to_save(r) ? bl_results_save(r->results, r->settings.out, error) : BL_OK;
    r->results->extras[r->row] = before;
    r->saved_at = bl_seconds();
    return status;
}

static bl_status report(void *context, const char *text, double seconds_left, bl_error *error)
{
    run *const r = context;
    const bl_observer *const observer = r->observer;
    bl_rescue_withdraw(observer->rescue);
    BL_TRY(bl_guard_check(error));
    if (observer->progress &&
        !observer->progress(observer->context, r->row, r->plan.count, text, seconds_left)) {
        bl_error_set(error, "interrupted");
        return BL_INTERRUPTED;
    }
    if (bl_seconds() - r->saved_at >= r->settings.checkpoint)
        BL_TRY(save_results(r, error));
    if (r->is_in_row)
        bl_rescue_offer(observer->rescue, r->results, r->row, extras_with_journal(r));
    return BL_OK;
}

static void warn(void *context, const char *text)
{
    const run *const r = context;
    if (r->observer->warn)
        r->observer->warn(r->observer->context, r->row, text);
}

static void finish_row(const run *r, size_t row)
{
    if (r->results->extras[row].has_result && r->observer->row_done)
        r->observer->row_done(r->observer->context, row);
}

static bl_status run_with_journal(run *r, const bl_task *task, bl_error *error)
{
    bl_row_extras *const extras = bl_task_extras(task);
    bl_packet_reset(&r->journal.entries, 0);
    bl_put_all(&r->journal.entries, extras->journal, extras->journal_length);
    r->journal.next = 0;
    extras->has_result &= !extras->is_unfinished;
    r->is_in_row = true;
    bl_rescue_offer(r->observer->rescue, r->results, r->row, extras_with_journal(r));
    const bl_status status = bl_job_run(task, error);
    bl_rescue_withdraw(r->observer->rescue);
    r->is_in_row = false;
    *extras = extras_with_journal(r);
    double *const kept = bl_arena_alloc(&r->results->arena, extras->journal_length, sizeof *kept);
    extras->journal_length = kept ? extras->journal_length : 0;
    extras->has_result &= kept || !extras->is_unfinished;
    extras->journal = extras->journal_length
                          ? memcpy(kept, extras->journal, extras->journal_length * sizeof *kept)
                          : NULL;
    return status;
}

static bl_status run_point(const bl_task *task, void *context, bl_error *error)
{
    run *const r = context;
    r->row = task->row;
    if (r->plan.points[task->row].is_for_others)
        return BL_OK;
    BL_TRY(report(r, "starting", (double)NAN, error));
    const bl_status status = run_with_journal(r, task, error);
    BL_TRY(bl_guard_check(error));
    if (status == BL_OK || (status == BL_INTERRUPTED && !bl_task_extras(task)->is_unfinished))
        finish_row(r, task->row);
    BL_TRY(status);
    if (r->save_paths && bl_task_extras(task)->constellation) {
        BL_TRY(bl_save_design(task->results, task->row, r->save_paths[task->row], error));
        tell_file(r, r->save_paths[task->row]);
    }
    return BL_OK;
}

/* Other jobs store their constellations while they are planned, and meet this limit then. */
static bl_status check_room_for_designs(const run *r, bl_error *error)
{
    size_t points = r->results->stored_points;
    for (size_t row = 0; row < r->results->rows; row++) {
        const bl_constellation *const stored = r->results->extras[row].constellation;
        if (row >= r->plan.count)
            points += stored ? stored->size : 0;
        else if (!r->plan.points[row].is_for_others)
            points += r->plan.points[row].settings.size;
    }
    if (points > BL_MAX_STORED_POINTS)
        return BL_REFUSE(error,
                         "the designs would have %zu points in all, and a study holds %zu; "
                         "divide it into smaller ones",
                         points, BL_MAX_STORED_POINTS);
    return BL_OK;
}

/* Reads what earlier runs have left, and refuses to replace it unasked. */
static bl_status take_stored(run *r, bl_error *error)
{
    const bl_settings *const settings = &r->settings;
    const bool exists = bl_is_wanted(settings->out) && bl_file_exists(settings->out);
    if (exists && !settings->resume && !settings->overwrite)
        return BL_REFUSE(error,
                         "%s: exists already; choose another --out, or --resume or --overwrite",
                         settings->out);
    if (exists && settings->resume)
        BL_TRY(bl_resume(&r->plan, settings->out, r->results, &r->arena, error));
    if (settings->command == BL_OPTIMIZE)
        BL_TRY(check_room_for_designs(r, error));
    if (bl_is_wanted(settings->save))
        BL_TRY(bl_save_paths(&r->plan, r->results, settings->save, settings->overwrite, &r->arena,
                             &r->save_paths, error));

    return BL_OK;
}

static bl_status run_points(run *r, bl_error *error)
{
    const bl_settings *const settings = &r->settings;
    BL_TRY(take_stored(r, error));
    if (r->observer->begin)
        r->observer->begin(r->observer->context, r->results);
    r->saved_at = bl_seconds();
    const bl_status status = bl_plan_walk(
        &r->plan, r->results, &(bl_monitor){report, r, &r->journal, warn}, run_point, r, error);
    if (status == BL_OK)
        for (size_t row = r->plan.count; row < r->results->rows; row++)
            finish_row(r, row);
    r->results->shard.is_finished = r->results->shard.count && status == BL_OK;
    /* Whatever ended the run, keep what it found. */
    bl_error save_error;
    if (save_results(r, &save_error) != BL_OK) {
        *error = save_error;
        return BL_FAILED;
    }
    if (has_something_to_save(r))
        tell_file(r, settings->out);
    return status;
}

static bl_status run_study(const bl_study *study, const bl_team *team, run *r, bl_error *error)
{
    const bl_settings *const settings = &r->settings;
    static const char not_hdf5[] = ".csv .tsv .json .txt .yaml .png .svg .pdf";
    if (settings->out && bl_is_among(bl_path_extension(settings->out), not_hdf5))
        return BL_REFUSE(
            error, "%s: out is an HDF5 file, such as results.h5; text goes to standard output",
            settings->out);
    if (settings->resume && !bl_is_wanted(settings->out))
        return BL_REFUSE(error, "resume needs a results file: give out");
    if (bl_is_wanted(settings->out) && settings->save && strcmp(settings->out, settings->save) == 0)
        return BL_REFUSE(error, "out and save name the same file");
    if (settings->shard && !bl_is_wanted(settings->out))
        return BL_REFUSE(error, "shard needs a results file: give out");
    BL_TRY(bl_plan_create(study, &r->arena, &r->plan, &r->results, error));
    if (settings->shard)
        BL_TRY(bl_shard_deal(settings->shard, &r->plan, r->results, error));
    BL_TRY(bl_guard_check(error));
    if (settings->dry_run)
        return take_stored(r, error);
    r->plan.team = team;
    if (team)
        BL_TRY(bl_team_check_plan(&r->plan, r->results, error));
    if (!bl_is_wanted(settings->out))
        return run_points(r, error);

    int lock;
    BL_TRY(bl_file_prepare(settings->out, error));
    BL_TRY(bl_file_lock(settings->out, &lock, error));
    if (r->observer->rescue) {
        r->observer->rescue->out = settings->out;
        r->observer->rescue->out_lock = lock;
    }
    const bl_status status = run_points(r, error);
    bl_file_unlock(settings->out, lock);
    return status;
}

bl_status bl_study_run_observed(const bl_study *study, const bl_observer *observer,
                                const bl_team *team, bl_results **results, bl_error *error)
{
    bl_guard guard;
    *results = NULL;
    BL_TRY(bl_guard_begin(&guard, error));
    run r = {.observer = observer, .settings = bl_study_first_point(study)};
    const bl_status status = bl_guard_end(&guard, run_study(study, team, &r, error), error);
    bl_packet_free(&r.journal.entries);
    bl_arena_release(&r.arena);
    if (status != BL_OK)
        bl_results_destroy(r.results);
    else if (!r.settings.dry_run)
        bl_results_compact(r.results);
    *results = status == BL_OK ? r.results : NULL;
    return status;
}

bl_status bl_study_run(const bl_study *study, bl_results **results, bl_error *error)
{
    return bl_study_run_observed(study, &(bl_observer){0}, NULL, results, error);
}
