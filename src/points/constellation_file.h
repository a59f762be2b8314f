/* Constellations from users' files. docs/files.md lists the forms. */
#ifndef BL_POINTS_CONSTELLATION_FILE_H
#define BL_POINTS_CONSTELLATION_FILE_H

#include "points/cross.h"
#include "text/document.h"

#define BL_MAX_CONSTELLATION_BYTES ((size_t)16 << 20)

/* What part of the constellation a file holds. auto is all of it, unless that lies in one quadrant.
 */
typedef enum {
    BL_SYMMETRY_AUTO,
    BL_SYMMETRY_NONE,
    BL_SYMMETRY_QUADRANT,
    BL_SYMMETRY_AXIS
} bl_symmetry;

extern const bl_names bl_symmetry_names;

/* How the levels of an axis are listed: by their labels, or along the axis, to be Gray labelled. */
typedef enum { BL_LEVELS_AUTO, BL_LEVELS_BY_LABEL, BL_LEVELS_BY_POSITION } bl_level_order;

extern const bl_names bl_level_order_names;

/* Which sign the first two label bits give, in a file that holds a part: I and Q, or Q and I. */
typedef enum { BL_SIGNS_OF_DVB, BL_SIGNS_OF_ATSC3 } bl_quadrant_order;

extern const bl_names bl_quadrant_order_names;

/* What a file does not say of itself, or a name of its points. */
typedef struct {
    bl_symmetry symmetry;
    bl_level_order level_order;
    bl_quadrant_order quadrant_order;
    const char *columns;    /* such as "label,i,q"; or NULL */
    const char *labels;     /* FILE, FILE:NAME or "none"; NULL for any that are beside the points */
    bl_cross_options cross; /* for a named cross */
} bl_points_options;

bl_status bl_constellation_read(const bl_document *document, const bl_points_options *options,
                                bl_arena *arena, const bl_constellation **out, bl_error *error);

#endif
