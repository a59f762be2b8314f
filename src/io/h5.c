#include "io/h5.h"

#include "text/file.h"
#include "text/utf8.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* HDF5 looks on the disk for a file in memory too, so this is a name that no file can have. */
#define NAME_IN_MEMORY "/dev/null/bicmlab results"
#define MAX_IMAGE_BYTES ((size_t)1 << 33)

static pthread_mutex_t one_open_file = PTHREAD_MUTEX_INITIALIZER;

/* Notes a negative identifier or status as a failure, and passes it on. */
static hid_t checked(bl_h5 *h5, hid_t id)
{
    h5->failed |= id < 0;
    return id;
}

static void require(bl_h5 *h5, bool condition)
{
    h5->failed |= !condition;
}

/* Closes an object of any kind; an invalid identifier is harmless. */
static void release(hid_t id)
{
    if (id >= 0)
        H5Idec_ref(id);
}

static bl_h5 begin_quietly(void)
{
    bl_h5 h5 = {.file = H5I_INVALID_HID};
    pthread_mutex_lock(&one_open_file);
    H5Eget_auto2(H5E_DEFAULT, &h5.caller_reporter, &h5.caller_reporter_data);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    return h5;
}

static hid_t access_in_memory(bl_h5 *h5)
{
    const hid_t access = checked(h5, H5Pcreate(H5P_FILE_ACCESS));
    checked(h5, H5Pset_fapl_core(access, (size_t)1 << 18, false));
    return access;
}

/* Without time stamps, a file changes only when its content does. A Slurm shard tells by this
 * whether it has got any further. */
static hid_t creation_options(bl_h5 *h5, hid_t kind)
{
    const hid_t options = checked(h5, H5Pcreate(kind));
    checked(h5, H5Pset_obj_track_times(options, false));
    return options;
}

bl_h5 bl_h5_create(void)
{
    bl_h5 h5 = begin_quietly();
    const hid_t access = access_in_memory(&h5), options = creation_options(&h5, H5P_FILE_CREATE);
    h5.file = checked(&h5, H5Fcreate(NAME_IN_MEMORY, H5F_ACC_TRUNC, options, access));
    release(options);
    release(access);
    return h5;
}

bl_status bl_h5_image(bl_h5 *h5, bl_arena *arena, void **bytes, size_t *size, bl_error *error)
{
    checked(h5, H5Fflush(h5->file, H5F_SCOPE_LOCAL));
    *size = (size_t)checked(h5, H5Fget_file_image(h5->file, NULL, 0));
    *bytes = h5->failed ? NULL : bl_arena_alloc(arena, *size, 1);
    if (!*bytes || H5Fget_file_image(h5->file, *bytes, *size) < 0)
        return BL_FAIL(error, "HDF5 could not build the file");
    return BL_OK;
}

static hid_t open_in_place(bl_h5 *h5, const char *path)
{
    const hid_t access = checked(h5, H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERSION_GE(1, 10, 7))
    checked(h5, H5Pset_file_locking(access, false, true));
#endif
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, access);
    release(access);
    return file;
}

static bool has_signature(const char *path)
{
    static const char signature[] = "\211HDF\r\n\032\n";
    char start[sizeof signature] = "";
    FILE *const stream = fopen(path, "rb");
    if (!stream)
        return false;
    const size_t count = fread(start, 1, strlen(signature), stream);
    fclose(stream);
    return count == strlen(signature) && strcmp(start, signature) == 0;
}

static hid_t open_copy(bl_h5 *h5, const char *path)
{
    bl_arena arena = {0};
    bl_error ignored;
    char *bytes;
    size_t size;
    const hid_t access = access_in_memory(h5);
    const bool has_image =
        bl_file_read(path, MAX_IMAGE_BYTES, &arena, &bytes, &size, &ignored) == BL_OK &&
        H5Pset_file_image(access, bytes, size) >= 0;
    bl_arena_release(&arena);
    const hid_t file =
        has_image ? H5Fopen(NAME_IN_MEMORY, H5F_ACC_RDONLY, access) : H5I_INVALID_HID;
    release(access);
    return file;
}

bl_h5 bl_h5_open(const char *path)
{
    bl_h5 h5 = begin_quietly();
    hid_t file = open_in_place(&h5, path);
    /* An old HDF5 insists on its lock, as does a new one under HDF5_USE_FILE_LOCKING. Any refuses
     * a file that the calling program has open in another way. */
    if (file < 0 && has_signature(path))
        file = open_copy(&h5, path);
    h5.file = checked(&h5, file);
    return h5;
}

void bl_h5_close(bl_h5 *h5)
{
    release(h5->file);
    H5Eset_auto2(H5E_DEFAULT, h5->caller_reporter, h5->caller_reporter_data);
    pthread_mutex_unlock(&one_open_file);
}

