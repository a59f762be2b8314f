/* Where the components of a FEC block's symbols go among its cells: the separation of a rotated
 * vector's components, then a cell interleaver. A vector of D components is D / 2 neighbouring
 * symbols. */
#ifndef BL_FRAME_LAYOUT_H
#define BL_FRAME_LAYOUT_H

#include "core/cells.h"
#include "core/names.h"

#include <stdint.h>

/* The first is the cyclic Q delay of EN 302 755, clause 6.3. */
typedef enum {
    BL_SEPARATION_Q_DELAY,
    BL_SEPARATION_NONE,
    BL_SEPARATION_CARRIERS,
    BL_SEPARATION_ROW_COLUMN
} bl_separation;
typedef enum { BL_CELL_MAPPING_DELAY, BL_CELL_MAPPING_PAIRS } bl_cell_mapping;

/* DVB-T2's pseudo-random permutation: of the cells, or of the symbols before they are rotated. */
typedef enum {
    BL_CELLS_AUTO,
    BL_CELLS_OFF,
    BL_CELLS_ON,
    BL_CELLS_BEFORE_ROTATION
} bl_cell_interleaving;

extern const bl_names bl_separation_names;
extern const bl_names bl_cell_mapping_names;
extern const bl_names bl_cell_interleaving_names;

typedef struct {
    bl_separation separation;
    bl_cell_mapping mapping; /* for row-column */
    uint64_t delay_period;   /* likewise; 0 for the whole block */
    bl_cell_interleaving interleaving;
    bool stops_at_mapper; /* leaves out the permutations of whole cells */
} bl_layout_options;

/* Component `part` (0 for I, 1 for Q) of symbol s is item slot[part * cells + s] of a bl_cells' I
 * and Q arrays, taken as one. */
typedef struct {
    bl_layout_options options; /* `interleaving` is never auto */
    size_t cells, stride;
    bool is_identity; /* each symbol is a cell, in order */
    uint32_t *slot;
} bl_layout;

/* By default the cells are interleaved after a Q delay, as in DVB-T2. Symbols that do not fill a
 * vector stay whole, in the last cells. */
bl_status bl_layout_create(const bl_layout_options *given, size_t dimensions, size_t cells,
                           bl_arena *arena, const bl_layout **out, bl_error *error);

void bl_layout_spread(const bl_layout *layout, const bl_cells *symbols, const bl_cells *cells);

/* The inverse. If the cells have gains, the symbols get theirs in `gains`, which holds two planes.
 */
void bl_layout_collect(const bl_layout *layout, const bl_cells *cells, float *gains,
                       bl_cells *symbols);

#endif
