/* The sets that may make a link's floor, and where in a frame their bits are sent. */
#ifndef BL_RARE_FLOOR_CODE_SETS_H
#define BL_RARE_FLOOR_CODE_SETS_H

#include "codec/places.h"
#include "rare/floor/llr_law.h"
#include "rare/floor/set_search.h"

/* Bits have their numbers in the graph. */
typedef struct {
    const bl_link *link;
    bl_costed_graph costed;
    bl_bit_places places;
    bl_set_scratch scratch;
    bl_set_list list;
    uint64_t *shapes; /* of each set in the list */
} bl_code_sets;

/* Can a link's floor be searched for? It takes one LDPC block a frame, and a law of LLRs. */
bool bl_has_floor_search(const bl_link *link, double snr_db);

/* Searches with the costs that the bits have at an SNR. */
bl_status bl_code_sets_create(const bl_trial_source *source, double snr_db, bl_arena *arena,
                              bl_code_sets *sets, bl_error *error);

/* Makes the cost of each bit under a law. */
bl_status bl_bit_costs(const bl_code_sets *sets, bl_llr_law *law, bl_arena *arena, float **costs,
                       bl_error *error);

/* Gives each bit the cost of a typical one in its block: -ln of the mean of e^-cost. */
void bl_average_costs(const bl_graph *graph, float *costs);

/* One of a set's shifts. */
typedef struct {
    const bl_bit_set *set;
    size_t shift;
} bl_placed_set;

/* The symbols that carry a set's bits, and their tilts. */
typedef struct {
    size_t count;
    size_t symbols[BL_MAX_SET_BITS];
    const bl_tilt *tilts[BL_MAX_SET_BITS];
    bool is_possible; /* false if the law has no room for its tilts */
} bl_tilted_set;

bl_status bl_tilt_set(const bl_code_sets *sets, bl_llr_law *law, bl_placed_set placed, size_t level,
                      bl_tilted_set *out, bl_error *error);

/* Makes a trial of the frame that rng->random names, with those symbols drawn from their tilts.
 * `llr_sum`, unless NULL, gets the sum of the set's LLRs. */
bl_status bl_tilted_trial(const bl_llr_law *law, const bl_tilted_set *tilted, bl_rng *rng,
                          bl_arena *arena, bl_trial *trial, double *llr_sum, bl_error *error);

#endif
