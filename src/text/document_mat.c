/* MATLAB's .mat files, through matio. */
#include "text/document_builder.h"

#ifndef BL_HAVE_MATIO

bl_status bl_read_mat(bl_builder *builder, const char *bytes, size_t size, bl_error *error)
{
    (void)bytes, (void)size;
    return BL_REFUSE(error,
                     "%s: this build reads no .mat files; install matio (libmatio-dev) and build "
                     "again, or save the array as text or .npy",
                     builder->document->path);
}

#else

#include <matio.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

/* matio reports some damage only to its log, and would print that. */
static _Thread_local bool has_complained;

static void note_complaint(int level, char *message) /* NOLINT(readability-non-const-parameter) */
{
    (void)message;
    has_complained |= level <= MATIO_LOG_LEVEL_CRITICAL;
}

static void take_over_log(void)
{
    Mat_LogInitFunc("bicmlab", note_complaint);
}

static bl_status refuse_damaged(const bl_builder *builder, bl_error *error)
{
    return BL_REFUSE(error, "%s: the .mat file is damaged or cut short", builder->document->path);
}

static size_t word_at(const unsigned char *bytes, size_t at)
{
    const bool is_little_endian = bytes[126] == 'I';
    size_t word = 0;
    for (size_t n = 0; n < 4; n++)
        word = word << 8 | bytes[at + (is_little_endian ? 3 - n : n)];
    return word;
}

/* matio trusts the lengths in a file, and reads what is missing as zeros. Before version 7.3, which
 * is HDF5, each element starts with its type and its length. */
static bool is_whole(const unsigned char *bytes, size_t size)
{
    if (bytes[bytes[126] == 'I' ? 125 : 124] == 2)
        return true;
    size_t at = 128;
    while (at + 8 <= size) {
        const size_t type = word_at(bytes, at), length = word_at(bytes, at + 4);
        const bool is_small = type >> 16 != 0; /* its data lie in place of the length */
        at += 8;
        if (!is_small && at + length > size)
            return false;
        if (!is_small && type != MAT_T_MATRIX) /* whose content is more elements */
            at += type == MAT_T_COMPRESSED ? length : bl_round_up(length, 8);
    }
    return at == size;
}

static bl_array array_of(const matvar_t *variable, const void *data)
{
    const enum matio_types type = variable->data_type;
    const bool is_signed =
        type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64;
    const bool is_float = type == MAT_T_DOUBLE || type == MAT_T_SINGLE;
    const size_t size = type == MAT_T_UTF8 ? 1 : type == MAT_T_UTF16 ? 2 : Mat_SizeOf(type);
    const mat_complex_split_t *const parts = data;
    return (bl_array){.rows = variable->dims[0],
                      .columns = variable->dims[1],
                      .is_by_columns = true,
                      .kind = (char)(is_float    ? 'f'
                                     : is_signed ? 'i'
                                                 : 'u'),
                      .item_size = size,
                      .step = size,
                      .re = variable->isComplex ? parts->Re : data,
                      .im = variable->isComplex ? parts->Im : NULL};
}

/* As a Matrix Market file, since its zeros would be too many. */
static bl_status add_sparse(bl_builder *b, const matvar_t *variable, bl_error *error)
{
    static const char banner[] = "%%MatrixMarket matrix coordinate real general";
    const mat_sparse_t *const sparse = variable->data;
    const bl_array values = array_of(variable, sparse->data);
    if (sparse->njc != values.columns + 1 || !sparse->jc || values.item_size == 0)
        return refuse_damaged(b, error);
    const size_t count = sparse->jc[values.columns];
    if (count > sparse->nir || count > sparse->ndata || (count && (!sparse->ir || !values.re)))
        return refuse_damaged(b, error);
    char row[100];
    BL_TRY(bl_builder_add_variable(b, (bl_variable){.name = variable->name, .is_sparse = true},
                                   strlen(variable->name), b->size, error));
    BL_TRY(bl_builder_add(b, banner, strlen(banner), 1, error));
    BL_TRY(bl_builder_end_row(b, error));
    snprintf(row, sizeof row, "%zu %zu %zu", values.rows, values.columns, count);
    BL_TRY(bl_builder_add(b, row, strlen(row), 1, error));
    for (size_t e = 0, column = 0; e < count; e++) {
        while (sparse->jc[column + 1] <= e)
            column++;
        const size_t line = (size_t)sparse->ir[e] + 1;
        snprintf(row, sizeof row, "%zu %zu %.17g", line, column + 1, bl_array_item(&values, e));
        BL_TRY(bl_builder_end_row(b, error));
        BL_TRY(bl_builder_add(b, row, strlen(row), line, error));
    }
    return bl_builder_end_row(b, error);
}

