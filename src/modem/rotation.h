/* Rotated constellations. The I and Q of D / 2 neighbouring symbols make a vector, which an
 * orthogonal matrix turns. Each component may then meet its own gain, so a vector is demapped as a
 * whole. */
#ifndef BL_MODEM_ROTATION_H
#define BL_MODEM_ROTATION_H

#include "modem/mapper.h"
#include "points/matrix.h"

#define BL_MAX_LATTICE_SIDE ((size_t)256)

/* An axis of square QAM: level k, from the lowest, is step (k - (side - 1) / 2) and has the bits
 * label[k]. */
typedef struct {
    bl_point_set bits; /* where those are in a symbol's label */
    uint8_t label[BL_MAX_LATTICE_SIDE];
} bl_lattice_axis;

typedef struct {
    size_t dimensions, symbol_bits;
    float matrix[BL_MAX_DIMENSIONS][BL_MAX_DIMENSIONS];
    bool is_lattice; /* the points are evenly spaced square QAM, which the rest describes */
    size_t side;
    float step;
    bl_lattice_axis axes[2];
} bl_rotation;

bl_status bl_rotation_create(const bl_constellation *points, const bl_matrix *matrix,
                             bl_arena *arena, const bl_rotation **out, bl_error *error);

/* The label bits of one vector. */
static inline size_t bl_vector_bits(const bl_rotation *rotation)
{
    return rotation->symbol_bits * rotation->dimensions / 2;
}

/* The symbols in whole vectors. Those after them are not rotated. */
static inline size_t bl_rotated_symbols(const bl_rotation *rotation, size_t symbols)
{
    return symbols - symbols % (rotation->dimensions / 2);
}

void bl_rotate(const bl_rotation *rotation, const bl_cells *symbols);

/* Component r of the turned vector whose symbols have these labels, one after the other. */
double bl_rotated_component(const bl_constellation *points, const bl_matrix *matrix, size_t labels,
                            size_t r);

/* Turns the points by a matrix of two dimensions. */
bl_status bl_rotated_constellation(const bl_constellation *points, const bl_matrix *matrix,
                                   bl_arena *arena, const bl_constellation **out, bl_error *error);

#endif
