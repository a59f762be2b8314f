/* Telling an error floor from a curve that is merely shallow. */
#ifndef BL_SIM_ERROR_FLOOR_H
#define BL_SIM_ERROR_FLOOR_H

#include "sim/waterfall.h"

/* A probe on a floor that lies above `fer`, or close below it; NULL if there is none to be seen.
 * The probes are in order of SNR. */
const bl_probe *bl_find_error_floor(const bl_probe *probes, size_t count, double fer);

#endif