/* Rows of digits are labels, as dec2bin gives them. Any other text is a remark. */
static bl_status add_characters(bl_builder *b, const char *name, const bl_array *array,
                                bl_error *error)
{
    for (size_t n = 0; n < array->rows * array->columns; n++)
        if (bl_array_item(array, n) != '0' && bl_array_item(array, n) != '1')
            return BL_OK;
    BL_TRY(bl_builder_add_variable(b, (bl_variable){.name = name}, strlen(name), b->size, error));
    for (size_t r = 0; r < array->rows; r++) {
        for (size_t c = 0; c < array->columns; c++) {
            const char digit = (char)bl_array_item(array, c * array->rows + r);
            BL_TRY(bl_builder_add(b, &digit, 1, r + 1, error));
        }
        BL_TRY(bl_builder_end_row(b, error));
    }
    return BL_OK;
}

static bl_status add_unreadable(bl_builder *b, const char *name, const char *obstacle,
                                bl_error *error)
{
    return bl_builder_add_variable(b, (bl_variable){name, .obstacle = obstacle}, strlen(name),
                                   b->size, error);
}

static bl_status add_data(bl_builder *b, const matvar_t *variable, bl_error *error)
{
    if (!variable->data)
        return refuse_damaged(b, error);
    if (variable->class_type == MAT_C_SPARSE)
        return add_sparse(b, variable, error);
    const bl_array array = array_of(variable, variable->data);
    const size_t count = array.rows * array.columns;
    if (array.item_size == 0 || variable->nbytes < count * array.item_size)
        return refuse_damaged(b, error);
    if (variable->class_type == MAT_C_CHAR)
        return add_characters(b, variable->name, &array, error);
    /* Octave marks a sparse logical matrix as a full one, whose items are then row numbers. */
    if (variable->isLogical)
        for (size_t n = 0; n < count; n++)
            if (bl_array_item(&array, n) > 1)
                return add_unreadable(b, variable->name,
                                      "is logical, but not 0 and 1; save it as double", error);
    if (count == 1 && !array.im)
        return bl_builder_add_scalar(b, variable->name, strlen(variable->name),
                                     bl_array_item(&array, 0), error);
    return bl_builder_add_array(b, variable->name, &array, error);
}

/* Judged before its data are read. */
static const char *obstacle_of(const bl_builder *b, const matvar_t *variable)
{
    const enum matio_classes class = variable->class_type;
    const size_t most = (b->most_bytes - b->size.bytes) / 4;
    if (class < MAT_C_CHAR || class > MAT_C_UINT64)
        return "is a struct, cell or object; save its arrays as variables of their own";
    if (variable->rank != 2 || !variable->dims)
        return "has more than two dimensions";
    if (variable->dims[0] == 0 || variable->dims[1] == 0)
        return "is empty";
    if (variable->isComplex && (class == MAT_C_SPARSE || class == MAT_C_CHAR))
        return "is complex, but not a full matrix";
    if (variable->dims[0] > most || variable->dims[1] > most ||
        (class != MAT_C_SPARSE && variable->dims[0] * variable->dims[1] > most))
        return "is over the limit on this file's size";
    return NULL;
}

static bl_status add_variable(bl_builder *b, mat_t *file, matvar_t *variable, bl_error *error)
{
    if (has_complained)
        return refuse_damaged(b, error);
    if (!variable->name || !*variable->name) /* MATLAB's own data for objects */
        return BL_OK;
    const char *const obstacle = obstacle_of(b, variable);
    if (obstacle)
        return add_unreadable(b, variable->name, obstacle, error);
    /* Reading by name leaves the file's place, from which the next variable follows. */
    matvar_t *const whole = Mat_VarRead(file, variable->name);
    const bl_status status = whole && !has_complained && !obstacle_of(b, whole)
                                 ? add_data(b, whole, error)
                                 : refuse_damaged(b, error);
    Mat_VarFree(whole);
    return status;
}

bl_status bl_read_mat(bl_builder *builder, const char *bytes, size_t size, bl_error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, take_over_log);
    has_complained = false;
    mat_t *const file = is_whole((const unsigned char *)bytes, size)
                            ? Mat_Open(builder->document->path, MAT_ACC_RDONLY)
                            : NULL;
    if (!file)
        return refuse_damaged(builder, error);
    bl_status status = BL_OK;
    for (size_t count = 0; status == BL_OK; count++) {
        matvar_t *const variable = Mat_VarReadNextInfo(file);
        if (!variable)
            break;
        status = count < BL_MAX_VARIABLES ? add_variable(builder, file, variable, error)
                                          : BL_REFUSE(error, "%s: more than %zu variables",
                                                      builder->document->path, BL_MAX_VARIABLES);
        Mat_VarFree(variable);
    }
    Mat_Close(file);
    return status == BL_OK && has_complained ? refuse_damaged(builder, error) : status;
}

#endif
