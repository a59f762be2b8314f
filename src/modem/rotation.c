#include "modem/rotation.h"

#include "text/file.h"
#include "text/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* auto enumerates while that costs no more points than this for each cell. */
#define AFFORDABLE_POINTS ((size_t)128)

static const char *const words[] = {"off", "standard", "uniform"};

bool bl_rotation_is_on(const bl_rotation_options *options)
{
    return options->matrix || strcmp(options->name, "off") != 0;
}

bool bl_rotation_is_named(const char *name)
{
    size_t index;
    double degrees;
    return bl_names_contain(BL_NAMES(words), name, &index) || bl_parse_real(name, &degrees);
}

static bool is_square(const bl_constellation *points)
{
    return points->is_separable && points->axes[0].bits == points->axes[1].bits;
}

/* With m bits an axis, a turn by atan(2^-m) makes each axis alone a uniform PAM that carries all
 * the bits. */
static double uniform_degrees(size_t axis_bits)
{
    return atan(ldexp(1, -(int)axis_bits)) * 180 / M_PI;
}

/* In two dimensions, DVB-T2's. In more, the best angles for code rate 4/5 on Rayleigh fading with
 * 15% of the cells erased, rounded: configs/rotation-angles.yaml. */
static double standard_degrees(size_t dimensions, size_t axis_bits)
{
    static const double angles[3][4] = {{29, 16.8, 8.6, 0}, {33, 18, 8, 3.6}, {40, 18, 8.8, 4}};
    const double *const row = angles[dimensions == 2 ? 0 : dimensions == 4 ? 1 : 2];
    if (dimensions == 2 && axis_bits >= 4)
        return uniform_degrees(axis_bits);
    return axis_bits > 4 ? ldexp(row[3], 4 - (int)axis_bits)
                         : row[BL_MAX(axis_bits, (size_t)1) - 1];
}

static bl_status find_matrix(const bl_rotation_options *options, const bl_constellation *points,
                             bl_arena *arena, bl_matrix *matrix, bl_error *error)
{
    const char *const name = options->name;
    const size_t dimensions = options->dimensions ? options->dimensions : 2,
                 bits = points->bits / 2;
    double degrees;
    if (!bl_rotation_is_named(name) &&
        (bl_file_exists(name) ||
         (*bl_path_extension(name) && !isdigit((unsigned char)bl_path_extension(name)[1]))))
        return bl_matrix_read(name, arena, matrix, error);
    if (!bl_rotation_is_named(name))
        return BL_REFUSE(
            error,
            "unknown rotation '%.60s'; give off, standard, uniform, degrees or a matrix file",
            name);
    if (!bl_parse_real(name, &degrees)) {
        const bool is_uniform = strcmp(name, "uniform") == 0;
        if (!is_square(points))
            return BL_REFUSE(error, "%s is for square QAM; give these points an angle in degrees",
                             name);
        if (is_uniform && dimensions != 2)
            return BL_REFUSE(error, "uniform is for 2 dimensions; try standard");
        degrees = is_uniform ? -uniform_degrees(bits) : standard_degrees(dimensions, bits);
    }
    if (fabs(degrees) > 360)
        return BL_REFUSE(error, "%g is outside -360 to 360 degrees", degrees);
    *matrix = bl_matrix_of_angle(dimensions, degrees);
    return BL_OK;
}

bl_status bl_rotation_load(bl_rotation_options *options, const bl_constellation *points,
                           bl_arena *arena, bl_error *error)
{
    if (options->dimensions & (options->dimensions - 1))
        return BL_REFUSE(error, "dimensions: must be 2, 4 or 8");
    if (options->matrix || !bl_rotation_is_on(options))
        return BL_OK;
    bl_matrix *matrix;
    BL_NEW(matrix, 1, arena, error);
    BL_TRY_AT(find_matrix(options, points, arena, matrix, error), error, "rotation");
    if (options->dimensions && options->dimensions != matrix->dimensions)
        return BL_REFUSE(error, "dimensions: the matrix in %s has %zu", options->name,
                         matrix->dimensions);
    options->matrix = matrix;
    options->dimensions = matrix->dimensions;
    return BL_OK;
}

