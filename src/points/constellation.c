#include "points/constellation.h"

#include <math.h>

/* Coordinates this close, at unit power, are the same. */
#define TOLERANCE 1e-12

static double energy_of(const bl_constellation *points, size_t k)
{
    double energy = 0;
    for (size_t d = 0; d < points->dimensions; d++)
        energy += points->along[d][k] * points->along[d][k];
    return energy;
}

static double probability_of(const bl_constellation *points, size_t k)
{
    return points->probabilities ? points->probabilities[k] : 1 / (double)points->size;
}

static bl_status take_probabilities(const double *given, bl_constellation *points, bl_arena *arena,
                                    bl_error *error)
{
    double sum = 0;
    for (size_t k = 0; k < points->size; k++) {
        if (!(given[k] >= 0))
            return BL_REFUSE(error, "the probability of point %zu is not 0 or more", k);
        sum += given[k];
    }
    if (!isnormal(sum))
        return BL_REFUSE(error, "the probabilities add up to %g", sum);
    BL_NEW(points->probabilities, points->size, arena, error);
    for (size_t k = 0; k < points->size; k++)
        points->probabilities[k] = given[k] / sum;
    return BL_OK;
}

static bl_status take_coordinates(const bl_point_list *list, bl_constellation *points,
                                  bl_arena *arena, bl_error *error)
{
    double largest = 0, mean = 0;
    for (size_t k = 0; k < points->size; k++) {
        for (size_t d = 0; d < points->dimensions; d++) {
            if (!isfinite(list->along[d][k]))
                return BL_REFUSE(error, "point %zu is not a finite number", k);
            largest = fmax(largest, fabs(list->along[d][k]));
        }
    }
    for (size_t d = 0; d < points->dimensions; d++) {
        BL_NEW(points->along[d], points->size, arena, error);
        for (size_t k = 0; k < points->size; k++)
            points->along[d][k] = list->along[d][k] / largest; /* so that squares cannot overflow */
    }
    for (size_t k = 0; k < points->size; k++)
        mean += probability_of(points, k) * energy_of(points, k);
    if (!isnormal(mean))
        return BL_REFUSE(error, "all points are zero");
    const double scale = sqrt((double)points->dimensions / 2 / mean);
    for (size_t d = 0; d < points->dimensions; d++)
        for (size_t k = 0; k < points->size; k++)
            points->along[d][k] *= scale;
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

bl_status bl_constellation_from_list(const bl_point_list *list, bl_arena *arena,
                                     const bl_constellation **out, bl_error *error)
{
    const size_t size = list->size, dimensions = list->dimensions;
    if (dimensions < 2 || dimensions > BL_MAX_DIMENSIONS || dimensions % 2 != 0)
        return BL_REFUSE(error, "%zu dimensions: their number must be even, from 2 to %zu",
                         dimensions, BL_MAX_DIMENSIONS);
    if (size < 2 || size > BL_MAX_POINTS || (size & (size - 1)) != 0)
        return BL_REFUSE(error, "%zu points: their number must be a power of two from 2 to %zu",
                         size, BL_MAX_POINTS);
    bl_constellation *points;
    BL_NEW(points, 1, arena, error);
    *points = (bl_constellation){.bits = bl_bits_for(size), .size = size, .dimensions = dimensions};
    if (list->probabilities)
        BL_TRY(take_probabilities(list->probabilities, points, arena, error));
    BL_TRY(take_coordinates(list, points, arena, error));
    if (dimensions == 2 && !points->probabilities)
        BL_TRY(find_axes(points, arena, error));
    const size_t widest_axis = BL_MAX(points->axes[0].bits, points->axes[1].bits);
    if ((points->is_separable ? (size_t)1 << widest_axis : size) > BL_MAX_UNSEPARABLE_POINTS)
        return BL_REFUSE(error, "%zu points: above %zu, they must separate into an I and a Q axis",
                         size, BL_MAX_UNSEPARABLE_POINTS);
    *out = points;
    return BL_OK;
}

bl_status bl_constellation_create(const double *i, const double *q, size_t size, bl_arena *arena,
                                  const bl_constellation **out, bl_error *error)
{
    return bl_constellation_from_list(&(bl_point_list){size, 2, .along = {i, q}}, arena, out,
                                      error);
}

bl_status bl_require_plain_points(const bl_constellation *points, const char *user, bl_error *error)
{
    if (points->probabilities)
        return BL_REFUSE(error, "constellation: %s takes no probabilities", user);
    if (points->dimensions != 2)
        return BL_REFUSE(error, "constellation: %s takes 2 dimensions, not %zu", user,
                         points->dimensions);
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

bl_status bl_constellation_from_quadrant(const double *i, const double *q, size_t count,
                                         bl_arena *arena, const bl_constellation **out,
                                         bl_error *error)
{
    BL_SCRATCH scratch = {0};
    double *all_i, *all_q;
    BL_NEW(all_i, 4 * count, &scratch, error);
    BL_NEW(all_q, 4 * count, &scratch, error);
    for (size_t image = 0; image < 4; image++) {
        for (size_t k = 0; k < count; k++) {
            all_i[image * count + k] = image & 2 ? -i[k] : i[k];
            all_q[image * count + k] = image & 1 ? -q[k] : q[k];
        }
    }
    return bl_constellation_create(all_i, all_q, 4 * count, arena, out, error);
}

bl_status bl_constellation_exchange_axes(const bl_constellation *points, bl_arena *arena,
                                         const bl_constellation **out, bl_error *error)
{
    return bl_constellation_create(points->q, points->i, points->size, arena, out, error);
}

double bl_constellation_peak_power(const bl_constellation *points)
{
    double peak = 0;
    for (size_t k = 0; k < points->size; k++)
        peak = fmax(peak, energy_of(points, k));
    return peak / ((double)points->dimensions / 2);
}

bool bl_constellation_equal(const bl_constellation *a, const bl_constellation *b)
{
    if (a->size != b->size || a->dimensions != b->dimensions)
        return false;
    for (size_t k = 0; k < a->size; k++) {
        if (fabs(probability_of(a, k) - probability_of(b, k)) > TOLERANCE)
            return false;
        for (size_t d = 0; d < a->dimensions; d++)
            if (fabs(a->along[d][k] - b->along[d][k]) > TOLERANCE)
                return false;
    }
    return true;
}
