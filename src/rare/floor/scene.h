/* What the parts of a floor's estimate share: a link's sets at one SNR, and which errors count. */
#ifndef BL_RARE_FLOOR_SCENE_H
#define BL_RARE_FLOOR_SCENE_H

#include "rare/floor/code_sets.h"

typedef enum { BL_AFTER_OUTER_CODE, BL_BEFORE_OUTER_CODE } bl_floor_place;

typedef struct {
    const bl_trial_source *source;
    const bl_code_sets *sets;
    double snr_db;
    bl_floor_place place;
    bl_llr_law *law;
    float *bit_costs; /* under that law */
    uint16_t *masks;  /* [symbol]: scratch, all zero between calls */
} bl_floor_scene;

/* It goes on using `source`, `sets` and `arena`. */
bl_status bl_scene_create(const bl_trial_source *source, const bl_code_sets *sets, double snr_db,
                          bl_floor_place place, bl_arena *arena, bl_floor_scene *scene,
                          bl_error *error);

static inline size_t bl_scene_errors(const bl_floor_scene *scene, const bl_frame_outcome *outcome)
{
    return scene->place == BL_AFTER_OUTER_CODE ? outcome->bit_errors : outcome->ldpc_bit_errors;
}

static inline bool bl_scene_fails(const bl_floor_scene *scene, const bl_frame_outcome *outcome)
{
    return bl_scene_errors(scene, outcome) > 0;
}

/* A set does no harm unless it has more information bits than this. */
static inline size_t bl_scene_corrects(const bl_floor_scene *scene)
{
    return scene->place == BL_AFTER_OUTER_CODE ? scene->source->link->codec->outer_corrects : 0;
}

/* Frames have two series, so that those which choose the mixture are not those it is judged on. */
typedef enum { BL_FOR_SURVEY, BL_FOR_ESTIMATE } bl_floor_series;

/* The numbers of one frame. A generator counts its frame up as it goes, so frames stand apart. */
static inline bl_rng bl_scene_rng(const bl_floor_scene *scene, bl_floor_series series, uint64_t n)
{
    const uint64_t frame = (uint64_t)(2 * scene->place + series) << 60 | n << 8;
    return (bl_rng){.random = {scene->source->seed, BL_POINT_FLOOR + bl_point_of(scene->snr_db),
                               .frame = frame}};
}

/* The sum of the costs of a set's symbols; infinite if it can do no harm there. */
double bl_placed_cost(const bl_floor_scene *scene, bl_placed_set placed);

/* How much less a set typically costs than its bits would in symbols of their own. */
double bl_saving_by_sharing(const bl_floor_scene *scene, const bl_bit_set *set);

#endif
