/* Running a job at a terminal: its table, progress, signals and figures. */
#include "cli/commands.h"
#include "cli/ranks.h"
#include "cli/warnings.h"
#include "core/monitor.h"
#include "io/plots.h"
#include "io/results_file.h"
#include "study/run.h"
#include "study/shard.h"
#include "study/store/merge.h"
#include "text/file.h"

#include <math.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

typedef struct {
    const bl_settings *settings;
    const bl_team *team;
    bl_table table;
    char place[200]; /* where the run is, in words */
    bool shows_progress, has_progress_line;
    double drawn_at;
    const char **files; /* listed after the table */
    size_t file_count;
    bl_arena arena;
} display;

static void clear_progress(display *d)
{
    if (d->has_progress_line)
        fputs("\r\033[K", stderr);
    d->has_progress_line = false;
}

static bool progress(void *context, size_t point, size_t points, const char *text,
                     double seconds_left)
{
    display *const d = context;
    snprintf(d->place, sizeof d->place, "point %zu of %zu, %s", point + 1, points, text);
    if (d->shows_progress && (!d->has_progress_line || bl_seconds() - d->drawn_at > 0.1)) {
        char line[256], left[48] = "";
        const long seconds = lround(fmin(seconds_left, 1e9));
        if (!isnan(seconds_left))
            snprintf(left, sizeof left, ", %ld:%02ld:%02ld left in it", seconds / 3600,
                     seconds / 60 % 60, seconds % 60);
        snprintf(line, sizeof line, "%s%s", d->place, left);
        struct winsize window = {0};
        ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
        fprintf(stderr, "\r%.*s\033[K", window.ws_col ? window.ws_col - 1 : 79, line);
        d->has_progress_line = true;
        d->drawn_at = bl_seconds();
    }
    return caught_signal() == 0;
}

static void warn(void *context, size_t row, const char *text)
{
    display *const d = context;
    clear_progress(d);
    fprintf(stderr, "bicmlab: warning: row %zu, %s: %s\n", row + 1,
            bl_results_text(d->table.results, row, "curve"), text);
}

static void row_done(void *context, size_t row)
{
    display *const d = context;
    clear_progress(d);
    bl_table_row(&d->table, row);
    /* JSON leaves its line open, and progress would write over it. */
    if (d->settings->format == BL_FORMAT_JSON && isatty(STDOUT_FILENO))
        d->shows_progress = false;
    warn_about_row(d->table.results, row);
}

/* It outlives the run, as does the thread that looks at it. */
static bl_rescue rescue = {.mutex = PTHREAD_MUTEX_INITIALIZER};

/* Ends a run that has not answered a signal in time, as the run itself would. */
static void end_overdue_run(void *context)
{
    if (!bl_rescue_take(&rescue))
        return;
    display *const d = context;
    bl_results *table;
    bl_error error;
    const bl_status status = bl_rescue_save(&rescue, &table, &error);
    clear_progress(d);
    if (table && rescue.extras.has_result && !rescue.extras.is_unfinished) {
        d->table.results = table;
        row_done(d, rescue.row);
    }
    bl_table_end(&d->table);
    fflush(stdout);
    if (status != BL_OK) {
        fprintf(stderr, "bicmlab: %s\n", error.message);
        exit_all_ranks(d->team, BL_FAILED);
    }
    if (!d->settings->quiet)
        for (size_t f = 0; f < d->file_count; f++)
            fprintf(stderr, "wrote %s\n", d->files[f]);
    if (rescue.out && table && bl_results_has_any(table) && !d->settings->quiet)
        fprintf(stderr, "wrote %s\n", rescue.out);
    fprintf(stderr, "bicmlab: interrupted at %s\n", d->place);
    exit_all_ranks(d->team, 128 + caught_signal());
}

static void begin(void *context, const bl_results *results)
{
    display *const d = context;
    bl_table_begin(&d->table, results, d->settings->format, stdout);
    watch_signals(end_overdue_run, d);
    catch_signals();
}

static bl_status remember_file(display *d, const char *path, bl_error *error)
{
    BL_GROW(d->files, d->file_count, &d->arena, error);
    BL_TRY(bl_arena_format(&d->arena, &d->files[d->file_count], error, "%s", path));
    d->file_count++;
    return BL_OK;
}

static void file_written(void *context, const char *path)
{
    bl_error ignored; /* without memory, the file just goes unlisted */
    remember_file(context, path, &ignored);
}

/* Figures are named after the results file, or else the study. */
static bl_status draw_figures(const bl_results *results, display *d, bl_error *error)
{
    const bl_settings *const settings = d->settings;
    const bool has_file = bl_is_wanted(settings->out);
    const char *const stem = has_file ? bl_path_name(settings->out) : results->study;
    const size_t length = has_file ? (size_t)(bl_path_extension(stem) - stem) : strlen(stem);
    for (size_t kind = 0; kind < bl_plot_names.count; kind++) {
        if (!bl_plot_suits(kind, results))
            continue;
        const char *path;
        BL_TRY(bl_arena_format(&d->arena, &path, error, "%s/%.*s-%s.%s", settings->plots,
                               (int)length, stem, bl_names_at(bl_plot_names, kind),
                               bl_names_at(bl_plot_format_names, settings->plot_format)));
        BL_TRY(bl_plot(kind, &(bl_plot_input){results, results->study}, 1, NULL, path, error));
        BL_TRY(remember_file(d, path, error));
    }
    return BL_OK;
}

