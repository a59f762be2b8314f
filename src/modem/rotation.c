#include "modem/rotation.h"

#include <math.h>
#include <string.h>

double bl_rotated_component(const bl_constellation *points, const bl_matrix *matrix, size_t labels,
                            size_t r)
{
    double sum = 0;
    for (size_t c = matrix->dimensions; c > 0; c -= 2, labels >>= points->bits)
        sum += matrix->at[r][c - 2] * points->i[labels % points->size] +
               matrix->at[r][c - 1] * points->q[labels % points->size];
    return sum;
}

bl_status bl_rotated_constellation(const bl_constellation *points, const bl_matrix *matrix,
                                   bl_arena *arena, const bl_constellation **out, bl_error *error)
{
    BL_TRY(bl_require_plain_points(points, "a rotation", error));
    double *i, *q;
    BL_NEW(i, points->size, arena, error);
    BL_NEW(q, points->size, arena, error);
    for (size_t k = 0; k < points->size; k++) {
        i[k] = bl_rotated_component(points, matrix, k, 0);
        q[k] = bl_rotated_component(points, matrix, k, 1);
    }
    return bl_constellation_create(i, q, points->size, arena, out, error);
}

/* False unless the points are evenly spaced square QAM, to the precision of a table. */
static bool find_lattice(const bl_constellation *points, bl_rotation *rotation)
{
    if (!bl_constellation_is_square(points))
        return false;
    const size_t side = rotation->side = (size_t)1 << points->axes[0].bits;
    const double step = sqrt(6 / (double)(side * side - 1));
    rotation->step = (float)step;
    for (size_t a = 0; a < 2; a++) {
        bool is_taken[BL_MAX_LATTICE_SIDE] = {0};
        bl_lattice_axis *const axis = &rotation->axes[a];
        axis->bits.bits = points->axes[a].bits;
        memcpy(axis->bits.label_bit, points->axes[a].label_bit, sizeof axis->bits.label_bit);
        for (size_t label = 0; label < side; label++) {
            const double place = points->axes[a].levels[label] / step + (double)(side - 1) / 2;
            const size_t rank = (size_t)fmin(fmax(0, round(place)), (double)(side - 1));
            if (fabs(place - (double)rank) > 1e-3 || is_taken[rank])
                return false;
            is_taken[rank] = true;
            axis->label[rank] = (uint8_t)label;
        }
    }
    return true;
}

bl_status bl_rotation_create(const bl_constellation *points, const bl_matrix *matrix,
                             bl_arena *arena, const bl_rotation **out, bl_error *error)
{
    bl_rotation *rotation;
    BL_NEW(rotation, 1, arena, error);
    *rotation = (bl_rotation){matrix->dimensions, .symbol_bits = points->bits};
    for (size_t r = 0; r < matrix->dimensions; r++)
        for (size_t c = 0; c < matrix->dimensions; c++)
            rotation->matrix[r][c] = (float)matrix->at[r][c];
    rotation->is_lattice = find_lattice(points, rotation);
    *out = rotation;
    return BL_OK;
}

static inline void rotate(const bl_rotation *rotation, size_t dimensions, size_t count,
                          float *restrict i, float *restrict q)
{
    for (size_t s = 0; s < count; s += dimensions / 2) {
        float z[BL_MAX_DIMENSIONS] = {0};
        for (size_t c = 0; c < dimensions; c++)
            for (size_t r = 0; r < dimensions; r++)
                z[r] += rotation->matrix[r][c] * (c % 2 ? q : i)[s + c / 2];
        for (size_t r = 0; r < dimensions; r++)
            (r % 2 ? q : i)[s + r / 2] = z[r];
    }
}

void bl_rotate(const bl_rotation *rotation, const bl_cells *symbols)
{
    const size_t count = bl_rotated_symbols(rotation, symbols->count);
    if (rotation->dimensions == 2) /* so that the compiler unrolls it */
        rotate(rotation, 2, count, symbols->i, symbols->q);
    else
        rotate(rotation, rotation->dimensions, count, symbols->i, symbols->q);
}
