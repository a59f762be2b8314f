/* free: every point is free. */
#include "optimizer/family.h"
#include "optimizer/starts.h"

enum { RANDOM_STARTS = 4, MOST_POINTS_FOR_RANDOM = 32 };

static bl_status set_up(const bl_family_options *options, bl_arena *arena, bl_shape *shape,
                        bl_error *error)
{
    (void)arena;
    BL_TRY(bl_shape_take_size(options, 1, bl_bits_for(BL_MAX_UNSEPARABLE_POINTS), shape, error));
    shape->parameters = shape->lengths = 2 * shape->size;
    shape->per_radius = 2;
    /* The structured patterns are the special case's, so one is enough here. */
    shape->starts = 1 + (shape->size <= MOST_POINTS_FOR_RANDOM ? RANDOM_STARTS : 0);
    shape->special_case = shape->bits >= 2 ? &bl_family_nuc2d : NULL;
    return BL_OK;
}

static void take_points(const bl_shape *shape, const double *i, const double *q, bl_design design)
{
    for (size_t k = 0; k < shape->size; k++) {
        design.x[2 * k] = i[k];
        design.x[2 * k + 1] = q[k];
    }
}

static bl_status start(const bl_shape *shape, size_t index, double sigma, bl_rng *rng,
                       bl_design design, bl_error *error)
{
    (void)sigma, (void)error;
    double *const x = design.x;
    if (index > 0) {
        for (size_t p = 0; p < shape->parameters; p++)
            x[p] = bl_rng_gaussian(rng);
    } else if (shape->start) {
        take_points(shape, shape->start->i, shape->start->q, design);
    } else if (shape->bits == 1) {
        take_points(shape, (const double[]){1, -1}, (const double[]){0, 0}, design);
    } else {
        const size_t quarter = shape->size / 4;
        bl_pattern_quadrant(0, shape->bits - 2, x);
        for (size_t k = quarter; k < shape->size; k++) {
            x[2 * k] = (k / quarter & 2 ? -1 : 1) * x[2 * (k % quarter)];
            x[2 * k + 1] = (k / quarter & 1 ? -1 : 1) * x[2 * (k % quarter) + 1];
        }
    }
    return BL_OK;
}

static void place(const bl_shape *shape, bl_design design, double *i, double *q)
{
    for (size_t k = 0; k < shape->size; k++) {
        i[k] = design.x[2 * k];
        q[k] = design.x[2 * k + 1];
    }
}

static void pull_back(const bl_shape *shape, bl_design design, const bl_gradient *by_point,
                      double *gradient)
{
    take_points(shape, by_point->i, by_point->q, (bl_design){gradient, design.site});
}

static void mutate(const bl_shape *shape, double spacing, bl_rng *rng, bl_design design)
{
    bl_mutate_points(shape->bits, spacing, rng, design.x);
}

const bl_family bl_family_free = {set_up,    start,  place,
                                  pull_back, mutate, .take_points = take_points};
