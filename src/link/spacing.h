/* How far apart the components of each rotated vector are sent. */
#ifndef BL_LINK_SPACING_H
#define BL_LINK_SPACING_H

#include "link/link.h"

typedef struct {
    uint32_t *distances; /* in cells, between each vector's two nearest components; rising */
    size_t count;
} bl_spacing;

/* Of the first FEC block of a rotated link. */
bl_status bl_link_spacing(const bl_link *link, bl_arena *arena, bl_spacing *out, bl_error *error);

#endif
