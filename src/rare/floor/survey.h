/* Which of the sets defeat this decoder at this SNR? Sets of one shape make a kind. Round by round,
 * the kinds that could matter most are tried on the real chain. Where the decoder then fails on a
 * set that the search had not found, that joins the others. */
#ifndef BL_RARE_FLOOR_SURVEY_H
#define BL_RARE_FLOOR_SURVEY_H

#include "rare/floor/scene.h"
#include "rare/floor/strength.h"

typedef struct {
    uint64_t shape;
    const bl_bit_set **sets;
    size_t set_count;
    double copies; /* of all those, with their shifts */
    /* A set's cost if no two of its bits shared a symbol, and the sum over the copies of how much
     * likelier sharing makes each. The strength has the cost that follows. */
    double cost_apart, likelihood;
    bl_strength strength;
    size_t tests, failures;
    bool is_complete;    /* its copies have been looked for */
    double expected_fer; /* its part of the floor */
} bl_set_kind;

typedef struct {
    bl_set_kind *kinds; /* by falling expected_fer */
    size_t count;
    size_t trials;
    double expected_fer; /* the sum over the kinds */
    double highest_fer;  /* that, with an allowance for what it has not tried */
} bl_survey;

/* It ends early once highest_fer is below `negligible`. */
bl_status bl_survey_sets(const bl_floor_scene *scene, double negligible, bl_arena *arena,
                         bl_survey *out, bl_error *error);

/* Sets weights[shift], for all z shifts of a set, to how likely each is to fail at this theta,
 * where a cost of `typical` gives 1. */
void bl_weigh_shifts(const bl_floor_scene *scene, const bl_bit_set *set, double theta,
                     double typical, double *weights);

#endif
