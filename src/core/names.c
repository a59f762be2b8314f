#include "core/names.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_COMPARED = 64, SUGGESTIONS = 3, SHORT_LIST = 6 };

const char *bl_names_at(bl_names names, size_t index)
{
    const char *name;
    memcpy(&name, (const char *)names.first + index * names.stride, sizeof name);
    return name;
}

bool bl_names_contain(bl_names names, const char *name, size_t *index)
{
    for (size_t i = 0; i < names.count; i++) {
        if (strcmp(bl_names_at(names, i), name) == 0) {
            *index = i;
            return true;
        }
    }
    return false;
}

static bool matches(const char *word, const char *entry, size_t length)
{
    if (entry[length - 1] != '#')
        return strlen(word) == length && strncmp(word, entry, length) == 0;
    if (strncmp(word, entry, length - 1) != 0)
        return false;
    const char *const digits = word + length - 1;
    return *digits && digits[strspn(digits, "0123456789")] == '\0';
}

bool bl_is_among(const char *word, const char *list)
{
    for (size_t length; *list; list += length + strspn(list + length, " ")) {
        length = strcspn(list, " ");
        if (matches(word, list, length))
            return true;
    }
    return false;
}

void bl_append(char *text, size_t size, const char *separator, const char *format, ...)
{
    if (*text)
        strncat(text, separator, size - 1 - strlen(text));
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + strlen(text), size - strlen(text), format, arguments);
    va_end(arguments);
}

void bl_names_join(bl_names names, char *out, size_t size)
{
    out[0] = '\0';
    for (size_t i = 0; i < names.count; i++)
        bl_append(out, size, ", ", "%s", bl_names_at(names, i));
}

/* Letters that differ only in case, and the separators among themselves, count as equal. */
static int fold(char c)
{
    return c == '-' || c == '/' ? '_' : tolower((unsigned char)c);
}

/* Levenshtein distance, plus the number of characters that the two do not share in any order: the
 * second term ranks "qam16" near "16qam". */
static size_t distance(const char *a, const char *b)
{
    const size_t a_length = strnlen(a, LONGEST_COMPARED), b_length = strnlen(b, LONGEST_COMPARED);
    size_t row[LONGEST_COMPARED + 1];
    int surplus[UINT8_MAX + 1] = {0};
    for (size_t j = 0; j <= b_length; j++)
        row[j] = j;
    for (size_t i = 0; i < a_length; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b_length; j++) {
            const size_t replace = diagonal + (fold(a[i]) != fold(b[j]));
            diagonal = row[j + 1];
            row[j + 1] = BL_MIN(replace, BL_MIN(row[j], diagonal) + 1);
        }
        surplus[fold(a[i])]++;
    }
    size_t shared = 0;
    for (size_t j = 0; j < b_length; j++)
        shared += surplus[fold(b[j])]-- > 0;
    return row[b_length] + a_length + b_length - 2 * shared;
}

bl_status bl_names_find(bl_names names, const char *what, const char *name, size_t *index,
                        bl_error *error)
{
    if (bl_names_contain(names, name, index))
        return BL_OK;

    char list[sizeof error->message / 2];
    if (names.count <= SHORT_LIST) {
        bl_names_join(names, list, sizeof list);
        return BL_REFUSE(error, "unknown %s '%.200s'; choose from %s", what, name, list);
    }
    const char *nearest[SUGGESTIONS];
    size_t previous_rank = 0;
    for (size_t s = 0; s < SUGGESTIONS; s++) {
        size_t best_rank = SIZE_MAX;
        for (size_t i = 0; i < names.count; i++) {
            const size_t rank = (distance(name, bl_names_at(names, i)) + 1) * names.count + i;
            if (rank > previous_rank && rank < best_rank)
                best_rank = rank;
        }
        nearest[s] = bl_names_at(names, best_rank % names.count);
        previous_rank = best_rank;
    }
    bl_names_join(BL_NAMES(nearest), list, sizeof list);
    return BL_REFUSE(error, "unknown %s '%.200s'; nearest: %s", what, name, list);
}
