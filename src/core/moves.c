#include "core/moves.h"

#include "core/arena.h"

#include <string.h>

_Static_assert(BL_MOVE_CHUNK == BL_PADDING, "padded arrays must hold whole chunks");

/* Is the item among a share of all items that the move picks? Steps of the golden ratio spread them
 * evenly. Any choice would be correct, as long as it does not look at the frame's numbers. */
static bool picks(const bl_move *move, uint32_t item, float share)
{
    const uint64_t mixed = (move->number ^ move->number >> 23) * 0xd6e8feb86659fd93U;
    const uint32_t offset = (uint32_t)((mixed ^ mixed >> 32) * 0xd6e8feb86659fd93U >> 32);
    return (double)(uint32_t)(item * 0x9e3779b9U + offset) < (double)share * 0x1p32;
}

static bool takes(const bl_move *move, uint32_t index)
{
    return picks(move, index / BL_MOVE_CHUNK, move->share);
}

/* Up to BL_MOVE_CHUNK indices, and the moves that their numbers depend on, the latest first. */
typedef struct {
    uint32_t indices[BL_MOVE_CHUNK];
    size_t length;
    bool is_one_chunk;
    const bl_move *moves[BL_MAX_MOVES];
    size_t count;
} piece;

static void find_moves(const bl_move *latest, const uint32_t *indices, size_t left, piece *p)
{
    uint32_t differing_bits = 0;
    memcpy(p->indices, indices, sizeof p->indices);
    p->length = BL_MIN(left, BL_MOVE_CHUNK);
    for (size_t n = 0; n < p->length; n++)
        differing_bits |= indices[n] ^ indices[0];
    p->is_one_chunk = differing_bits < BL_MOVE_CHUNK;
    p->count = 0;
    for (const bl_move *move = latest; move; move = move->earlier) {
        if (p->is_one_chunk && !takes(move, indices[0]))
            continue;
        p->moves[p->count++] = move;
        if (p->is_one_chunk && move->strength == 1)
            return;
    }
}

static bl_random fresh_numbers_of(const bl_random *random, const bl_move *move)
{
    return (bl_random){random->seed, random->point, .frame = move->number};
}

static void moved_gaussians(const bl_random *random, bl_simd tier, bl_stream stream,
                            const uint32_t *indices, size_t left, float *restrict i,
                            float *restrict q)
{
    piece p;
    find_moves(random->move, indices, left, &p);
    memset(i, 0, BL_MOVE_CHUNK * sizeof *i);
    memset(q, 0, BL_MOVE_CHUNK * sizeof *q);
    for (size_t m = p.count; m-- > 0;) {
        const bl_move *const move = p.moves[m];
        const bl_random fresh = fresh_numbers_of(random, move);
        const float b = move->strength, kept = sqrtf(1 - b * b);
        float new_i[BL_MOVE_CHUNK], new_q[BL_MOVE_CHUNK];
        BL_KERNEL(bl_gaussians_at, tier)(&fresh, stream, p.indices, new_i, new_q, p.length);
        for (size_t n = 0; n < p.length; n++) {
            new_i[n] = kept * i[n] + b * new_i[n];
            new_q[n] = kept * q[n] + b * new_q[n];
        }
        if (p.is_one_chunk) {
            memcpy(i, new_i, p.length * sizeof *i);
            memcpy(q, new_q, p.length * sizeof *q);
            continue;
        }
        for (size_t n = 0; n < p.length; n++) {
            if (takes(move, p.indices[n])) {
                i[n] = new_i[n];
                q[n] = new_q[n];
            }
        }
    }
}

static void moved_words(const bl_random *random, bl_simd tier, bl_stream stream,
                        const uint32_t *indices, size_t left, uint32_t *words)
{
    piece p;
    find_moves(random->move, indices, left, &p);
    for (size_t m = p.count; m-- > 0;) {
        const bl_move *const move = p.moves[m];
        const bl_random fresh = fresh_numbers_of(random, move);
        uint32_t new_words[BL_MOVE_CHUNK];
        BL_KERNEL(bl_words_at, tier)(&fresh, stream, p.indices, new_words, p.length);
        for (size_t n = 0; n < p.length; n++)
            if ((p.is_one_chunk || takes(move, p.indices[n])) &&
                picks(move, ~p.indices[n], move->strength * move->strength))
                words[n] = new_words[n];
    }
}

static void moved_chunk(const bl_random *random, bl_simd tier, bl_stream stream, size_t first,
                        size_t count, float *i, float *q)
{
    uint32_t indices[BL_MOVE_CHUNK];
    for (size_t n = 0; n < BL_MOVE_CHUNK; n++)
        indices[n] = (uint32_t)(first + n);
    moved_gaussians(random, tier, stream, indices, count - first, i, q);
}

void bl_draw_add_gaussian(const bl_random *random, bl_simd tier, bl_stream stream, float sigma,
                          float *i, float *q, size_t count)
{
    if (!random->move) {
        BL_KERNEL(bl_add_gaussian, tier)(random, stream, sigma, i, q, count);
        return;
    }
    for (size_t first = 0; first < count; first += BL_MOVE_CHUNK) {
        float unit_i[BL_MOVE_CHUNK], unit_q[BL_MOVE_CHUNK];
        moved_chunk(random, tier, stream, first, count, unit_i, unit_q);
        for (size_t n = 0; n < BL_MOVE_CHUNK; n++) {
            i[first + n] += sigma * unit_i[n];
            q[first + n] += sigma * unit_q[n];
        }
    }
}

void bl_draw_gaussians_at(const bl_random *random, bl_simd tier, bl_stream stream,
                          const uint32_t *indices, float *i, float *q, size_t count)
{
    if (!random->move) {
        BL_KERNEL(bl_gaussians_at, tier)(random, stream, indices, i, q, count);
        return;
    }
    for (size_t first = 0; first < count; first += BL_MOVE_CHUNK)
        moved_gaussians(random, tier, stream, indices + first, count - first, i + first, q + first);
}

void bl_draw_words_at(const bl_random *random, bl_simd tier, bl_stream stream,
                      const uint32_t *indices, uint32_t *words, size_t count)
{
    if (!random->move) {
        BL_KERNEL(bl_words_at, tier)(random, stream, indices, words, count);
        return;
    }
    for (size_t first = 0; first < count; first += BL_MOVE_CHUNK)
        moved_words(random, tier, stream, indices + first, count - first, words + first);
}
