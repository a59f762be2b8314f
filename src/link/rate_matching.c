#include "link/rate_matching.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool take_word(const char **at, const char *word)
{
    const bool is_there = strncmp(*at, word, strlen(word)) == 0;
    *at += is_there ? strlen(word) : 0;
    return is_there;
}

static bool take_number(const char **at, size_t *value)
{
    char *end;
    if (!isdigit((unsigned char)**at))
        return false;
    const unsigned long long number = strtoull(*at, &end, 10);
    *value = BL_MIN(number, 2 * BL_LDPC_MAX_N);
    *at = end;
    return true;
}

/* [*first, *end) of `size` places. */
static bool take_range(const char **at, size_t size, size_t z, size_t *first, size_t *end)
{
    const bool is_first = take_word(at, "first:"), is_last = !is_first && take_word(at, "last:");
    if (!take_number(at, first))
        return false;
    *end = *first;
    if (!is_first && !is_last && take_word(at, "-") && !take_number(at, end))
        return false;
    const size_t unit = take_word(at, "z") ? z : 1, count = *first * unit;
    *end = is_first ? count : is_last ? size : (*end + 1) * unit;
    *first = is_first ? 0 : is_last ? size - count : count;
    return *first <= *end && *end <= size;
}

static bl_status mark(const char *list, size_t size, size_t z, bool *is_marked, bl_error *error)
{
    if (!list || strcmp(list, "none") == 0)
        return BL_OK;
    if (list[strspn(list, "0123456789")] == '\0')
        return BL_REFUSE(
            error, "is %.20s a count or a place? Write first:%.20s, last:%.20s or %.20s-%.20s",
            list, list, list, list, list);
    for (const char *at = list; *at; at += strspn(at, ", ")) {
        size_t first, end;
        const char *const item = at;
        if (!take_range(&at, size, z, &first, &end) || !strchr(", ", *at))
            return BL_REFUSE(
                error, "'%.*s' is not a range within 0-%zu, such as 0-99, first:100 or last:2z",
                (int)BL_MIN(strcspn(item, ", "), (size_t)40), item, size - 1);
        memset(is_marked + first, true, end - first);
    }
    return BL_OK;
}

static const uint32_t *unless_plain(const uint32_t *rising, size_t count)
{
    return rising[count - 1] == count - 1 ? NULL : rising;
}

bl_status bl_rate_matching_create(const bl_ldpc *code, const bl_rate_matching_options *options,
                                  bl_arena *arena, bl_rate_matching *out, bl_error *error)
{
    bool *is_unsent, *is_shortened;
    uint32_t *information, *sent, *shortened;
    BL_NEW(is_unsent, code->n, arena, error);
    BL_NEW(is_shortened, code->k, arena, error);
    BL_NEW(information, code->k, arena, error);
    BL_NEW(shortened, options->shorten ? code->k : 0, arena, error);
    BL_NEW(sent, code->n, arena, error);
    BL_TRY_AT(mark(options->puncture, code->n, code->given_z, is_unsent, error), error, "puncture");
    BL_TRY_AT(mark(options->shorten, code->k, code->given_z, is_shortened, error), error,
              "shorten");
    for (size_t p = 0; p < code->punctured_count && !options->puncture; p++)
        memset(is_unsent + code->punctured[p] * code->given_z, true, code->given_z);

    *out = (bl_rate_matching){.shortened = shortened};
    for (size_t bit = 0; bit < code->k; bit++) {
        const uint32_t position = code->information ? code->information[bit] : (uint32_t)bit;
        is_unsent[position] |= is_shortened[bit];
        if (is_shortened[bit])
            shortened[out->shortened_count++] = position;
        else
            information[out->information_count++] = position;
    }
    for (size_t position = 0; position < code->n; position++)
        if (!is_unsent[position])
            sent[out->sent_count++] = (uint32_t)position;
    if (out->information_count == 0)
        return BL_REFUSE(error, "shorten: no information bit is left");
    if (out->sent_count < out->information_count)
        return BL_REFUSE(error, "puncture: %zu bits are left to carry %zu", out->sent_count,
                         out->information_count);
    out->information = unless_plain(information, out->information_count);
    out->sent = out->sent_count == code->n ? NULL : sent;
    return BL_OK;
}
