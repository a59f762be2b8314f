#include "standards/rotations.h"

#include "text/file.h"
#include "text/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

bool bl_rotation_is_on(const bl_rotation_options *options)
{
    return strcmp(options->name, "off") != 0;
}

bool bl_rotation_is_named(const char *name)
{
    double degrees;
    return bl_is_among(name, "off standard uniform") || bl_parse_real(name, &degrees);
}

/* With m bits an axis, a turn by atan(2^-m) makes each axis alone a uniform PAM that carries all
 * the bits. */
static double uniform_degrees(size_t axis_bits)
{
    return atan(ldexp(1, -(int)axis_bits)) * 180 / M_PI;
}

/* In two dimensions, DVB-T2's (EN 302 755, clause 6.3). In more, the best angles for code rate 4/5
 * on Rayleigh fading with 15% of the cells erased, rounded: configs/rotation-angles.yaml. */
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
        if (!bl_constellation_is_square(points))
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

bl_status bl_rotation_load(const bl_rotation_options *options, const bl_constellation *points,
                           bl_arena *arena, const bl_matrix **out, bl_error *error)
{
    *out = NULL;
    if (options->dimensions & (options->dimensions - 1))
        return BL_REFUSE(error, "dimensions: must be 2, 4 or 8");
    if (!bl_rotation_is_on(options))
        return BL_OK;
    bl_matrix *matrix;
    BL_NEW(matrix, 1, arena, error);
    BL_TRY_AT(find_matrix(options, points, arena, matrix, error), error, "rotation");
    if (options->dimensions && options->dimensions != matrix->dimensions)
        return BL_REFUSE(error, "dimensions: the matrix in %s has %zu", options->name,
                         matrix->dimensions);
    *out = matrix;
    return BL_OK;
}
