/* The little of HDF5 that results files use: groups, one-dimensional arrays and attributes. */
#ifndef BL_IO_H5_H
#define BL_IO_H5_H

#include "io/results.h"

#include <hdf5.h>

#define BL_H5_MAX_TEXT ((size_t)4096)

/* An open file. After a failure every call does nothing, so one check at the end is enough.
 *
 * Only one is open at a time, and other threads wait for bl_h5_close, because many builds of HDF5
 * are not safe for threads. */
typedef struct {
    hid_t file;
    bool failed;
    H5E_auto2_t caller_reporter; /* HDF5's own printing is off while the file is open */
    void *caller_reporter_data;
} bl_h5;

/* A new file in memory. bl_h5_image gives its bytes, which depend on its content alone. */
bl_h5 bl_h5_create(void);
bl_status bl_h5_image(bl_h5 *h5, bl_arena *arena, void **bytes, size_t *size, bl_error *error);

/* For reading. It needs no lock, since results files are only ever replaced whole. */
bl_h5 bl_h5_open(const char *path);
void bl_h5_close(bl_h5 *h5);

/* The group remembers the order in which its members were added. */
void bl_h5_add_group(bl_h5 *h5, const char *path);

/* Counts are stored as 64-bit integers, with -1 for a missing one. */
void bl_h5_write_numbers(bl_h5 *h5, const char *path, bl_column_type type, const double *numbers,
                         size_t count);

/* Text is stored as UTF-8; see text/utf8.h. */
void bl_h5_write_texts(bl_h5 *h5, const char *path, const bl_value *texts, size_t count);
void bl_h5_write_text_attribute(bl_h5 *h5, const char *path, const char *name, const char *text);
void bl_h5_write_count_attribute(bl_h5 *h5, const char *path, const char *name, long count);

bool bl_h5_exists(bl_h5 *h5, const char *path);
size_t bl_h5_member_count(bl_h5 *h5, const char *group);
const char *bl_h5_member_name(bl_h5 *h5, const char *group, size_t index, bl_arena *arena);

/* The length of an array, which must be at most `limit`, and its type. */
size_t bl_h5_describe(bl_h5 *h5, const char *path, size_t limit, bl_column_type *type);

/* The array must have `count` items. */
void bl_h5_read_numbers(bl_h5 *h5, const char *path, double *numbers, size_t count);
void bl_h5_read_texts(bl_h5 *h5, const char *path, bl_arena *arena, bl_value *texts, size_t count);

/* "" or 0 after a failure. */
const char *bl_h5_read_text_attribute(bl_h5 *h5, const char *path, const char *name,
                                      bl_arena *arena);
long bl_h5_read_count_attribute(bl_h5 *h5, const char *path, const char *name);

#endif
