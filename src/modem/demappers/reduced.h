/* The reduced search, for rotated square QAM that has too many vectors to enumerate. */
#ifndef BL_MODEM_DEMAPPERS_REDUCED_H
#define BL_MODEM_DEMAPPERS_REDUCED_H

#include "modem/rotation.h"

/* Demaps the symbols that fill whole vectors. `scratch` is bl_symbol_scratch's. */
typedef void bl_search_reduced_fn(const bl_rotation *rotation, const bl_cells *symbols,
                                  float *scratch, float *planes);
BL_DECLARE_KERNEL(bl_search_reduced_fn, bl_search_reduced);

#endif
