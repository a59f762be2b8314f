#include "io/figure.h"

#include "io/gnuplot.h"
#include "text/file.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* No shell is involved, and gnuplot is given no file name: it reads and writes these streams. */
static bl_status run_gnuplot(FILE *const streams[3], bl_error *error)
{
    char program[] = "gnuplot", without_start_up_files[] = "-d", standard_input[] = "/dev/stdin";
    char *const arguments[] = {program, without_start_up_files, standard_input, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int s = 0; s < 3; s++)
        posix_spawn_file_actions_adddup2(&actions, fileno(streams[s]), s);
    pid_t child;
    const int cause = posix_spawnp(&child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (cause != 0)
        return BL_FAIL(error, "cannot start gnuplot (Debian's gnuplot-nox): %s", strerror(cause));
    int outcome = 1;
    while (waitpid(child, &outcome, 0) < 0 && errno == EINTR)
        continue;
    if (outcome == 0)
        return BL_OK;
    char line[256], complaint[sizeof line] = "";
    rewind(streams[2]);
    while (fgets(line, sizeof line, streams[2]))
        if (line[0] != '\n')
            snprintf(complaint, sizeof complaint, "%.*s", (int)strcspn(line, "\n"), line);
    return BL_FAIL(error, "gnuplot failed: %s", complaint);
}

static bl_status draw(const bl_figure *figure, const char *path, FILE *const streams[3],
                      bl_error *error)
{
    BL_TRY_AT(bl_gnuplot_script(figure, bl_path_extension(path), streams[0], error), error, "%s",
              path);
    BL_TRY(bl_file_prepare(path, error));
    if (fflush(streams[0]) != 0)
        return BL_FAIL(error, "cannot write a temporary file: %s", strerror(errno));
    rewind(streams[0]);
    BL_TRY_AT(run_gnuplot(streams, error), error, "%s", path);

    const off_t size = lseek(fileno(streams[1]), 0, SEEK_END);
    BL_SCRATCH scratch = {0};
    char *image;
    BL_NEW(image, (size_t)(size > 0 ? size : 0), &scratch, error);
    if (size <= 0 || pread(fileno(streams[1]), image, (size_t)size, 0) != size)
        return BL_FAIL(error, "%s: gnuplot drew nothing", path);
    return bl_file_replace(path, image, (size_t)size, error);
}

bl_status bl_figure_draw(const bl_figure *figure, const char *path, bl_error *error)
{
    FILE *const streams[3] = {tmpfile(), tmpfile(), tmpfile()};
    bl_status status;
    if (streams[0] && streams[1] && streams[2])
        status = draw(figure, path, streams, error);
    else
        status = BL_FAIL(error, "cannot open a temporary file: %s", strerror(errno));
    for (size_t s = 0; s < 3; s++)
        if (streams[s])
            fclose(streams[s]);
    return status;
}
