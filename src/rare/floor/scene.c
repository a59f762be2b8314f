#include "rare/floor/scene.h"

/* A set's typical saving is taken from so many of its shifts. */
#define SAMPLED_SHIFTS ((size_t)32)

bl_status bl_scene_create(const bl_trial_source *source, const bl_code_sets *sets, double snr_db,
                          bl_floor_place place, bl_arena *arena, bl_floor_scene *scene,
                          bl_error *error)
{
    *scene = (bl_floor_scene){source, sets, snr_db, .place = place};
    BL_NEW(scene->masks, bl_plane_stride(source->link->codec), arena, error);
    BL_TRY(
        bl_llr_law_create(source->link, source->machine.tier, snr_db, arena, &scene->law, error));
    return bl_bit_costs(sets, scene->law, arena, &scene->bit_costs, error);
}

typedef struct {
    double apart, together; /* its costs, bit by bit and symbol by symbol */
    size_t information_bits;
} placement;

static placement look_at(const bl_floor_scene *scene, bl_placed_set placed)
{
    const bl_code_sets *const sets = scene->sets;
    const uint32_t stride = (uint32_t)bl_plane_stride(sets->link->codec);
    uint32_t symbols[BL_MAX_SET_BITS];
    size_t count = 0;
    placement found = {0};
    for (size_t n = 0; n < placed.set->size; n++) {
        const uint32_t bit =
            bl_shifted_bit(placed.set->bits[n], placed.shift, sets->costed.graph.z);
        const uint32_t place = sets->places.in_planes[bit];
        found.information_bits += sets->places.is_information[bit];
        found.apart += (double)scene->bit_costs[bit];
        if (place >= BL_SHORTENED) {
            found.together += (double)scene->bit_costs[bit];
            continue;
        }
        if (scene->masks[place % stride] == 0)
            symbols[count++] = place % stride;
        scene->masks[place % stride] |= (uint16_t)(1U << place / stride);
    }
    for (size_t s = 0; s < count; s++) {
        found.together += bl_label_bits_cost(scene->law, scene->masks[symbols[s]]);
        scene->masks[symbols[s]] = 0;
    }
    return found;
}

double bl_placed_cost(const bl_floor_scene *scene, bl_placed_set placed)
{
    const placement found = look_at(scene, placed);
    return found.information_bits > bl_scene_corrects(scene) ? found.together : HUGE_VAL;
}

double bl_saving_by_sharing(const bl_floor_scene *scene, const bl_bit_set *set)
{
    const size_t z = scene->sets->costed.graph.z, count = BL_MIN(z, SAMPLED_SHIFTS);
    if (scene->sets->link->codec->planes == 1)
        return 0;
    double sum = 0;
    for (size_t n = 0; n < count; n++) {
        const placement found = look_at(scene, (bl_placed_set){set, n * z / count});
        sum += exp(fmin(found.apart - found.together, 100));
    }
    return log(sum / (double)count);
}
