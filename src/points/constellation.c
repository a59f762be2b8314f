#include "points/constellation.h"

#include <math.h>

/* Coordinates this close, at unit power, are the same. */
#define TOLERANCE 1e-12

static bl_status normalise(bl_constellation *points, bl_error *error)
{
    double largest = 0, power = 0;
    for (size_t k = 0; k < points->size; k++) {
        if (!isfinite(points->i[k]) || !isfinite(points->q[k]))
            return BL_REFUSE(error, "point %zu is not a finite number", k);
        largest = fmax(largest, fmax(fabs(points->i[k]), fabs(points->q[k])));
    }
    if (largest == 0)
        return BL_REFUSE(error, "all points are zero");
    for (size_t k = 0; k < points->size; k++) {
        points->i[k] /= largest; /* first, so that squaring cannot overflow */
        points->q[k] /= largest;
        power += points->i[k] * points->i[k] + points->q[k] * points->q[k];
    }
    const double scale = sqrt((double)points->size / power);
    for (size_t k = 0; k < points->size; k++) {
        points->i[k] *= scale;
        points->q[k] *= scale;
    }
    return BL_OK;
}

static bool bit_moves(const double *coordinates, size_t size, size_t mask)
{
    for (size_t k = 0; k < size; k++)
        if (fabs(coordinates[k] - coordinates[k ^ mask]) > TOLERANCE)
            return true;
    return false;
}

static bl_status find_axes(bl_constellation *points, bl_arena *arena, bl_error *error)
{
    for (size_t bit = 0; bit < points->bits; bit++) {
        const size_t mask = points->size >> (bit + 1);
        const bool moves_q = bit_moves(points->q, points->size, mask);
        if (moves_q && bit_moves(points->i, points->size, mask))
            return BL_OK;
        bl_axis *const axis = &points->axes[moves_q];
        axis->label_bit[axis->bits++] = bit;
    }
    for (size_t a = 0; a < 2; a++) {
        bl_axis *const axis = &points->axes[a];
        BL_NEW(axis->levels, (size_t)1 << axis->bits, arena, error);
        for (size_t level = 0; level < (size_t)1 << axis->bits; level++) {
            size_t label = 0;
            for (size_t b = 0; b < axis->bits; b++)
                label |=
                    bl_label_bit(level, b, axis->bits) * points->size >> (axis->label_bit[b] + 1);
            axis->levels[level] = a == 0 ? points->i[label] : points->q[label];
        }
    }
    points->is_separable = true;
    return BL_OK;
}

bl_status bl_constellation_create(const double *i, const double *q, size_t size, bl_arena *arena,
                                  const bl_constellation **out, bl_error *error)
{
    if (size < 2 || size > BL_MAX_POINTS || (size & (size - 1)) != 0)
        return BL_REFUSE(error, "%zu points: their number must be a power of two from 2 to %zu",
                         size, BL_MAX_POINTS);
    bl_constellation *points;
    BL_NEW(points, 1, arena, error);
    *points = (bl_constellation){.bits = bl_bits_for(size), .size = size};
    BL_NEW(points->i, size, arena, error);
    BL_NEW(points->q, size, arena, error);
    for (size_t k = 0; k < size; k++) {
        points->i[k] = i[k];
        points->q[k] = q[k];
    }
    BL_TRY(normalise(points, error));
    BL_TRY(find_axes(points, arena, error));
    const size_t widest_axis = BL_MAX(points->axes[0].bits, points->axes[1].bits);
    if ((points->is_separable ? (size_t)1 << widest_axis : size) > BL_MAX_UNSEPARABLE_POINTS)
        return BL_REFUSE(error, "%zu points: above %zu, they must separate into an I and a Q axis",
                         size, BL_MAX_UNSEPARABLE_POINTS);
    *out = points;
    return BL_OK;
}

bl_status bl_constellation_from_levels(const double *levels, size_t axis_bits, bl_arena *arena,
                                       const bl_constellation **out, bl_error *error)
{
    const size_t side = (size_t)1 << axis_bits;
    double *i, *q;
    BL_NEW(i, side * side, arena, error);
    BL_NEW(q, side * side, arena, error);
    for (size_t column = 0; column < side; column++) {
        for (size_t row = 0; row < side; row++) {
            size_t label = 0;
            for (size_t b = 0; b < axis_bits; b++)
                label = label << 2 | bl_label_bit(bl_gray(column), b, axis_bits) << 1 |
                        bl_label_bit(bl_gray(row), b, axis_bits);
            i[label] = levels[column];
            q[label] = levels[row];
        }
    }
    return bl_constellation_create(i, q, side * side, arena, out, error);
}

double bl_constellation_peak_power(const bl_constellation *points)
{
    double peak = 0;
    for (size_t k = 0; k < points->size; k++)
        peak = fmax(peak, points->i[k] * points->i[k] + points->q[k] * points->q[k]);
    return peak;
}

bool bl_constellation_equal(const bl_constellation *a, const bl_constellation *b)
{
    if (a->size != b->size)
        return false;
    for (size_t k = 0; k < a->size; k++)
        if (fabs(a->i[k] - b->i[k]) > TOLERANCE || fabs(a->q[k] - b->q[k]) > TOLERANCE)
            return false;
    return true;
}
