/* Constellations from users' files. docs/files.md lists the forms. */
#ifndef BL_MODEM_CONSTELLATION_FILE_H
#define BL_MODEM_CONSTELLATION_FILE_H

#include "core/names.h"
#include "core/text.h"
#include "modem/constellation.h"

/* What part of the constellation a file holds. auto is all of it, unless that lies in one quadrant.
 */
typedef enum {
    BL_SYMMETRY_AUTO,
    BL_SYMMETRY_NONE,
    BL_SYMMETRY_QUADRANT,
    BL_SYMMETRY_AXIS
} bl_symmetry;

bl_names bl_symmetry_names(void);

bl_status bl_constellation_read(bl_text *text, bl_symmetry symmetry, bl_arena *arena,
                                const bl_constellation **out, bl_error *error);

#endif
