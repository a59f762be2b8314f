/* Channels. A new one is a file that defines its functions, and a row in channel.c. */
#ifndef BL_CHANNEL_CHANNEL_H
#define BL_CHANNEL_CHANNEL_H

#include "channel/fading_law.h"
#include "core/cells.h"
#include "core/random.h"

typedef struct {
    unsigned model; /* its place in bl_channel_names */
    double k_factor_db;
} bl_channel_options;

/* One frame's passage through a channel. */
typedef struct {
    const bl_channel_options *options;
    const bl_random *random;
    bl_simd tier;
    float *gains; /* room for two arrays of cells->stride, if the model fades */
} bl_channel_pass;

typedef struct {
    const char *name;
    const char *summary;
    /* Turns sent cells into received ones, at the noise level cells->n0. */
    void (*apply)(const bl_channel_pass *pass, bl_cells *cells);
    bl_fading_law (*law)(const bl_channel_options *options, bl_law_detail detail);
    bool fades, has_k_factor;
} bl_channel_model;

bl_names bl_channel_names(void);
const bl_channel_model *bl_channel_model_of(const bl_channel_options *options);

/* awgn.c */
void bl_awgn_apply(const bl_channel_pass *pass, bl_cells *cells);
bl_fading_law bl_awgn_law(const bl_channel_options *options, bl_law_detail detail);

/* fading.c */
void bl_fading_apply(const bl_channel_pass *pass, bl_cells *cells);
bl_fading_law bl_rice_law(const bl_channel_options *options, bl_law_detail detail);

#endif
