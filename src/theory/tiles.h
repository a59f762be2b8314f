/* The grid of rates.c, as its kernels see it.
 *
 * Node n of an axis lies at (n + 1/2) steps, and a step is sigma / 2. The grid is cut into tiles of
 * 8 x 8 nodes, and a band is one row of tiles. Only tiles that some point reaches are visited. */
#ifndef BL_THEORY_TILES_H
#define BL_THEORY_TILES_H

#include "core/simd.h"
#include "points/constellation.h"

#include <stdint.h>

#define BL_TILE 8
#define BL_TILE_REACH 13.0 /* steps, which is 6.5 sigma */
#define BL_TILE_SPAN 5     /* the most tiles that a point reaches along an axis */

/* A point's Gaussian along one axis, e^(-z^2 / 2) with z in sigmas, over the tiles that it reaches.
 */
typedef struct {
    double density[BL_TILE_SPAN][BL_TILE];
    double position;     /* in steps */
    int64_t first, last; /* tiles; none if last < first */
    double mass, energy; /* the sums of the density, and of the density times z^2 / 2 */
} bl_profile;

typedef struct {
    bl_profile i, q;
} bl_footprint;

/* Fills a profile from its position, first and last. */
typedef void bl_fill_profile_fn(bl_profile *profile);
BL_DECLARE_KERNEL(bl_fill_profile_fn, bl_fill_profile);

/* A point that reaches a band. */
typedef struct {
    size_t label;
    double slope_i, slope_q; /* the band's part of the gradient, per step */
} bl_member;

typedef struct {
    int64_t row;
    bl_member *members; /* from left to right */
    size_t count;
    /* Sums over the band's nodes, with p the density of all points and p_b that of the points with
     * one value of bit b: p_b ln(p_b / p) for both values, and p ln p. */
    double bit[BL_MAX_LABEL_BITS], all;
} bl_band;

typedef struct {
    const bl_footprint *footprints; /* by label */
    size_t bits;
    bool wants_bits, wants_all;
    bool wants_slopes; /* of the sum over the bits if they are wanted, else of -p ln p */
} bl_band_task;

typedef void bl_sum_band_fn(const bl_band_task *task, bl_band *band);
BL_DECLARE_KERNEL(bl_sum_band_fn, bl_sum_band);

#endif
