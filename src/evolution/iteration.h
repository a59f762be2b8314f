/* Sum-product on a protograph, with densities in place of messages. */
#ifndef BL_EVOLUTION_ITERATION_H
#define BL_EVOLUTION_ITERATION_H

#include "evolution/density.h"
#include "evolution/protograph.h"

typedef struct bl_evolver bl_evolver;

/* `graph` and `rules` must last as long as the result. */
bl_status bl_evolver_create(const bl_protograph *graph, const bl_density_rules *rules,
                            bl_arena *arena, bl_evolver **out, bl_error *error);

/* Starts afresh, from the density of each label bit. */
void bl_evolver_start(bl_evolver *evolver, const bl_density *of_label_bits);

/* Means after an iteration, by lane. */
typedef struct {
    double
        error[BL_DENSITY_LANES]; /* over the judged columns; with flooding, before the iteration */
    double doubt_to_checks[BL_DENSITY_LANES], doubt_to_bits[BL_DENSITY_LANES]; /* over the edges */
} bl_progress;

bl_progress bl_evolver_iterate(bl_evolver *evolver, bool is_layered);

#endif
