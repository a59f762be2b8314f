/* Erased cells: the receiver knows that it has nothing. Time is cut into bursts of equal length,
 * from a random start, and each is erased independently. */
#ifndef BL_CHANNEL_ERASURE_H
#define BL_CHANNEL_ERASURE_H

#include "channel/channel.h"

/* One thread's. */
typedef struct {
    uint32_t burst; /* cells */
    uint32_t below; /* a burst is erased if its random word is less than this */
    uint32_t *words;
    float *gains;
} bl_eraser;

bl_status bl_eraser_create(const bl_channel *channel, bl_arena *arena, bl_eraser *eraser,
                           bl_error *error);

void bl_erase(const bl_eraser *eraser, const bl_passage *passage, bl_cells *cells);

bl_fading_law bl_law_with_erasures(bl_fading_law law, double erasure);

#endif
