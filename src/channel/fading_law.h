/* The distribution of a channel's power |h|^2, as a quadrature rule: E f(|h|^2) is the sum of
 * weight f(power). The weights sum to 1. The mean power of the cells that are not erased is 1. */
#ifndef BL_CHANNEL_FADING_LAW_H
#define BL_CHANNEL_FADING_LAW_H

#include <stddef.h>

#define BL_MAX_FADING_NODES 96

typedef struct {
    size_t count;
    double power[BL_MAX_FADING_NODES], weight[BL_MAX_FADING_NODES];
} bl_fading_law;

/* A fine rule gives rates to 1e-5 bit. A coarse one has a quarter of the nodes, for searching. */
typedef enum { BL_LAW_FINE, BL_LAW_COARSE } bl_law_detail;

#endif
