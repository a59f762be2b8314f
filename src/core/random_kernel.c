#include "core/box_muller.h"
#include "core/random.h"

enum { BLOCKS_PER_GROUP = BL_RANDOM_GROUP / 4 };

/* Vectors of blocks made together, to hide the latency of each round: half of the registers. */
#define IN_FLIGHT ((size_t)V_REGISTERS / 8)
#define EACH_IN_FLIGHT(v) _Pragma("GCC unroll 4") for (size_t v = 0; v < IN_FLIGHT; v++)

V_INLINE void mix(vu32 *a, vu32 *b, unsigned rotation)
{
    *a += *b;
    *b = ((*b << rotation) | (*b >> (32 - rotation))) ^ *a;
}

/* x[v][0] holds the numbers of some blocks, one per lane. x[v][w] gets their words w. */
V_INLINE void threefry(const bl_random *random, bl_stream stream, vu32 x[IN_FLIGHT][4])
{
    static const unsigned rotations[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5},
                                             {6, 20},  {17, 11}, {25, 10}, {18, 20}};
    uint32_t key[5] = {(uint32_t)random->seed, (uint32_t)(random->seed >> 32),
                       (uint32_t)random->point, (uint32_t)(random->point >> 32)};
    key[4] = 0x1bd11bdaU ^ key[0] ^ key[1] ^ key[2] ^ key[3];

    EACH_IN_FLIGHT (v) {
        x[v][0] += key[0];
        x[v][1] = (vu32){0} + ((uint32_t)stream + key[1]);
        x[v][2] = (vu32){0} + ((uint32_t)random->frame + key[2]);
        x[v][3] = (vu32){0} + ((uint32_t)(random->frame >> 32) + key[3]);
    }
#pragma GCC unroll 20
    for (unsigned round = 0; round < 20; round++) {
        EACH_IN_FLIGHT (v) {
            mix(&x[v][0], &x[v][round % 2 ? 3 : 1], rotations[round % 8][0]);
            mix(&x[v][2], &x[v][round % 2 ? 1 : 3], rotations[round % 8][1]);
            if (round % 4 == 3) {
                const unsigned injection = round / 4 + 1;
                for (unsigned w = 0; w < 4; w++)
                    x[v][w] += key[(injection + w) % 5] + (w == 3 ? injection : 0);
            }
        }
    }
}

V_INLINE void blocks_from(const bl_random *random, bl_stream stream, size_t first,
                          vu32 x[IN_FLIGHT][4])
{
    vu32 lanes = {0};
    EACH_LANE (lane, V_FLOATS)
        lanes[lane] = (uint32_t)lane;
    EACH_IN_FLIGHT (v)
        x[v][0] = lanes + (uint32_t)(first + v * V_FLOATS);
    threefry(random, stream, x);
}

/* Of the `count` indices that are left, which fill whole vectors. */
V_INLINE void blocks_at(const bl_random *random, bl_stream stream, const uint32_t *indices,
                        size_t count, vu32 x[IN_FLIGHT][4])
{
    EACH_IN_FLIGHT (v)
        memcpy(&x[v][0], indices + (v * V_FLOATS < count ? v * V_FLOATS : 0), sizeof(vu32));
    threefry(random, stream, x);
}

/* Where item `part` of `parts` of a block goes, so that the order does not depend on the width. */
V_INLINE size_t place(size_t block, size_t part, size_t parts)
{
    return (block / BLOCKS_PER_GROUP * parts + part) * BLOCKS_PER_GROUP + block % BLOCKS_PER_GROUP;
}

void BL_TIERED(bl_random_words)(const bl_random *random, bl_stream stream, uint32_t *words,
                                size_t count)
{
    const bl_random key = *random;
    const size_t blocks = bl_round_up(count, BL_RANDOM_GROUP) / 4;
    for (size_t first = 0; first < blocks; first += IN_FLIGHT * V_FLOATS) {
        vu32 x[IN_FLIGHT][4];
        blocks_from(&key, stream, first, x);
        for (size_t v = 0; v < IN_FLIGHT && first + v * V_FLOATS < blocks; v++)
            for (size_t w = 0; w < 4; w++)
                memcpy(words + place(first + v * V_FLOATS, w, 4), &x[v][w], sizeof(vu32));
    }
}

void BL_TIERED(bl_add_gaussian)(const bl_random *random, bl_stream stream, float sigma, float *i,
                                float *q, size_t count)
{
    const bl_random key = *random;
    const size_t blocks = bl_round_up(count, BL_PADDING) / 2;
    for (size_t first = 0; first < blocks; first += IN_FLIGHT * V_FLOATS) {
        vu32 x[IN_FLIGHT][4];
        blocks_from(&key, stream, first, x);
#pragma GCC unroll 8
        for (size_t pair = 0; pair < 2 * IN_FLIGHT; pair++) {
            const size_t v = pair / 2, half = pair % 2, at = place(first + v * V_FLOATS, half, 2);
            if (first + v * V_FLOATS >= blocks)
                break;
            vf32 noise_i, noise_q;
            box_muller(x[v][2 * half], x[v][2 * half + 1], &noise_i, &noise_q);
            vf32_store(i + at, vf32_load(i + at) + sigma * noise_i);
            vf32_store(q + at, vf32_load(q + at) + sigma * noise_q);
        }
    }
}

void BL_TIERED(bl_words_at)(const bl_random *random, bl_stream stream, const uint32_t *indices,
                            uint32_t *words, size_t count)
{
    const bl_random key = *random;
    for (size_t first = 0; first < count; first += IN_FLIGHT * V_FLOATS) {
        vu32 x[IN_FLIGHT][4];
        blocks_at(&key, stream, indices + first, count - first, x);
        for (size_t v = 0; v < IN_FLIGHT && first + v * V_FLOATS < count; v++)
            memcpy(words + first + v * V_FLOATS, &x[v][0], sizeof(vu32));
    }
}

void BL_TIERED(bl_gaussians_at)(const bl_random *random, bl_stream stream, const uint32_t *indices,
                                float *i, float *q, size_t count)
{
    const bl_random key = *random;
    for (size_t first = 0; first < count; first += IN_FLIGHT * V_FLOATS) {
        vu32 x[IN_FLIGHT][4];
        blocks_at(&key, stream, indices + first, count - first, x);
        for (size_t v = 0; v < IN_FLIGHT && first + v * V_FLOATS < count; v++) {
            vf32 along, across;
            box_muller(x[v][0], x[v][1], &along, &across);
            vf32_store(i + first + v * V_FLOATS, along);
            vf32_store(q + first + v * V_FLOATS, across);
        }
    }
}
