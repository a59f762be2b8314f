#include "text/document_builder.h"

#include <stdio.h>
#include <string.h>

static bl_status append(bl_builder *b, const char *piece, size_t length, bl_error *error)
{
    const size_t needed = b->size.bytes + length + 1;
    if (needed > b->most_bytes)
        return BL_REFUSE(error, "%s: as text, its numbers exceed the limit of %zu MiB",
                         b->document->path, b->most_bytes >> 20);
    if (needed > b->room) {
        char *larger;
        b->room = BL_MIN(2 * needed, b->most_bytes);
        BL_NEW(larger, b->room, b->arena, error);
        if (b->text)
            memcpy(larger, b->text, b->size.bytes);
        b->text = larger;
    }
    memcpy(b->text + b->size.bytes, piece, length);
    b->size.bytes += length;
    return BL_OK;
}

bl_status bl_builder_add(bl_builder *b, const char *piece, size_t length, size_t line,
                         bl_error *error)
{
    if (!b->is_row_open) {
        if (b->size.rows == BL_MAX_BUILT_ROWS)
            return BL_REFUSE(error, "%s: more than %zu rows", b->document->path, BL_MAX_BUILT_ROWS);
        BL_GROW(b->lines, b->size.rows, b->arena, error);
        b->lines[b->size.rows++] = line;
        b->is_row_open = true;
    }
    return append(b, piece, length, error);
}

bl_status bl_builder_end_row(bl_builder *b, bl_error *error)
{
    if (!b->is_row_open)
        return BL_OK;
    b->is_row_open = false;
    return append(b, "\n", 1, error);
}

static bl_status check_room(const bl_document *document, bl_error *error)
{
    if (document->count + document->scalar_count < BL_MAX_VARIABLES)
        return BL_OK;
    return BL_REFUSE(error, "%s: more than %zu variables", document->path, BL_MAX_VARIABLES);
}

/* Longer names are cut short. */
static bl_status copy_name(bl_arena *arena, const char *name, size_t length, const char **out,
                           bl_error *error)
{
    return bl_arena_format(arena, out, error, "%.*s", (int)BL_MIN(length, (size_t)200), name);
}

bl_status bl_builder_add_variable(bl_builder *b, bl_variable variable, size_t name_length,
                                  bl_text_size start, bl_error *error)
{
    bl_document *const document = b->document;
    BL_TRY(check_room(document, error));
    if (name_length > 0)
        BL_TRY(copy_name(b->arena, variable.name, name_length, &variable.name, error));
    else
        BL_TRY(bl_arena_format(b->arena, &variable.name, error, "%zu", document->count + 1));
    BL_GROW(document->variables, document->count, b->arena, error);
    BL_GROW(b->starts, document->count, b->arena, error);
    b->starts[document->count] = start;
    document->variables[document->count++] = variable;
    return BL_OK;
}

bl_status bl_builder_add_scalar(bl_builder *b, const char *name, size_t name_length, double value,
                                bl_error *error)
{
    bl_document *const document = b->document;
    BL_TRY(check_room(document, error));
    BL_TRY(copy_name(b->arena, name, name_length, &name, error));
    BL_GROW(document->scalars, document->scalar_count, b->arena, error);
    document->scalars[document->scalar_count++] = (bl_scalar){name, value};
    return BL_OK;
}

bl_status bl_builder_finish(bl_builder *b, bl_error *error)
{
    const bl_document *const document = b->document;
    BL_TRY(bl_builder_end_row(b, error));
    for (size_t v = 0; v < document->count; v++) {
        const bl_text_size start = b->starts[v];
        const size_t end = v + 1 < document->count ? b->starts[v + 1].bytes : b->size.bytes;
        bl_text *const text = &document->variables[v].text;
        char *content;
        if (end > start.bytes) {
            content = b->text + start.bytes;
            b->text[end - 1] = '\0'; /* in place of its last line end */
        } else {
            BL_NEW(content, 1, b->arena, error);
        }
        BL_TRY(bl_text_open(document->path, content, b->arena, text, error));
        const char *const comment = document->variables[v].comment;
        BL_TRY(bl_arena_format(b->arena, &text->title, error, "%s: %.*s",
                               document->variables[v].name,
                               comment ? (int)BL_MIN(strcspn(comment, "\r\n"), (size_t)200) : 0,
                               comment ? comment : ""));
        text->source_lines = end > start.bytes ? b->lines + start.rows : NULL;
    }
    return BL_OK;
}

static double item_at(const bl_array *array, const void *items, size_t index)
{
    union {
        float f4;
        double f8;
        int8_t i1;
        int16_t i2;
        int32_t i4;
        int64_t i8;
        uint8_t u1;
        uint16_t u2;
        uint32_t u4;
        uint64_t u8;
    } item = {.u8 = 0};
    const size_t size = array->item_size;
    memcpy(&item, (const char *)items + index * array->step, size);
    if (array->kind == 'f')
        return size == 4 ? (double)item.f4 : item.f8;
    if (array->kind == 'i')
        return (double)(size == 1 ? item.i1 : size == 2 ? item.i2 : size == 4 ? item.i4 : item.i8);
    return (double)(size == 1 ? item.u1 : size == 2 ? item.u2 : size == 4 ? item.u4 : item.u8);
}

double bl_array_item(const bl_array *array, size_t index)
{
    return item_at(array, array->re, index);
}

/* Seventeen digits read back as the same number. */
static bl_status add_item(bl_builder *b, const bl_array *array, size_t index, size_t row,
                          bl_error *error)
{
    char digits[64];
    const double re = item_at(array, array->re, index);
    if (array->im)
        snprintf(digits, sizeof digits, "%.17g%+.17gj ", re, item_at(array, array->im, index));
    else if (re == 0 || re == 1) /* nearly all of a large matrix */
        memcpy(digits, re == 0 ? "0 " : "1 ", 3);
    else
        snprintf(digits, sizeof digits, "%.17g ", re);
    return bl_builder_add(b, digits, strlen(digits), row + 1, error);
}

bl_status bl_builder_add_array(bl_builder *b, const char *name, const bl_array *array,
                               bl_error *error)
{
    const bl_variable variable = {name, .is_vector = array->rows == 1 || array->columns == 1};
    BL_TRY(bl_builder_add_variable(b, variable, strlen(name), b->size, error));
    if (array->columns > 0)
        for (size_t r = 0; r < array->rows; r++) {
            for (size_t c = 0; c < array->columns; c++) {
                const size_t index =
                    array->is_by_columns ? c * array->rows + r : r * array->columns + c;
                BL_TRY(add_item(b, array, index, r, error));
            }
            BL_TRY(bl_builder_end_row(b, error));
        }
    return BL_OK;
}
