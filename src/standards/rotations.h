/* A rotation's matrix, from its name. */
#ifndef BL_STANDARDS_ROTATIONS_H
#define BL_STANDARDS_ROTATIONS_H

#include "points/constellation.h"
#include "points/matrix.h"

#include <stdint.h>

/* A message about a field begins with its setting's name. */
typedef struct {
    const char *name;    /* off, standard, uniform, an angle in degrees, or a file */
    uint64_t dimensions; /* 0 for the file's, or else 2 */
} bl_rotation_options;

bool bl_rotation_is_on(const bl_rotation_options *options);

/* Is this one of the words, or an angle, rather than a file? */
bool bl_rotation_is_named(const char *name);

/* Finds the matrix for these points. It is NULL if the rotation is off. */
bl_status bl_rotation_load(const bl_rotation_options *options, const bl_constellation *points,
                           bl_arena *arena, const bl_matrix **out, bl_error *error);

#endif
