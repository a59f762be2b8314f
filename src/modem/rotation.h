/* Rotated constellations. The I and Q of D / 2 neighbouring symbols make a vector, which an
 * orthogonal matrix turns. Each component may then meet its own gain, so a vector is demapped as a
 * whole. */
#ifndef BL_MODEM_ROTATION_H
#define BL_MODEM_ROTATION_H

#include "modem/mapper.h"
#include "points/matrix.h"

/* The most label bits of a vector that can be enumerated. */
#define BL_MAX_ENUMERATED_BITS ((size_t)16)

/* The most levels on an axis, for the reduced search. */
#define BL_MAX_LATTICE_SIDE ((size_t)256)

/* Messages about a field begin with its setting's name. */
typedef struct {
    const char *name;        /* off, standard, uniform, an angle in degrees, or a file */
    uint64_t dimensions;     /* 0 for the file's, or else 2 */
    const bl_matrix *matrix; /* that rotation, if it is already loaded */
} bl_rotation_options;

bool bl_rotation_is_on(const bl_rotation_options *options);

/* Is this one of the words, or an angle, rather than a file? */
bool bl_rotation_is_named(const char *name);

/* Fills in the matrix and the dimensions, if the rotation is on. */
bl_status bl_rotation_load(bl_rotation_options *options, const bl_constellation *points,
                           bl_arena *arena, bl_error *error);

/* The points turned by a matrix of two dimensions. */
bl_status bl_rotated_constellation(const bl_constellation *points, const bl_matrix *matrix,
                                   bl_arena *arena, const bl_constellation **out, bl_error *error);

/* An axis of square QAM: level k, from the lowest, is step (k - (side - 1) / 2) and has the bits
 * label[k]. */
typedef struct {
    bl_point_set bits; /* where those are in a symbol's label */
    uint8_t label[BL_MAX_LATTICE_SIDE];
} bl_lattice_axis;

typedef struct {
    size_t dimensions, symbol_bits;
    float matrix[BL_MAX_DIMENSIONS][BL_MAX_DIMENSIONS];
    bl_demapper_kind demapper; /* not auto */
    float *vectors; /* to enumerate: [the symbols' labels, one after the other][component] */
    size_t side;    /* for the reduced search */
    float step;
    bl_lattice_axis axes[2];
} bl_rotation;

/* Refuses a demapper that cannot be computed. `takes_priors` says that demapping is iterative. */
bl_status bl_rotation_create(const bl_constellation *points, const bl_matrix *matrix,
                             bl_demapper_kind demapper, bool takes_priors, bl_arena *arena,
                             const bl_rotation **out, bl_error *error);

/* The symbols in whole vectors. Those after them are neither rotated nor demapped here. */
static inline size_t bl_rotated_symbols(const bl_rotation *rotation, size_t symbols)
{
    return symbols - symbols % (rotation->dimensions / 2);
}

void bl_rotate(const bl_rotation *rotation, const bl_cells *symbols);

/* As bl_demap, with the scratch of a set of this many bits. */
size_t bl_rotation_scratch_bits(const bl_rotation *rotation);

typedef void bl_demap_rotated_fn(const bl_rotation *rotation, const bl_cells *symbols,
                                 const float *priors, float *scratch, float *planes);
BL_DECLARE_KERNEL(bl_demap_rotated_fn, bl_demap_rotated);

#endif
