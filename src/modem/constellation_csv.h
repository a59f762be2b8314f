/* Constellations as text: the header `label,i,q`, then one row per point with a binary label. */
#ifndef BL_MODEM_CONSTELLATION_CSV_H
#define BL_MODEM_CONSTELLATION_CSV_H

#include "core/text.h"
#include "modem/constellation.h"

bl_status bl_constellation_read_csv(bl_text *text, bl_arena *arena, const bl_constellation **out,
                                    bl_error *error);

/* Coordinates get 15 decimals. */
bl_status bl_constellation_to_csv(const bl_constellation *points, bl_arena *arena, const char **out,
                                  bl_error *error);

/* The label in binary, with its leading zeros. */
void bl_label_text(size_t label, size_t bits, char text[BL_MAX_LABEL_BITS + 1]);

#endif
