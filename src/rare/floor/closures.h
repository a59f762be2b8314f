/* The cheapest ways to give a set one more cycle: paths through other bits that join two of its odd
 * checks, or that lead from one of them into a loop. */
#ifndef BL_RARE_FLOOR_CLOSURES_H
#define BL_RARE_FLOOR_CLOSURES_H

#include "rare/floor/bit_set.h"

#define BL_MAX_CLOSURES ((size_t)64)

/* One thread's workspace. */
typedef struct bl_closure_finder bl_closure_finder;

bl_status bl_closure_finder_create(const bl_costed_graph *costed, bl_arena *arena,
                                   bl_closure_finder **out, bl_error *error);

/* Writes up to `most` completed sets, each the given one with a path, and returns their number. The
 * work is in proportion to `most`. */
size_t bl_find_closures(bl_closure_finder *finder, const bl_bit_set *set, size_t most,
                        bl_bit_set *larger);

#endif
