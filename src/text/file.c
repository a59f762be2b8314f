#include "text/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SUFFIXED_PATH_MAX = PATH_MAX + 32, MOST_LINKS = 40 };

const char *bl_path_name(const char *path)
{
    const char *const slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *bl_path_extension(const char *path)
{
    const char *const dot = strrchr(bl_path_name(path), '.');
    return dot ? dot : path + strlen(path);
}

bool bl_file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static bl_status read_stream(FILE *stream, size_t limit, bl_arena *arena, char **bytes,
                             size_t *size, bl_error *error)
{
    struct stat about;
    const bool is_sized = fstat(fileno(stream), &about) == 0 && S_ISREG(about.st_mode);
    size_t capacity = is_sized ? (size_t)about.st_size : BL_MIN(limit, (size_t)BUFSIZ);
    *size = 0;
    *bytes = NULL;
    while (*size <= limit && capacity <= limit) {
        char *larger;
        BL_NEW(larger, capacity + 1, arena, error);
        if (*bytes)
            memcpy(larger, *bytes, *size);
        *bytes = larger;
        *size += fread(larger + *size, 1, capacity + 1 - *size, stream);
        if (ferror(stream))
            return BL_REFUSE(error, "%s", strerror(errno));
        if (*size <= capacity)
            return BL_OK;
        capacity = BL_MIN(limit, 2 * *size);
    }
    return BL_REFUSE(error, "larger than the limit of %zu MiB", limit >> 20);
}

bl_status bl_file_read(const char *path, size_t limit, bl_arena *arena, char **bytes, size_t *size,
                       bl_error *error)
{
    FILE *const stream = fopen(path, "rb");
    if (!stream)
        return BL_REFUSE(error, "%s: %s", path, strerror(errno));
    const bl_status status = read_stream(stream, limit, arena, bytes, size, error);
    fclose(stream);
    BL_TRY_AT(status, error, "%s", path);
    return BL_OK;
}

static int open_draft(const char *path, char draft[SUFFIXED_PATH_MAX])
{
    snprintf(draft, SUFFIXED_PATH_MAX, "%s.%ld.part", path, (long)getpid());
    return open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
}

static bl_status cannot_write(const char *path, int cause, bl_error *error)
{
    return BL_FAIL(error, "%s: cannot write: %s", path, strerror(cause));
}

static bool write_all(int file, const char *bytes, size_t size)
{
    while (size > 0) {
        const ssize_t written = write(file, bytes, size);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0) {
            bytes += written;
            size -= (size_t)written;
        }
    }
    return true;
}

/* The file that `path` names after its symbolic links. Unlike for realpath, it need not exist. */
static bl_status follow_links(const char *path, char target[PATH_MAX], bl_error *error)
{
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX)
        return cannot_write(path, ENAMETOOLONG, error);
    for (size_t step = 0; step < MOST_LINKS; step++) {
        char content[PATH_MAX];
        const ssize_t length = readlink(target, content, sizeof content);
        if (length <= 0)
            return BL_OK;
        const size_t kept = content[0] == '/' ? 0 : (size_t)(bl_path_name(target) - target);
        if (kept + (size_t)length >= PATH_MAX)
            return cannot_write(path, ENAMETOOLONG, error);
        memcpy(target + kept, content, (size_t)length);
        target[kept + (size_t)length] = '\0';
    }
    return cannot_write(path, ELOOP, error);
}

