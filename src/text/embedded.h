/* The files of data/, which cmake/embed.cmake compiles into the library. */
#ifndef BL_TEXT_EMBEDDED_H
#define BL_TEXT_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *path; /* relative to data/ */
    const char *text;
} bl_embedded_file;

extern const bl_embedded_file bl_embedded_files[];
extern const size_t bl_embedded_file_count;

#endif
