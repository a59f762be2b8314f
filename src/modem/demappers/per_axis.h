/* The per-axis demapper, for points whose columns and rows each share their coded bits, as in the
 * cross QAM of patent ES 2 713 703. Each coded bit comes from its own axis, where each class of
 * levels stands for its nearest level. */
#ifndef BL_MODEM_DEMAPPERS_PER_AXIS_H
#define BL_MODEM_DEMAPPERS_PER_AXIS_H

#include "modem/subsets.h"

typedef void bl_demap_axes_fn(const bl_subsets *subsets, const bl_cells *cells, float *scratch,
                              float *planes);
BL_DECLARE_KERNEL(bl_demap_axes_fn, bl_demap_axes);

#endif
