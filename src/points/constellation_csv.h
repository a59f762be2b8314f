/* A constellation as label,i,q. */
#ifndef BL_POINTS_CONSTELLATION_CSV_H
#define BL_POINTS_CONSTELLATION_CSV_H

#include "points/constellation.h"

/* The header, then a row per point with a zero-padded binary label. */
bl_status bl_constellation_to_csv(const bl_constellation *points, bl_arena *arena, const char **out,
                                  bl_error *error);

void bl_label_text(size_t label, size_t bits, char text[BL_MAX_LABEL_BITS + 1]);

#endif
