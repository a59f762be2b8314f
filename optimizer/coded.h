/* The ring ratios, back-off and column order with which a real code works at the lowest SNR. */
#ifndef BL_OPTIMIZER_CODED_H
#define BL_OPTIMIZER_CODED_H

#include "optimizer/search.h"
#include "setup/setup.h"

typedef struct {
    bl_link_inputs link;      /* resolved, with its points */
    bl_family_options family; /* apsk, starting from those points */
    bool chooses_columns;
    bl_search_options search; /* at effort 0 the ratios stay */
} bl_coded_request;

typedef struct {
    bl_link_inputs
        link; /* the request's, with the points, the back-off and the columns that were found */
    const char *description;
    const double *history; /* the mean SNR, in dB, at which a frame starts to decode */
    size_t steps;
} bl_coded_optimum;

/* Its frames have keys of their own, so a threshold search on the result meets none of them. */
bl_status bl_optimize_coded(const bl_coded_request *request, bl_arena *arena, bl_coded_optimum *out,
                            bl_error *error);

#endif
