/* labels: the user's points, with their labels exchanged. There are no parameters. */
#include "optimizer/family.h"
#include "optimizer/labelling.h"

static bl_status set_up(const bl_family_options *options, bl_arena *arena, bl_shape *shape,
                        bl_error *error)
{
    (void)arena;
    if (!options->start)
        return BL_REFUSE(error, "family: labels needs a constellation");
    shape->starts = 1 + BL_LABELLING_METHODS;
    shape->moves_labels = true;
    return bl_shape_take_size(options, 1, bl_bits_for(BL_MAX_UNSEPARABLE_POINTS), shape, error);
}

static bl_status start(const bl_shape *shape, size_t index, double sigma, bl_rng *rng,
                       bl_design design, bl_error *error)
{
    for (size_t k = 0; k < shape->size; k++)
        design.site[k] = k;
    const bl_points sites = {shape->bits, shape->start->i, shape->start->q, false};
    return index == 0 ? BL_OK
                      : bl_make_labelling(&sites, index - 1, sigma, rng, design.site, error);
}

static void place(const bl_shape *shape, bl_design design, double *i, double *q)
{
    for (size_t k = 0; k < shape->size; k++) {
        i[k] = shape->start->i[design.site[k]];
        q[k] = shape->start->q[design.site[k]];
    }
}

const bl_family bl_family_labels = {set_up, start, place, .mutate = bl_mutate_labelling};
