/* Memory. Every internal object is allocated from an arena that its creator passes in and lives
 * until that arena is released, so no object has a destructor and an early return cannot leak.
 * An arena belongs to one thread. */
#ifndef BL_CORE_ARENA_H
#define BL_CORE_ARENA_H

#include "core/error.h"

#include <stddef.h>

/* Arrays of this many bytes or more start on such a boundary: the widest vector. */
#define BL_ALIGNMENT 64

#define BL_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define BL_MIN(a, b) ((a) < (b) ? (a) : (b))
#define BL_MAX(a, b) ((a) > (b) ? (a) : (b))

/* Starts as {0}. */
typedef struct {
    struct bl_allocation *newest;
} bl_arena;

/* Zeroed memory for `count` items, or NULL. */
void *bl_arena_alloc(bl_arena *arena, size_t count, size_t size);

/* Frees everything. The arena can be used again. */
void bl_arena_release(bl_arena *arena);

/* An arena that is released when its variable goes out of scope: `BL_SCRATCH scratch = {0};` */
#define BL_SCRATCH __attribute__((cleanup(bl_arena_release))) bl_arena

/* Moves everything in `other` into `arena`. */
void bl_arena_adopt(bl_arena *arena, bl_arena *other);

/* A formatted string in the arena. */
bl_status bl_arena_format(bl_arena *arena, const char **out, bl_error *error, const char *format,
                          ...) BL_PRINTF(4, 5);

/* Points `pointer` at `count` zeroed items, or returns from the calling function. */
#define BL_NEW(pointer, count, arena, error)                                      \
    do {                                                                          \
        (pointer) = bl_arena_alloc(arena, count, sizeof(__typeof__(*(pointer)))); \
        if (!(pointer))                                                           \
            return BL_FAIL(error, "out of memory");                               \
    } while (0)

/* Like realloc, for an array that grows one item at a time: returns `items`, or a larger copy, with
 * room for item number `count`. NULL if memory ran out. */
void *bl_arena_grow(bl_arena *arena, void *items, size_t count, size_t size);

/* Makes room for array[count], or returns from the calling function. */
#define BL_GROW(array, count, arena, error)                                                    \
    do {                                                                                       \
        void *const grown_ = bl_arena_grow(arena, array, count, sizeof(__typeof__(*(array)))); \
        if (!grown_)                                                                           \
            return BL_FAIL(error, "out of memory");                                            \
        (array) = grown_;                                                                      \
    } while (0)

static inline size_t bl_round_up(size_t value, size_t multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

#endif