void bl_h5_add_group(bl_h5 *h5, const char *path)
{
    const hid_t options = creation_options(h5, H5P_GROUP_CREATE);
    checked(h5, H5Pset_link_creation_order(options, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
    release(checked(h5, H5Gcreate2(h5->file, path, H5P_DEFAULT, options, H5P_DEFAULT)));
    release(options);
}

/* Of fixed length, which every reader of HDF5 takes. */
static hid_t text_type(bl_h5 *h5, size_t width, H5T_cset_t characters)
{
    const hid_t type = checked(h5, H5Tcopy(H5T_C_S1));
    require(h5, width <= BL_H5_MAX_TEXT);
    checked(h5, H5Tset_size(type, width));
    checked(h5, H5Tset_cset(type, characters));
    return type;
}

static void write_array(bl_h5 *h5, const char *path, hid_t stored, hid_t in_memory,
                        const void *items, size_t count)
{
    if (h5->failed)
        return;
    const hid_t space = checked(h5, H5Screate_simple(1, &(hsize_t){count}, NULL));
    const hid_t options = creation_options(h5, H5P_DATASET_CREATE);
    const hid_t array =
        checked(h5, H5Dcreate2(h5->file, path, stored, space, H5P_DEFAULT, options, H5P_DEFAULT));
    release(options);
    if (count > 0)
        checked(h5, H5Dwrite(array, in_memory, H5S_ALL, H5S_ALL, H5P_DEFAULT, items));
    release(array);
    release(space);
}

void bl_h5_write_numbers(bl_h5 *h5, const char *path, bl_column_type type, const double *numbers,
                         size_t count)
{
    if (type == BL_COLUMN_REAL) {
        write_array(h5, path, H5T_IEEE_F64LE, H5T_NATIVE_DOUBLE, numbers, count);
        return;
    }
    int64_t *const counts = calloc(count + 1, sizeof *counts);
    require(h5, counts);
    if (counts)
        for (size_t i = 0; i < count; i++)
            counts[i] = isnan(numbers[i]) ? -1 : (int64_t)numbers[i];
    write_array(h5, path, H5T_STD_I64LE, H5T_NATIVE_INT64, counts, count);
    free(counts);
}

void bl_h5_write_texts(bl_h5 *h5, const char *path, const bl_value *texts, size_t count)
{
    size_t width = 1;
    H5T_cset_t characters = H5T_CSET_ASCII; /* where that will do, as Octave reads no other */
    for (size_t i = 0; i < count; i++) {
        const size_t size = bl_utf8_convert(texts[i].text, NULL);
        width = BL_MAX(width, size);
        for (const char *letter = texts[i].text; *letter; letter++)
            characters = (unsigned char)*letter < 128 ? characters : H5T_CSET_UTF8;
    }
    const hid_t type = text_type(h5, width, characters);
    char *const padded = calloc(count + 1, width);
    require(h5, padded);
    if (padded)
        for (size_t i = 0; i < count; i++)
            bl_utf8_convert(texts[i].text, padded + i * width);
    write_array(h5, path, type, type, padded, count);
    free(padded);
    release(type);
}

static void write_attribute(bl_h5 *h5, const char *path, const char *name, hid_t type,
                            const void *value)
{
    const hid_t space = checked(h5, H5Screate(H5S_SCALAR));
    const hid_t owner = checked(h5, H5Oopen(h5->file, path, H5P_DEFAULT));
    const hid_t attribute =
        checked(h5, H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
    checked(h5, H5Awrite(attribute, type, value));
    release(attribute);
    release(owner);
    release(space);
}

void bl_h5_write_text_attribute(bl_h5 *h5, const char *path, const char *name, const char *text)
{
    char converted[BL_H5_MAX_TEXT];
    const hid_t type = text_type(h5, bl_utf8_convert(text, NULL), H5T_CSET_UTF8);
    if (!h5->failed) {
        bl_utf8_convert(text, converted);
        write_attribute(h5, path, name, type, converted);
    }
    release(type);
}

void bl_h5_write_count_attribute(bl_h5 *h5, const char *path, const char *name, long count)
{
    write_attribute(h5, path, name, H5T_NATIVE_LONG, &count);
}

bool bl_h5_exists(bl_h5 *h5, const char *path)
{
    return !h5->failed && H5Lexists(h5->file, path, H5P_DEFAULT) > 0;
}

size_t bl_h5_member_count(bl_h5 *h5, const char *group)
{
    H5G_info_t about;
    checked(h5, H5Gget_info_by_name(h5->file, group, &about, H5P_DEFAULT));
    return h5->failed ? 0 : about.nlinks;
}

const char *bl_h5_member_name(bl_h5 *h5, const char *group, size_t index, bl_arena *arena)
{
    enum { LONGEST = 64 };
    char *const name = bl_arena_alloc(arena, LONGEST, 1);
    const ssize_t length = H5Lget_name_by_idx(h5->file, group, H5_INDEX_CRT_ORDER, H5_ITER_INC,
                                              index, name, LONGEST, H5P_DEFAULT);
    require(h5, name && length > 0 && length < LONGEST);
    return h5->failed ? "" : name;
}

size_t bl_h5_describe(bl_h5 *h5, const char *path, size_t limit, bl_column_type *type)
{
    const hid_t array = checked(h5, H5Dopen2(h5->file, path, H5P_DEFAULT));
    const hid_t space = checked(h5, H5Dget_space(array)), stored = checked(h5, H5Dget_type(array));
    const hssize_t length = H5Sget_simple_extent_npoints(space);
    const H5T_class_t kind = H5Tget_class(stored);
    *type = kind == H5T_STRING    ? BL_COLUMN_TEXT
            : kind == H5T_INTEGER ? BL_COLUMN_COUNT
                                  : BL_COLUMN_REAL;
    require(h5, length >= 0 && (size_t)length <= limit);
    release(stored);
    release(space);
    release(array);
    return h5->failed ? 0 : (size_t)length;
}

void bl_h5_read_numbers(bl_h5 *h5, const char *path, double *numbers, size_t count)
{
    bl_column_type type;
    require(h5, bl_h5_describe(h5, path, count, &type) == count);
    if (h5->failed || count == 0)
        return;
    const hid_t array = checked(h5, H5Dopen2(h5->file, path, H5P_DEFAULT));
    checked(h5, H5Dread(array, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers));
    release(array);
    if (type == BL_COLUMN_COUNT)
        for (size_t i = 0; i < count; i++)
            if (numbers[i] < 0)
                numbers[i] = (double)NAN;
}

/* The type in which to read a stored one, which this releases. */
static hid_t type_for_reading(bl_h5 *h5, hid_t stored, size_t *width)
{
    *width = H5Tget_size(checked(h5, stored));
    require(h5, H5Tget_class(stored) == H5T_STRING && H5Tis_variable_str(stored) == 0 &&
                    *width > 0 && *width <= BL_H5_MAX_TEXT);
    const H5T_cset_t characters = h5->failed ? H5T_CSET_ASCII : H5Tget_cset(stored);
    release(stored);
    *width = h5->failed ? 1 : *width;
    return text_type(h5, *width, characters);
}

void bl_h5_read_texts(bl_h5 *h5, const char *path, bl_arena *arena, bl_value *texts, size_t count)
{
    bl_column_type ignored;
    require(h5, bl_h5_describe(h5, path, count, &ignored) == count);
    const hid_t array = checked(h5, H5Dopen2(h5->file, path, H5P_DEFAULT));
    size_t width;
    const hid_t type = type_for_reading(h5, H5Dget_type(array), &width);
    char *const padded = bl_arena_alloc(arena, count, width);
    require(h5, padded);
    if (!h5->failed && count > 0)
        checked(h5, H5Dread(array, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, padded));
    if (padded && !h5->failed)
        for (size_t i = 0; i < count; i++) {
            padded[(i + 1) * width - 1] = '\0';
            texts[i].text = padded + i * width;
        }
    release(type);
    release(array);
}

static hid_t open_attribute(bl_h5 *h5, const char *path, const char *name)
{
    const hid_t attribute =
        checked(h5, H5Aopen_by_name(h5->file, path, name, H5P_DEFAULT, H5P_DEFAULT));
    const hid_t space = checked(h5, H5Aget_space(attribute));
    require(h5, H5Sget_simple_extent_npoints(space) == 1);
    release(space);
    return attribute;
}

const char *bl_h5_read_text_attribute(bl_h5 *h5, const char *path, const char *name,
                                      bl_arena *arena)
{
    const hid_t attribute = open_attribute(h5, path, name);
    size_t width;
    const hid_t type = type_for_reading(h5, H5Aget_type(attribute), &width);
    char *const text = bl_arena_alloc(arena, width + 1, 1);
    require(h5, text);
    if (!h5->failed)
        checked(h5, H5Aread(attribute, type, text));
    release(type);
    release(attribute);
    return h5->failed ? "" : text;
}

long bl_h5_read_count_attribute(bl_h5 *h5, const char *path, const char *name)
{
    long count = 0;
    const hid_t attribute = open_attribute(h5, path, name);
    if (!h5->failed)
        checked(h5, H5Aread(attribute, H5T_NATIVE_LONG, &count));
    release(attribute);
    return h5->failed ? 0 : count;
}
