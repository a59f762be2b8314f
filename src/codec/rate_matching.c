#include "codec/rate_matching.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool take_word(const char **at, const char *word)
{
    const bool is_there = bl_starts_with(*at, word);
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

/* Runs of `width` places, `step` apart, from `first` on and before `end`. */
typedef struct {
    size_t first, end, step, width;
} range;

/* One place, first-last, or first:step:last. */
static bool take_places(const char **at, size_t *first, size_t *step, size_t *last)
{
    *step = 1;
    if (!take_number(at, first))
        return false;
    *last = *first;
    if (take_word(at, ":")) /* a step beyond the end is more likely a stop, as Python has it */
        return take_number(at, step) && take_word(at, ":") && take_number(at, last) && *step > 0 &&
               (*first + *step <= *last || *first == *last);
    return !take_word(at, "-") || (take_number(at, last) && *first <= *last + 1);
}

static bool take_range(const char **at, size_t size, size_t z, range *out)
{
    const bool is_first = take_word(at, "first:"), is_last = !is_first && take_word(at, "last:");
    size_t first, step, last;
    if (is_first || is_last) {
        if (!take_number(at, &first))
            return false;
        const size_t count = first * (take_word(at, "z") ? z : 1);
        *out = (range){is_first ? 0 : size - count, is_first ? count : size, 1, 1};
        return count <= size;
    }
    if (!take_places(at, &first, &step, &last))
        return false;
    const size_t unit = take_word(at, "z") ? z : 1;
    *out = (range){first * unit, (last + 1) * unit, step * unit, unit};
    return out->end <= size;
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
        range places;
        const char *const item = at;
        if (!take_range(&at, size, z, &places) || !strchr(", ", *at))
            return BL_REFUSE(error,
                             "'%.*s' is not a range within 0-%zu, such as 0-99, 0:4:96 "
                             "(start:step:stop), first:100 or last:2z",
                             (int)BL_MIN(strcspn(item, ", "), (size_t)40), item, size - 1);
        for (size_t place = places.first; place < places.end; place += places.step)
            memset(is_marked + place, true, places.width);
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
    const size_t copies = BL_MAX(options->repetition, (uint64_t)1);
    BL_NEW(sent, code->n * copies, arena, error);
    BL_TRY_AT(mark(options->puncture, code->n, code->given_z, is_unsent, error), error, "puncture");
    BL_TRY_AT(mark(options->shorten, code->k, code->given_z, is_shortened, error), error,
              "shorten");
    if (!options->puncture)
        for (size_t p = 0; p < code->punctured_count; p++)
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
            for (size_t copy = 0; copy < copies; copy++)
                sent[out->sent_count++] = (uint32_t)position;
    if (out->information_count == 0)
        return BL_REFUSE(error, "shorten: no information bit is left");
    if (out->sent_count < out->information_count * copies)
        return BL_REFUSE(error, "puncture: %zu bits are left to carry %zu",
                         out->sent_count / copies, out->information_count);
    out->information = unless_plain(information, out->information_count);
    out->sent = out->sent_count == code->n && copies == 1 ? NULL : sent;
    return BL_OK;
}
