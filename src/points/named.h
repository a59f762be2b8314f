/* The constellations that have a name of their own: bpsk, 8psk, qam64 and so on. */
#ifndef BL_POINTS_NAMED_H
#define BL_POINTS_NAMED_H

#include "core/names.h"
#include "points/cross.h"

/* A link turns every other symbol of this one. */
#define BL_PI2_BPSK "pi2-bpsk"

extern const bl_names bl_named_constellations;

bl_status bl_named_constellation(size_t index, bl_cross_options cross, bl_arena *arena,
                                 const bl_constellation **out, bl_error *error);

const char *bl_named_constellation_summary(size_t index);

/* Is it one of the crosses that `folding` shapes? `name` may be NULL. */
bool bl_is_cross(const char *name);

#endif
