/* The constellation of a family that carries the most at an SNR. */
#ifndef BL_OPTIMIZER_OPTIMIZE_H
#define BL_OPTIMIZER_OPTIMIZE_H

#include "core/names.h"
#include "theory/rates.h"

#include <stdint.h>

bl_names bl_family_names(void);

typedef struct {
    unsigned family; /* its place in bl_family_names */
    uint64_t size;
} bl_optimize_options;

typedef struct {
    const bl_constellation *points;
    double bicm, start_bicm;
    const char *parameters; /* the family's own description of the result */
    double *history;        /* the best BICM rate after each evaluation */
    size_t evaluations;
} bl_optimum;

bl_status bl_optimize_check(const bl_optimize_options *options, bl_error *error);

bl_status bl_optimize(const bl_optimize_options *options, double esn0_db, bl_arena *arena,
                      bl_optimum *out, bl_error *error);

#endif
