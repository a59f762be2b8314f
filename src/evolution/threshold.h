/* The least SNR at which sum-product decodes the endless codes of an ensemble. */
#ifndef BL_EVOLUTION_THRESHOLD_H
#define BL_EVOLUTION_THRESHOLD_H

#include "evolution/label_bits.h"
#include "evolution/protograph.h"

#define BL_MAX_CHART_ITERATIONS ((size_t)500)

typedef struct {
    const bl_protograph *graph;
    const bl_link *link; /* for its points, demapper and channel */
    bool is_measured;    /* its LLRs, rather than computed */
    bool is_layered;
    size_t iterations; /* 0 for no limit */
    double lowest_db;  /* the threshold is known to lie above this */
    bl_machine machine;
    const bl_monitor *monitor;
} bl_evolution_request;

typedef struct {
    double threshold_db; /* within 0.002 dB; NAN if no SNR is enough */
    /* With flooding just above the threshold, for each iteration: the mean information of the
     * messages to the checks, and then of their replies. */
    double chart[2 * BL_MAX_CHART_ITERATIONS];
    size_t chart_count;
} bl_evolution;

bl_status bl_evolve(const bl_evolution_request *request, bl_evolution *out, bl_error *error);

#endif
