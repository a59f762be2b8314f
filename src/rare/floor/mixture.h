/* The law q that a floor's frames are drawn from: the channel's law p, with the bits of one set
 * tilted. The set is chosen by how much it is expected to matter. With weights pi,
 *
 *     q / p = sum over all sets S of pi(S) e^(-theta sum of L over S) / E e^(-theta sum of L over
 * S)
 *
 * A failure weighs p / q of the whole mixture, so one that two sets could explain counts once. */
#ifndef BL_RARE_FLOOR_MIXTURE_H
#define BL_RARE_FLOOR_MIXTURE_H

#include "rare/floor/survey.h"

/* A set, with all its shifts. */
typedef struct {
    const bl_bit_set *set;
    size_t level;
    size_t shifts;    /* those that differ */
    float *log_terms; /* [shift]: ln pi, less the logarithm of the mean */
} bl_component;

typedef struct {
    const bl_floor_scene *scene;
    bl_component *components; /* the weightiest first */
    size_t count;
    double *cumulative;  /* [component][shift], of pi */
    double expected_fer; /* of the sets that it has */
    double left_out_fer; /* expected of those that it had no room for */
    float *scratch;      /* each thread's */
} bl_mixture;

bl_status bl_mixture_create(const bl_floor_scene *scene, const bl_survey *survey, bl_arena *arena,
                            bl_mixture *mixture, bl_error *error);

/* Draws the frame with this number. The mixture must have a component. */
bl_status bl_mixture_draw(const bl_mixture *mixture, uint64_t number, bl_arena *arena,
                          bl_trial *trial, bl_error *error);

typedef struct {
    double weight;    /* p / q */
    size_t component; /* that with the largest term */
} bl_weighing;

/* Sends the trials again as far as their LLRs, and weighs each. They may come from any law. */
bl_status bl_mixture_weigh(const bl_mixture *mixture, const bl_trials *list, bl_arena *arena,
                           bl_weighing **out, bl_error *error);

#endif
