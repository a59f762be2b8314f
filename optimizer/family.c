#include "optimizer/family.h"

#include <string.h>

bl_status bl_shape_create(const bl_family_options *options, bl_arena *arena, bl_shape *shape,
                          bl_error *error)
{
    if (options->start)
        BL_TRY(bl_require_plain_points(options->start, "the optimiser", error));
    *shape = (bl_shape){options->family, .per_radius = 1, .start = options->start};
    return shape->family->set_up(options, arena, shape, error);
}

bl_status bl_shape_simplify(const bl_shape *shape, bl_arena *arena, bl_shape *simpler,
                            bl_error *error)
{
    const bl_family_options options = {shape->special_case, "its special case",
                                       .size = shape->size};
    BL_TRY(bl_shape_create(&options, arena, simpler, error));
    simpler->is_special_case = true;
    return BL_OK;
}

bl_status bl_shape_take_size(const bl_family_options *options, size_t least_bits, size_t most_bits,
                             bl_shape *shape, bl_error *error)
{
    if (options->start && options->size && options->size != options->start->size)
        return BL_REFUSE(error, "size: the constellation has %zu points", options->start->size);
    if (!options->start && !options->size)
        return BL_REFUSE(error, "optimize needs a size, or a constellation to start from");
    shape->size = options->start ? options->start->size : options->size;
    shape->bits = bl_bits_for(shape->size);
    if (shape->size != (size_t)1 << shape->bits || shape->bits < least_bits ||
        shape->bits > most_bits)
        return BL_REFUSE(error, "%s: %s takes a power of two from %zu to %zu points, not %zu",
                         options->start ? "constellation" : "size", options->name,
                         (size_t)1 << least_bits, (size_t)1 << most_bits, shape->size);
    return BL_OK;
}

bl_status bl_design_create(const bl_shape *shape, bl_arena *arena, bl_design *design,
                           bl_error *error)
{
    BL_NEW(design->x, shape->parameters, arena, error);
    BL_NEW(design->site, shape->size, arena, error);
    return BL_OK;
}

void bl_design_copy(const bl_shape *shape, bl_design from, bl_design to)
{
    memcpy(to.x, from.x, shape->parameters * sizeof *to.x);
    memcpy(to.site, from.site, shape->size * sizeof *to.site);
}

bl_status bl_design_constellation(const bl_shape *shape, bl_design design, bl_arena *arena,
                                  const bl_constellation **out, bl_error *error)
{
    double *i, *q;
    BL_NEW(i, shape->size, arena, error);
    BL_NEW(q, shape->size, arena, error);
    shape->family->place(shape, design, i, q);
    if (!shape->is_axis)
        return bl_constellation_create(i, q, shape->size, arena, out, error);
    for (size_t rank = 0; rank < shape->size; rank++)
        q[rank] = i[bl_gray(rank)];
    return bl_constellation_from_levels(q, shape->bits, arena, out, error);
}