/* Component r of the vector whose symbols have these labels. */
static double component(const bl_constellation *points, const bl_matrix *matrix, size_t labels,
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
    double *i, *q;
    BL_NEW(i, points->size, arena, error);
    BL_NEW(q, points->size, arena, error);
    for (size_t k = 0; k < points->size; k++) {
        i[k] = component(points, matrix, k, 0);
        q[k] = component(points, matrix, k, 1);
    }
    return bl_constellation_create(i, q, points->size, arena, out, error);
}

/* False unless the points are evenly spaced square QAM, to the precision of a table. */
static bool find_lattice(const bl_constellation *points, bl_rotation *rotation)
{
    if (!is_square(points))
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

static bl_status choose_demapper(const bl_constellation *points, bool takes_priors,
                                 bl_rotation *rotation, bl_error *error)
{
    const size_t symbols = rotation->dimensions / 2, bits = symbols * points->bits;
    const bool is_lattice = find_lattice(points, rotation),
               can_enumerate = bits <= BL_MAX_ENUMERATED_BITS;
    if (rotation->demapper == BL_DEMAPPER_AUTO) {
        const bool is_cheap = can_enumerate && (size_t)1 << bits <= AFFORDABLE_POINTS * symbols;
        rotation->demapper = is_cheap || !is_lattice || (takes_priors && can_enumerate)
                                 ? BL_DEMAPPER_EXACT
                                 : BL_DEMAPPER_REDUCED;
    }
    if (rotation->demapper != BL_DEMAPPER_REDUCED && !can_enumerate)
        return BL_REFUSE(error,
                         "%s: %zu points in %zu dimensions make 2^%zu vectors, and at most 2^%zu "
                         "can be enumerated; %s",
                         is_lattice ? "demapper" : "rotation", points->size, rotation->dimensions,
                         bits, BL_MAX_ENUMERATED_BITS,
                         is_lattice ? "choose reduced"
                                    : "only evenly spaced square QAM has a reduced search");
    if (rotation->demapper == BL_DEMAPPER_REDUCED && !is_lattice)
        return BL_REFUSE(error, "demapper: reduced is for evenly spaced square QAM");
    if (rotation->demapper == BL_DEMAPPER_REDUCED && takes_priors)
        return BL_REFUSE(error,
                         "demapper_rounds: the reduced search takes no priors from the decoder");
    return BL_OK;
}

bl_status bl_rotation_create(const bl_constellation *points, const bl_matrix *matrix,
                             bl_demapper_kind demapper, bool takes_priors, bl_arena *arena,
                             const bl_rotation **out, bl_error *error)
{
    const size_t dimensions = matrix->dimensions;
    bl_rotation *rotation;
    BL_NEW(rotation, 1, arena, error);
    *rotation = (bl_rotation){dimensions, points->bits, .demapper = demapper};
    for (size_t r = 0; r < dimensions; r++)
        for (size_t c = 0; c < dimensions; c++)
            rotation->matrix[r][c] = (float)matrix->at[r][c];
    BL_TRY(choose_demapper(points, takes_priors, rotation, error));
    *out = rotation;
    if (rotation->demapper == BL_DEMAPPER_REDUCED)
        return BL_OK;
    const size_t count = (size_t)1 << bl_rotation_scratch_bits(rotation);
    BL_NEW(rotation->vectors, count * dimensions, arena, error);
    for (size_t labels = 0; labels < count; labels++)
        for (size_t r = 0; r < dimensions; r++)
            rotation->vectors[labels * dimensions + r] =
                (float)component(points, matrix, labels, r);
    return BL_OK;
}

size_t bl_rotation_scratch_bits(const bl_rotation *rotation)
{
    return rotation->symbol_bits *
           (rotation->demapper == BL_DEMAPPER_REDUCED ? 1 : rotation->dimensions) / 2;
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
