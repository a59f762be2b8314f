/* A user's payload through the transmitter. */
#ifndef BL_LINK_TRANSMIT_H
#define BL_LINK_TRANSMIT_H

#include "link/link.h"

#define BL_MAX_TRANSMITTED_SPAN ((size_t)1 << 26) /* cells */

/* Calls `take` with the cells of each transmission frame; those that the link leaves empty are 0.
 * The payload must fill whole frames, each byte's top bit first; the last byte may have bits to
 * spare. */
bl_status bl_transmit(const bl_link *link, bl_simd tier, const uint8_t *payload, size_t size,
                      void (*take)(void *context, const bl_cells *cells), void *context,
                      bl_arena *arena, bl_error *error);

#endif
