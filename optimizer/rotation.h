/* The rotation with which a constellation carries the most, when each component meets its own gain.
 */
#ifndef BL_OPTIMIZER_ROTATION_H
#define BL_OPTIMIZER_ROTATION_H

#include "optimizer/search.h"
#include "setup/setup.h"

typedef struct {
    bl_link_inputs
        link; /* uncoded, with its points, its channel loaded, and the rotation's dimensions */
    bl_measure measure;
    double esn0_db;           /* NAN if there is a rate */
    double rate;              /* in bit per symbol */
    bl_search_options search; /* at effort 0, only the angle of bl_matrix_of_angle is free */
} bl_rotation_request;

typedef struct {
    bl_matrix matrix;
    double *history; /* the rate after each step that raised it */
    size_t steps;
} bl_best_rotation;

/* In two dimensions the rate is computed. In more it is measured, on symbols that no result uses.
 */
bl_status bl_optimize_rotation(const bl_rotation_request *request, bl_arena *arena,
                               bl_best_rotation *out, bl_error *error);

#endif
