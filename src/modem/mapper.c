#include "modem/mapper.h"

#include <string.h>

static bl_status to_floats(const double *values, size_t bits, bl_arena *arena, const float **out,
                           bl_error *error)
{
    const size_t count = (size_t)1 << bits;
    float *floats;
    BL_NEW(floats, count + BL_PADDING, arena, error);
    for (size_t k = 0; k < count; k++)
        floats[k] = (float)values[k];
    *out = floats;
    return BL_OK;
}

/* Each axis that carries bits is a set of its own. */
static bl_status add_axes(const bl_constellation *points, bl_mapper *mapper, bl_arena *arena,
                          bl_error *error)
{
    for (size_t a = 0; a < 2; a++) {
        const bl_axis *const axis = &points->axes[a];
        if (axis->bits == 0)
            continue;
        bl_point_set *const set = &mapper->sets[mapper->set_count++];
        set->bits = axis->bits;
        memcpy(set->label_bit, axis->label_bit, sizeof set->label_bit);
        BL_TRY(to_floats(axis->levels, axis->bits, arena, a == 0 ? &set->i : &set->q, error));
    }
    return BL_OK;
}

bl_status bl_mapper_create(const bl_constellation *points, bl_arena *arena, const bl_mapper **out,
                           bl_error *error)
{
    BL_TRY(bl_require_plain_points(points, "the mapper", error));
    bl_mapper *mapper;
    BL_NEW(mapper, 1, arena, error);
    mapper->bits = points->bits;
    BL_TRY(to_floats(points->i, points->bits, arena, &mapper->i, error));
    BL_TRY(to_floats(points->q, points->bits, arena, &mapper->q, error));

    if (points->is_separable) {
        BL_TRY(add_axes(points, mapper, arena, error));
    } else {
        bl_point_set *const set = &mapper->sets[mapper->set_count++];
        *set = (bl_point_set){.bits = points->bits, .i = mapper->i, .q = mapper->q};
        for (size_t b = 0; b < points->bits; b++)
            set->label_bit[b] = b;
    }
    *out = mapper;
    return BL_OK;
}