static bl_status conclude(display *d, bl_status status, bl_results *results)
{
    /* The results are safe by now, and `bicmlab plot` can draw them elsewhere. */
    bl_error warning;
    if (status == BL_OK)
        warn_about_first_decoder(results);
    if (status == BL_OK && bl_is_wanted(d->settings->plots) &&
        draw_figures(results, d, &warning) != BL_OK)
        fprintf(stderr, "bicmlab: warning: %s\n", warning.message);
    if (!d->settings->quiet)
        for (size_t f = 0; f < d->file_count; f++)
            fprintf(stderr, "wrote %s\n", d->files[f]);
    bl_arena_release(&d->arena);
    bl_results_destroy(results);
    return status;
}

static bl_status run_dry(const bl_study *study, const bl_settings *settings, bl_error *error)
{
    bl_results *results;
    BL_TRY(bl_study_run(study, &results, error));
    printf("points: %zu\nout: %s\nplots: %s\n", results->rows,
           settings->out ? settings->out : "none", settings->plots ? settings->plots : "none");
    bl_results_destroy(results);
    return BL_OK;
}

bl_status run_job(const invocation *call, bl_error *error)
{
    const bl_settings settings = bl_study_first_point(call->study);
    if (settings.dry_run)
        return run_dry(call->study, &settings, error);
    display d = {&settings, call->team, .shows_progress = !settings.quiet && isatty(STDERR_FILENO)};
    if (bl_is_wanted(settings.plots)) {
        char probe[BL_MAX_VALUE_LENGTH + 16];
        snprintf(probe, sizeof probe, "%s/figure", settings.plots);
        BL_TRY(bl_file_prepare(probe, error));
    }
    bl_results *results;
    const bl_status status =
        bl_study_run_observed(call->study,
                              &(bl_observer){&d, begin, progress, row_done, file_written,
                                             .rescue = &rescue, .warn = warn},
                              call->team, &results, error);
    bl_packet_free(&rescue.journal);
    if (status == BL_INTERRUPTED)
        bl_error_set(error, "interrupted at %s", d.place);
    clear_progress(&d);
    if (d.table.stream)
        bl_table_end(&d.table);
    fflush(stdout);
    return conclude(&d, status, results);
}

static bl_status save_merged(const bl_results *results, const bl_settings *settings,
                             bl_error *error)
{
    int lock;
    BL_TRY(bl_file_prepare(settings->out, error));
    BL_TRY(bl_file_lock(settings->out, &lock, error));
    const bl_status status =
        bl_file_exists(settings->out) && !settings->overwrite
            ? BL_REFUSE(error, "%s: exists already; choose another --out, or --overwrite",
                        settings->out)
            : bl_results_save(results, settings->out, error);
    bl_file_unlock(settings->out, lock);
    return status;
}

bl_status merge_results(const invocation *call, bl_error *error)
{
    const bl_settings settings = bl_study_first_point(call->study);
    if (!bl_is_wanted(settings.out))
        return BL_REFUSE(error, "merge needs --out ALL.h5");
    display d = {.settings = &settings};
    bl_results *results;
    bl_status status = bl_merge(call->operands, call->operand_count, &results, error);
    if (status == BL_OK)
        status = save_merged(results, &settings, error);
    if (status == BL_OK) {
        bl_table_write(results, settings.format, stdout);
        fflush(stdout);
        for (size_t row = 0; row < results->rows; row++)
            warn_about_row(results, row);
        file_written(&d, settings.out);
    }
    return conclude(&d, status, results);
}

bl_status run_study_file(const invocation *call, bl_error *error)
{
    bl_study *const study = call->study;
    const bl_settings given = bl_study_first_point(study);
    /* A study resumes its own results, but not a file that a flag names. */
    const bl_entry *const out = bl_study_entry(study, "out");
    const bool is_decided = given.overwrite || bl_study_entry(study, "resume") ||
                            (out && (out->origin.is_flag || !bl_is_wanted(given.out)));
    if (!is_decided)
        BL_TRY(bl_study_set(study, "resume", "true", error));
    if (!given.out) {
        const char *path;
        size_t index = 0, count = 0;
        if (given.shard)
            BL_TRY(bl_shard_parse(given.shard, &index, &count, error));
        BL_TRY(bl_arena_format(&study->arena, &path, error,
                               count ? "results/%s.shard-%zu-of-%zu.h5" : "results/%s.h5",
                               study->name, index, count));
        BL_TRY(bl_study_set(study, "out", path, error));
    }
    if (!given.plots && !given.shard)
        BL_TRY(bl_study_set(study, "plots", "plots", error));
    return run_job(call, error);
}
