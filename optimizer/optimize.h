/* The constellation of a family that carries the most at an SNR, or a rate at the lowest SNR. */
#ifndef BL_OPTIMIZER_OPTIMIZE_H
#define BL_OPTIMIZER_OPTIMIZE_H

#include "channel/channel.h"
#include "optimizer/search.h"

typedef struct {
    bl_family_options family;
    const bl_channel *channel;
    bl_measure measure;
    bl_power_limit limit;
    double snr_db; /* of the power that is limited; NAN if there is a rate */
    double rate;   /* in bit per symbol */
    bl_search_options search;
} bl_optimize_request;

typedef struct {
    const bl_constellation *points;
    const bl_constellation *start; /* the user's, or the family's plainest */
    const char *description;
    const double *history;
    size_t steps;
} bl_optimum;

bl_status bl_optimize(const bl_optimize_request *request, bl_arena *arena, bl_optimum *out,
                      bl_error *error);

#endif
