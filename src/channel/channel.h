/* Channels. A new one is a file that defines its functions, and a row in channel.c. */
#ifndef BL_CHANNEL_CHANNEL_H
#define BL_CHANNEL_CHANNEL_H

#include "channel/fading_law.h"
#include "channel/flat/doppler.h"
#include "channel/ofdm/ofdm.h"
#include "channel/satellite/waveform.h"

/* A field that does not apply to the model is ignored. Messages about one begin with its setting's
 * name. */
typedef struct {
    unsigned model; /* its place in bl_channel_names */
    double k_factor_db;
    uint64_t fading_block; /* cells */
    double doppler;        /* cycles per cell; NAN for none */
    double erasure;
    uint64_t erasure_burst; /* cells */
    double rolloff, ibo_db; /* the back-off is NAN if it is to be optimised */
    uint64_t oversampling;
    bl_amplifier_options amplifier;
    bl_ofdm_options ofdm;
    bl_path_options profile;
    const bl_paths *paths; /* that profile, once it is loaded */
} bl_channel_options;

/* How a FEC block's cells arrive. */
typedef struct {
    size_t reach;        /* their times lie within this many cells */
    size_t carrier_sets; /* see bl_carriers_create */
} bl_channel_use;

typedef struct bl_channel_model bl_channel_model;

/* Immutable, and shared by threads. */
typedef struct {
    const bl_channel_model *model;
    bl_channel_options options;  /* with those that do not apply switched off */
    const bl_waveform *waveform; /* with an amplifier */
    const bl_doppler *doppler;
    bl_carriers carriers; /* with paths */
    const bl_ofdm *ofdm;  /* if its waveform is simulated */
} bl_channel;

/* One FEC block's passage through a channel. Each block meets a realisation of its own, so blocks
 * are independent trials however far they are interleaved. */
typedef struct {
    const bl_channel *channel;
    const bl_random *random;
    bl_simd tier;
    const uint32_t *times; /* of each cell, if the channel has memory */
    uint32_t *indices;     /* scratch, one for each cell */
    float *scratch;        /* it begins with the cells' gains, if they have any */
    double drive;          /* see bl_waveform_pass */
    double *output_power;  /* likewise */
} bl_channel_pass;

struct bl_channel_model {
    const char *name;
    const char *summary;
    void (*apply)(const bl_channel_pass *pass, bl_cells *cells);
    /* One of these is NULL: a channel is linear, or it has an amplifier. */
    bl_fading_law (*law)(const bl_channel_options *options, bl_law_detail detail);
    bl_amplifier_fn *amplifier;
    bl_paths_fn *paths; /* if it can carry OFDM */
    bool fades, has_k_factor;
};

bl_names bl_channel_names(void);
const bl_channel_model *bl_channel_model_of(const bl_channel_options *options);

bool bl_channel_has_carriers(const bl_channel_options *options);

/* Reads the files and tables that the model needs, unless that is done. */
bl_status bl_channel_load(bl_channel_options *options, bl_arena *arena, bl_error *error);

/* Of a linear channel that is loaded, erasures included. */
bl_fading_law bl_channel_law(const bl_channel_options *options, bl_law_detail detail);

/* The same gains and erasures, but as far as possible independent from cell to cell. */
bl_channel_options bl_channel_without_memory(bl_channel_options options);

bl_status bl_channel_create(const bl_channel_options *options, bl_channel_use use, bl_arena *arena,
                            bl_channel *channel, bl_error *error);

/* Does it matter when a cell is sent? */
bool bl_channel_has_memory(const bl_channel *channel);

/* The floats of scratch that a pass needs. */
size_t bl_channel_scratch(const bl_channel *channel, const bl_cells *cells);

/* Turns sent cells into received ones, at the noise level cells->n0. It may raise that to what the
 * receiver should assume. */
void bl_channel_apply(const bl_channel_pass *pass, bl_cells *cells);

/* awgn.c. bl_apply_gains first multiplies by the gains in the scratch. */
void bl_awgn_apply(const bl_channel_pass *pass, bl_cells *cells);
void bl_apply_gains(const bl_channel_pass *pass, bl_cells *cells);
bl_fading_law bl_awgn_law(const bl_channel_options *options, bl_law_detail detail);

/* fading.c */
void bl_fading_apply(const bl_channel_pass *pass, bl_cells *cells);
bl_fading_law bl_rice_law(const bl_channel_options *options, bl_law_detail detail);

/* multipath.c */
void bl_multipath_apply(const bl_channel_pass *pass, bl_cells *cells);
bl_fading_law bl_multipath_law(const bl_channel_options *options, bl_law_detail detail);

/* erasure.c */
void bl_erase(const bl_channel_pass *pass, bl_cells *cells);
bl_fading_law bl_law_with_erasures(bl_fading_law law, double erasure);

/* satellite.c */
void bl_satellite_apply(const bl_channel_pass *pass, bl_cells *cells);

#endif
