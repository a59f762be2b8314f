/* Every copy of a set's subgraph in a code. An algebraic code may have a thousand copies of its
 * worst set without any circulants, and a beam search then meets only a few of them. */
#ifndef BL_RARE_FLOOR_COPIES_H
#define BL_RARE_FLOOR_COPIES_H

#include "rare/floor/set_search.h"

/* It finds none of a set that is not connected or has over 64 bits, and its work has a limit. */
bl_status bl_find_copies(const bl_costed_graph *costed, const bl_bit_set *set,
                         const bl_monitor *monitor, bl_arena *arena, bl_set_list *out,
                         bl_error *error);

#endif
