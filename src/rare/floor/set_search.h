/* A beam search for a code's trapping sets and light codewords. It starts from one bit of each
 * block, adds a cycle at a time, and keeps the sets with the lowest scores. It is not exhaustive.
 */
#ifndef BL_RARE_FLOOR_SET_SEARCH_H
#define BL_RARE_FLOOR_SET_SEARCH_H

#include "rare/common/trial_source.h"
#include "rare/floor/bit_set.h"

/* Each stands for all its shifts, and none stands twice. */
typedef struct {
    bl_bit_set *sets;
    size_t count;
} bl_set_list;

/* Sorts completed sets by their score, and keeps the first so many different ones. */
void bl_keep_best_sets(bl_set_list *list, size_t most);

/* Has the code so many blocks that the beam keeps only some sets of each shape? */
static inline bool bl_beam_takes_samples(const bl_graph *graph)
{
    return graph->bits / graph->z > 200;
}

bl_status bl_search_sets(const bl_costed_graph *costed, const bl_trial_source *source,
                         bl_arena *arena, bl_set_list *out, bl_error *error);

#endif
