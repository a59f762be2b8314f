/* apsk: the radius of each ring and then, if phases are free, the turn of each grid but the first.
 * A constellation keeps its labels; rings that the user describes have them optimised too. */
#include "optimizer/family.h"
#include "optimizer/labelling.h"
#include "optimizer/rings.h"

enum { STARTS_WITH_FIXED_LABELS = 6 };

static bl_status set_up(const bl_family_options *options, bl_arena *arena, bl_shape *shape,
                        bl_error *error)
{
    bl_rings *rings;
    BL_NEW(rings, 1, arena, error);
    if (!options->rings == !options->start)
        return BL_REFUSE(error, "family: apsk needs either a constellation or rings");
    if (options->rings)
        BL_TRY_AT(bl_rings_parse(options->rings, arena, rings, error), error, "rings");
    else
        BL_TRY_AT(bl_rings_detect(options->start, arena, rings, error), error, "constellation");
    if (options->ratios)
        BL_TRY_AT(bl_rings_set_ratios(rings, options->ratios, error), error, "ratios");
    if (options->size && options->size != rings->size)
        return BL_REFUSE(error, "size: the rings have %zu points", rings->size);
    bl_family_options sized = *options;
    sized.size = rings->size;
    shape->data = rings;
    shape->lengths = rings->rings;
    shape->parameters = rings->rings + (options->phases ? rings->grid[rings->rings - 1] : 0);
    shape->has_one_basin = !options->rings;
    shape->moves_labels = !shape->has_one_basin;
    shape->starts = options->rings ? BL_LABELLING_METHODS : STARTS_WITH_FIXED_LABELS;
    return bl_shape_take_size(&sized, 1, bl_bits_for(BL_MAX_UNSEPARABLE_POINTS), shape, error);
}

/* The parameter that turns a ring, or 0 if none does. */
static size_t turn_of(const bl_shape *shape, size_t ring)
{
    const bl_rings *const rings = shape->data;
    return shape->parameters > rings->rings && rings->grid[ring] > 0
               ? rings->rings + rings->grid[ring] - 1
               : 0;
}

static double angle_of(const bl_shape *shape, bl_design design, size_t site)
{
    const bl_rings *const rings = shape->data;
    const size_t turn = turn_of(shape, rings->ring[site]);
    return rings->angle[site] + (turn ? design.x[turn] : 0);
}

static void place(const bl_shape *shape, bl_design design, double *i, double *q)
{
    const bl_rings *const rings = shape->data;
    for (size_t k = 0; k < shape->size; k++) {
        const double radius = design.x[rings->ring[design.site[k]]],
                     angle = angle_of(shape, design, design.site[k]);
        i[k] = radius * cos(angle);
        q[k] = radius * sin(angle);
    }
}

static bl_status start(const bl_shape *shape, size_t index, double sigma, bl_rng *rng,
                       bl_design design, bl_error *error)
{
    const bl_rings *const rings = shape->data;
    const bool is_varied = shape->has_one_basin && index > 0;
    const double stretch = is_varied ? 0.5 + bl_rng_uniform(rng) : 1;
    for (size_t p = 0; p < shape->parameters; p++)
        design.x[p] = p < rings->rings ? pow(rings->radius[p], stretch) : 0;
    if (is_varied)
        for (size_t r = 0; r < rings->rings; r++)
            if (turn_of(shape, r))
                design.x[turn_of(shape, r)] =
                    M_PI * (2 * bl_rng_uniform(rng) - 1) / (double)rings->points[r];
    for (size_t k = 0; k < shape->size; k++)
        design.site[k] = k;
    if (shape->has_one_basin)
        return BL_OK;
    double i[BL_MAX_UNSEPARABLE_POINTS], q[BL_MAX_UNSEPARABLE_POINTS];
    place(shape, design, i, q);
    return bl_make_labelling(&(bl_points){shape->bits, i, q, false}, index, sigma, rng, design.site,
                             error);
}

static void pull_back(const bl_shape *shape, bl_design design, const bl_gradient *by_point,
                      double *gradient)
{
    const bl_rings *const rings = shape->data;
    for (size_t p = 0; p < shape->parameters; p++)
        gradient[p] = 0;
    for (size_t k = 0; k < shape->size; k++) {
        const size_t ring = rings->ring[design.site[k]];
        const double angle = angle_of(shape, design, design.site[k]), c = cos(angle),
                     s = sin(angle);
        gradient[ring] += by_point->i[k] * c + by_point->q[k] * s;
        if (turn_of(shape, ring))
            gradient[turn_of(shape, ring)] +=
                design.x[ring] * (by_point->q[k] * c - by_point->i[k] * s);
    }
}

static bl_status describe(const bl_shape *shape, bl_design design, bl_arena *arena,
                          const char **text, bl_error *error)
{
    const bl_rings *const rings = shape->data;
    *text = rings->rings > 1 ? "ratios" : "one ring";
    for (size_t r = 1; r < rings->rings; r++)
        BL_TRY(
            bl_arena_format(arena, text, error, "%s %.4f", *text, fabs(design.x[r] / design.x[0])));
    if (shape->parameters > rings->rings)
        for (size_t r = 1; r < rings->rings; r++)
            BL_TRY(bl_arena_format(
                arena, text, error, "%s%s %.2f", *text, r == 1 ? "; degrees" : "",
                turn_of(shape, r) ? remainder(design.x[turn_of(shape, r)] * 180 / M_PI, 360) : 0));
    return BL_OK;
}

const bl_family bl_family_apsk = {
    set_up, start, place, pull_back, bl_mutate_labelling, describe, .has_rings = true};
