/* Whole files in and out. */
#ifndef BL_TEXT_FILE_H
#define BL_TEXT_FILE_H

#include "core/arena.h"

#include <stdbool.h>

bool bl_file_exists(const char *path);

/* Reads a file or a pipe of at most `limit` bytes, and puts a zero byte after them. */
bl_status bl_file_read(const char *path, size_t limit, bl_arena *arena, char **bytes, size_t *size,
                       bl_error *error);

/* Creates the folders above `path` and checks that a file can be written there. */
bl_status bl_file_prepare(const char *path, bl_error *error);

/* Replaces the file in one step: a reader, or a crash, sees the old content or the new. It keeps
 * its mode and group. Here, above and below, a symbolic link stands for the file that it names. */
bl_status bl_file_replace(const char *path, const void *bytes, size_t size, bl_error *error);

/* Keeps other runs from writing `path` until bl_file_unlock or the end of this process. */
#define BL_FILE_IS_TAKEN "another run is writing this file"
bl_status bl_file_lock(const char *path, int *lock, bl_error *error);
void bl_file_unlock(const char *path, int lock);

/* The name without its folders; and its last dot, or its end if it has none. */
const char *bl_path_name(const char *path);
const char *bl_path_extension(const char *path);

#endif
