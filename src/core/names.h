/* Names and words: finding one in a table or a list, and joining them into a text. */
#ifndef BL_CORE_NAMES_H
#define BL_CORE_NAMES_H

#include "core/arena.h"

#include <stdbool.h>
#include <string.h>

/* A view of any array whose items begin with a `const char *` name. */
typedef struct {
    const void *first;
    size_t count;
    size_t stride;
} bl_names;

/* A view of an array; and the same as the initialiser of a constant. */
#define BL_NAMES(array) ((bl_names)BL_NAMES_OF(array))
#define BL_NAMES_OF(array)                         \
    {                                              \
        array, BL_COUNT(array), sizeof((array)[0]) \
    }

/* Initialises a constant with a setting's values, which are in the order of their enum. */
#define BL_NAME_LIST(...) BL_NAMES_OF(((const char *const[]){__VA_ARGS__}))

const char *bl_names_at(bl_names names, size_t index);

bool bl_names_contain(bl_names names, const char *name, size_t *index);

/* Finds `name`, or refuses with "unknown <what> 'name'" and the nearest valid names. */
bl_status bl_names_find(bl_names names, const char *what, const char *name, size_t *index,
                        bl_error *error);

static inline bool bl_starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Is `word` in the list, whose entries are parted by blanks? "bit#" stands for bit0, bit1... */
bool bl_is_among(const char *word, const char *list);

/* Adds to the text in an array of `size` bytes, after the separator unless the text is empty. What
 * does not fit is cut off. */
void bl_append(char *text, size_t size, const char *separator, const char *format, ...)
    BL_PRINTF(4, 5);

/* Writes "a, b, c" into `out`, cut short if need be. */
void bl_names_join(bl_names names, char *out, size_t size);

#endif
