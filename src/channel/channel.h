/* Channels. A new one is a file that defines its functions, and a row in channel.c. */
#ifndef BL_CHANNEL_CHANNEL_H
#define BL_CHANNEL_CHANNEL_H

#include "channel/fading_law.h"
#include "channel/waveform.h"
#include "core/random.h"

typedef struct {
    unsigned model; /* its place in bl_channel_names */
    double k_factor_db;
    double rolloff, ibo_db; /* the back-off is NAN if it is to be optimised */
    uint64_t oversampling;
    bl_amplifier_options amplifier;
} bl_channel_options;

typedef struct bl_channel_model bl_channel_model;

/* Immutable, and shared by threads. */
typedef struct {
    const bl_channel_model *model;
    bl_channel_options options;
    const bl_waveform *waveform; /* with an amplifier */
} bl_channel;

/* One frame's passage through a channel. */
typedef struct {
    const bl_channel *channel;
    const bl_random *random;
    bl_simd tier;
    float *scratch;
    double drive;         /* see bl_waveform_pass */
    double *output_power; /* likewise */
} bl_channel_pass;

struct bl_channel_model {
    const char *name;
    const char *summary;
    /* Turns sent cells into received ones, at the noise level cells->n0. */
    void (*apply)(const bl_channel_pass *pass, bl_cells *cells);
    /* One of these is NULL: a channel is linear, or it has an amplifier. */
    bl_fading_law (*law)(const bl_channel_options *options, bl_law_detail detail);
    bl_amplifier_fn *amplifier;
    bool fades, has_k_factor;
};

bl_names bl_channel_names(void);
const bl_channel_model *bl_channel_model_of(const bl_channel_options *options);

/* A measured amplifier's table must be loaded. */
bl_status bl_channel_create(const bl_channel_options *options, bl_arena *arena, bl_channel *channel,
                            bl_error *error);

/* The floats of scratch that a pass needs. */
size_t bl_channel_scratch(const bl_channel *channel, const bl_cells *cells);

/* awgn.c */
void bl_awgn_apply(const bl_channel_pass *pass, bl_cells *cells);
bl_fading_law bl_awgn_law(const bl_channel_options *options, bl_law_detail detail);

/* fading.c */
void bl_fading_apply(const bl_channel_pass *pass, bl_cells *cells);
bl_fading_law bl_rice_law(const bl_channel_options *options, bl_law_detail detail);

/* satellite.c */
void bl_satellite_apply(const bl_channel_pass *pass, bl_cells *cells);

#endif
