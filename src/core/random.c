#include "core/random.h"

/* With 64 bits a draw, the remainder's bias is below 2^-32. */
static size_t below(const uint32_t *words, size_t draw, size_t limit)
{
    return ((uint64_t)words[2 * draw] << 32 | words[2 * draw + 1]) % limit;
}

size_t bl_random_offset(const bl_random *random, bl_offset which, size_t limit)
{
    uint32_t words[BL_RANDOM_GROUP];
    bl_random_words_portable(random, BL_STREAM_OFFSETS, words, BL_RANDOM_GROUP);
    return below(words, which, limit);
}

/* Fisher-Yates. */
bl_status bl_shuffle(uint32_t *items, size_t count, const bl_random *random, bl_arena *arena,
                     bl_error *error)
{
    uint32_t *words;
    BL_NEW(words, bl_round_up(2 * count, BL_RANDOM_GROUP), arena, error);
    bl_random_words_portable(random, BL_STREAM_INTERLEAVER, words, 2 * count);
    for (size_t i = 1; i < count; i++) {
        const size_t j = below(words, i, i + 1);
        const uint32_t item = items[i];
        items[i] = items[j];
        items[j] = item;
    }
    return BL_OK;
}
