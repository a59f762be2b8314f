#include "core/arena.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The header of each allocation. Each is its own block, so that sanitizers see overruns. */
struct bl_allocation {
    struct bl_allocation *older;
};

void *bl_arena_alloc(bl_arena *arena, size_t count, size_t size)
{
    if (size != 0 && count > (SIZE_MAX - BL_ALIGNMENT) / size)
        return NULL;
    const size_t bytes = count * size;
    const size_t header = bytes >= BL_ALIGNMENT ? BL_ALIGNMENT : _Alignof(max_align_t);
    void *block = NULL;
    if (posix_memalign(&block, header, header + bytes) != 0)
        return NULL;
    memset(block, 0, header + bytes);
    struct bl_allocation *const allocation = block;
    allocation->older = arena->newest;
    arena->newest = allocation;
    return (char *)block + header;
}

void *bl_arena_grow(bl_arena *arena, void *items, size_t count, size_t size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if ((count & (count - 1)) != 0)
        return items;
    void *const larger = bl_arena_alloc(arena, count ? 2 * count : 1, size);
    if (larger && count)
        memcpy(larger, items, count * size);
    return larger;
}

void bl_arena_release(bl_arena *arena)
{
    while (arena->newest) {
        struct bl_allocation *const older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}

void bl_arena_adopt(bl_arena *arena, bl_arena *other)
{
    struct bl_allocation **end = &other->newest;
    while (*end)
        end = &(*end)->older;
    *end = arena->newest;
    arena->newest = other->newest;
    other->newest = NULL;
}

bl_status bl_arena_format(bl_arena *arena, const char **out, bl_error *error, const char *format,
                          ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0)
        return BL_FAIL(error, "text too long");
    char *text;
    BL_NEW(text, (size_t)length + 1, arena, error);
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    *out = text;
    return BL_OK;
}
