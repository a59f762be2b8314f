/* numpy's .npy: a mark, a version, the length of a header, the header as a Python dictionary, and
 * the items. */
#include "text/document_builder.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_HEADER = 4096 };

/* Where the value of a key starts, or an empty text. */
static const char *value_of(const char *header, const char *quoted_key)
{
    const char *const at = strstr(header, quoted_key);
    return at ? at + strlen(quoted_key) + strspn(at + strlen(quoted_key), ": ") : "";
}

/* Axes of length 1 do not count, unless the array has only two. A vector is one row. */
static bool read_shape(const char *at, size_t most, bl_array *array)
{
    size_t lengths[2] = {1, 1}, axes = 0, long_axes = 0, first = 0;
    if (*at++ != '(')
        return false;
    for (char *end; isdigit((unsigned char)*at); at = end + strspn(end, "L, ")) {
        const unsigned long long length = strtoull(at, &end, 10);
        if (length > most || (length != 1 && long_axes == 2))
            return false;
        if (axes++ == 0)
            first = (size_t)length;
        if (length != 1)
            lengths[long_axes++] = (size_t)length;
    }
    const bool is_row = long_axes < 2 && (axes != 2 || first == 1);
    array->rows = lengths[is_row];
    array->columns = lengths[!is_row];
    return *at == ')';
}

/* `type` is such as '<f8': the byte order, the kind and the size. */
static bool read_type(const char *type, bl_array *array, bool *is_complex, bool *is_swapped)
{
    if (strlen(type) < 5 || type[0] != '\'' || !strchr("<>|", type[1]) || !strchr("biufc", type[2]))
        return false;
    *is_swapped = type[1] == '>'; /* core/bits.c allows only little-endian machines */
    *is_complex = type[2] == 'c';
    array->kind = (char)(*is_complex ? 'f' : type[2] == 'b' ? 'u' : type[2]);
    array->step = strtoul(type + 3, NULL, 10);
    const size_t size = *is_complex ? array->step / 2 : array->step;
    array->item_size = size;
    return size == 8 || size == 4 || (array->kind != 'f' && (size == 2 || size == 1));
}

static void swap_bytes(char *items, size_t bytes, size_t item_size)
{
    for (char *item = items; item + item_size <= items + bytes; item += item_size) {
        for (size_t low = 0, high = item_size - 1; low < high; low++, high--) {
            const char kept = item[low];
            item[low] = item[high];
            item[high] = kept;
        }
    }
}

bl_status bl_read_npy(bl_builder *builder, char *bytes, size_t size, bl_error *error)
{
    const char *const path = builder->document->path;
    const unsigned char *const head = (const unsigned char *)bytes;
    if (size < 12 || head[6] < 1 || head[6] > 3)
        return BL_REFUSE(error, "%s: not a .npy file of version 1 to 3", path);
    const size_t start = head[6] == 1 ? 10 : 12;
    size_t length = 0;
    for (size_t n = start; n-- > 8;)
        length = length << 8 | head[n];
    if (length >= LONGEST_HEADER || start + length > size)
        return BL_REFUSE(error, "%s: its header is cut short, or over %d bytes", path,
                         LONGEST_HEADER - 1);
    char header[LONGEST_HEADER];
    snprintf(header, sizeof header, "%.*s", (int)length, bytes + start);

    bl_array array = {0};
    bool is_complex, is_swapped;
    const char *const type = value_of(header, "'descr'"), *const shape =
                                                              value_of(header, "'shape'");
    const char *const order = value_of(header, "'fortran_order'");
    if (!read_type(type, &array, &is_complex, &is_swapped))
        return BL_REFUSE(error, "%s: its type, %.*s, is not a plain integer, float or complex one",
                         path, (int)BL_MIN(strcspn(type, ","), (size_t)40), type);
    if (!read_shape(shape, builder->most_bytes, &array))
        return BL_REFUSE(error,
                         "%s: its shape, %.*s), is not that of a vector or matrix in the file",
                         path, (int)BL_MIN(strcspn(shape, ")"), (size_t)40), shape);
    if (*order != 'T' && *order != 'F')
        return BL_REFUSE(error, "%s: its header lacks the fortran_order", path);
    array.is_by_columns = *order == 'T';

    char *const items = bytes + start + length;
    const size_t held = size - start - length, needed = array.rows * array.columns * array.step;
    if (held != needed)
        return BL_REFUSE(error, "%s: %zu bytes follow the header, but its array has %zu", path,
                         held, needed);
    if (is_swapped)
        swap_bytes(items, held, array.item_size);
    array.re = items;
    array.im = is_complex && held > 0 ? items + array.item_size : NULL;
    return bl_builder_add_array(builder, "", &array, error);
}
