/* Random numbers that can be changed a little, while their law stays the same.
 *
 * A moved frame is a list of moves. The first draws all its numbers. Each later one takes a share
 * of them, in chunks of 64 that are spread over the frame, and changes those:
 *
 *     a Gaussian z becomes sqrt(1 - b^2) z + b w, with w fresh and b the move's strength
 *     a uniform word is drawn again, with the probability b^2
 *
 * Either step is reversible under the numbers' law, in any dimension. A frame is made again from
 * its list whenever it is needed, so nothing else is kept of it.
 *
 * A channel draws through the functions here, which give a frame without moves its usual numbers.
 * What it draws in another way stays fixed while a frame moves. That is correct too, but if it
 * matters to the frame's fate then estimates need more replicas. */
#ifndef BL_CORE_MOVES_H
#define BL_CORE_MOVES_H

#include "core/random.h"

#define BL_MOVE_CHUNK ((size_t)64)

/* The longest list. */
#define BL_MAX_MOVES ((size_t)4096)

typedef struct bl_move {
    const struct bl_move *earlier; /* NULL for the first, whose share and strength are 1 */
    uint64_t number;               /* names its fresh numbers, as a frame's number does */
    float share, strength;
    /* A frame's own SNR is that of its cells as they come out: the power of what is in line with
     * the signal, over the power of the rest. If the latest move sets it, it is below the channel's
     * by `shortfall` of its standard deviations. The noise has its usual law if that number is a
     * standard Gaussian. See channel/noise.c. */
    bool sets_own_snr;
    double shortfall;
} bl_move;

/* These do what bl_add_gaussian, bl_gaussians_at and bl_words_at do, and follow random->move. */
void bl_draw_add_gaussian(const bl_random *random, bl_simd tier, bl_stream stream, float sigma,
                          float *i, float *q, size_t count);
void bl_draw_gaussians_at(const bl_random *random, bl_simd tier, bl_stream stream,
                          const uint32_t *indices, float *i, float *q, size_t count);
void bl_draw_words_at(const bl_random *random, bl_simd tier, bl_stream stream,
                      const uint32_t *indices, uint32_t *words, size_t count);

#endif
