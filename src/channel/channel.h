/* Channels. A new one is a file that defines its functions, and a row in channel.c. */
#ifndef BL_CHANNEL_CHANNEL_H
#define BL_CHANNEL_CHANNEL_H

#include "core/cells.h"
#include "core/random.h"

typedef struct {
    unsigned model; /* its place in bl_channel_names */
} bl_channel_options;

typedef struct {
    const char *name;
    const char *summary;
    /* Turns sent cells into received ones, at the noise level cells->n0. */
    void (*apply)(const bl_random *random, bl_simd tier, bl_cells *cells);
} bl_channel_model;

bl_names bl_channel_names(void);
const bl_channel_model *bl_channel_model_of(const bl_channel_options *options);

void bl_awgn_apply(const bl_random *random, bl_simd tier, bl_cells *cells);

#endif