bl_status bl_file_prepare(const char *path, bl_error *error)
{
    char target[PATH_MAX], folder[SUFFIXED_PATH_MAX], draft[SUFFIXED_PATH_MAX];
    struct stat about;
    if (path[0] == '\0' || strlen(path) >= PATH_MAX)
        return BL_REFUSE(error, "a file name must have 1 to %d characters", PATH_MAX - 1);
    BL_TRY(follow_links(path, target, error));
    if (*bl_path_name(target) == '\0' || (stat(path, &about) == 0 && !S_ISREG(about.st_mode)))
        return BL_REFUSE(error, "%s: not an ordinary file", path);
    for (const char *slash = strchr(target + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - target), target);
        if (mkdir(folder, 0777) != 0 && !bl_file_exists(folder))
            return cannot_write(path, errno, error);
    }
    const int file = open_draft(target, draft);
    if (file < 0)
        return cannot_write(path, errno, error);
    static const char some_room[1 << 16];
    const int cause = write_all(file, some_room, sizeof some_room) ? 0 : errno;
    close(file);
    unlink(draft);
    return cause ? cannot_write(path, cause, error) : BL_OK;
}

/* As far as this user and the file system allow: the results matter more than their mode. */
static void copy_permissions(const char *path, int file)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return;
    const bool has_group =
        fchown(file, about.st_uid, about.st_gid) == 0 || fchown(file, (uid_t)-1, about.st_gid) == 0;
    /* Another group gets no more than everyone has. */
    const mode_t group_bits = has_group ? S_IRWXG : (about.st_mode & S_IRWXO) << 3;
    fchmod(file, about.st_mode & (S_IRWXU | group_bits | S_IRWXO));
}

bl_status bl_file_replace(const char *path, const void *bytes, size_t size, bl_error *error)
{
    char target[PATH_MAX], draft[SUFFIXED_PATH_MAX];
    BL_TRY(follow_links(path, target, error));
    const int file = open_draft(target, draft);
    if (file < 0)
        return cannot_write(path, errno, error);
    copy_permissions(target, file);
    int cause = write_all(file, bytes, size) && fsync(file) == 0 ? 0 : errno;
    if (close(file) != 0 && cause == 0)
        cause = errno;
    if (cause == 0 && rename(draft, target) != 0)
        cause = errno;
    if (cause == 0)
        return BL_OK;
    unlink(draft);
    return cannot_write(path, cause, error);
}

/* The lock is a file of its own, because bl_file_replace changes the inode of `path`. */
static void name_lock(const char *path, char name[SUFFIXED_PATH_MAX])
{
    snprintf(name, SUFFIXED_PATH_MAX, "%s.lock", path);
}

/* Those that a killed run has left. */
static void remove_drafts(const char *path)
{
    const char *const name = bl_path_name(path);
    char folder[SUFFIXED_PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    DIR *const listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (strncmp(entry->d_name, name, strlen(name)) != 0 || entry->d_name[strlen(name)] != '.')
            continue;
        const char *const number = entry->d_name + strlen(name) + 1;
        const char *const end = number + strspn(number, "0123456789");
        if (end > number && strcmp(end, ".part") == 0)
            unlinkat(dirfd(listing), entry->d_name, 0);
    }
    closedir(listing);
}

bl_status bl_file_lock(const char *path, int *lock, bl_error *error)
{
    char target[PATH_MAX], name[SUFFIXED_PATH_MAX];
    BL_TRY(follow_links(path, target, error));
    name_lock(target, name);
    for (;;) {
        const int file = open(name, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (file < 0)
            return cannot_write(name, errno, error);
        /* Some cluster file systems have no locks. There the run goes ahead without one. */
        if (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            close(file);
            return BL_FAIL(error, "%s: " BL_FILE_IS_TAKEN, path);
        }
        /* Try again if the last holder removed the lock between our open and our flock. */
        struct stat held;
        if (fstat(file, &held) != 0 || held.st_nlink > 0) {
            *lock = file;
            remove_drafts(target);
            return BL_OK;
        }
        close(file);
    }
}

void bl_file_unlock(const char *path, int lock)
{
    char target[PATH_MAX], name[SUFFIXED_PATH_MAX];
    bl_error ignored;
    if (follow_links(path, target, &ignored) == BL_OK) {
        name_lock(target, name);
        unlink(name);
    }
    close(lock);
}
