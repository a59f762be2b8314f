/* The channel stage: from sent cells to received cells.
 *
 * A new kind is a file that defines a bl_channel_kind, and a row in kinds.c. flat/fading.c is the
 * pattern. Kinds that are built alike share their steps, and what applies to all of them goes
 * there:
 *
 *     ofdm/multipath.c         fixed paths, carrier by carrier or as a waveform
 *     satellite/transponder.c  pulses, an amplifier and the matched filter. Only waveform.c there
 *                              works between the symbols, so a filter belongs in it
 *
 * Erasures are added in channel.c, after any kind. */
#ifndef BL_CHANNEL_CHANNEL_H
#define BL_CHANNEL_CHANNEL_H

#include "channel/fading_law.h"
#include "channel/options.h"
#include "core/cells.h"
#include "core/moves.h"

/* All that the rest of the program knows of a channel. Plain noise has none of these. */
typedef struct {
    bool has_gains;         /* cells arrive with gains that the receiver knows */
    bool has_memory;        /* it matters when a cell is sent, so a passage has `times` */
    bool has_carriers;      /* cells ride on the carriers of OFDM */
    bool has_ofdm_waveform; /* and its samples are simulated, so no formula gives its rate */
    bool has_amplifier;  /* the SNR is Csat/N, and the link is tuned by measurement: see tuning/ */
    bool has_long_fades; /* gains last so long that a frame does not meet their whole law */
    /* Unless 0, time is cut into blocks of so many cells, and each has one gain from a Rice law. */
    uint64_t steady_cells;
    double k_factor; /* of that law, as a ratio */
} bl_channel_properties;

/* What was read from a user's file. Results record its checksum, and show its warning. */
typedef struct {
    const double *columns[3];
    size_t rows;
    const char *warning; /* or NULL */
} bl_channel_file;

/* How a link sends the cells of a frame. */
typedef struct {
    size_t cells;
    size_t reach;        /* their times lie within this many cells */
    size_t carrier_sets; /* parts of the OFDM band, which the cells take in turn */
} bl_channel_use;

typedef struct bl_channel_kind bl_channel_kind;
typedef struct bl_channel_steps bl_channel_steps;

/* A channel's description. It is immutable, and threads share it. */
typedef struct {
    const bl_channel_kind *kind;
    const bl_channel_steps *steps;
    bl_channel_options options;
    bl_channel_properties properties;
    bl_channel_file file;
    bl_channel_use use;
    const void *loaded, *fitted; /* the kind's own, from `load` and `fit` */
} bl_channel;

/* One frame's passage through a channel. Its randomness must come from `random` alone, best through
 * core/moves.h, and no state may last into the next frame: frames are independent trials that any
 * thread runs in any order. */
typedef struct {
    const bl_random *random;
    bl_simd tier;
    const uint32_t *times; /* of each cell, if the channel has memory */
    double drive;          /* the amplitude into an amplifier, for cells of unit power */
    double *output_power;  /* unless NULL, gets the mean power that meets the noise, for Es/N0 */
    float *spare;          /* room for the cells' two axes, for a frame that has moves */
} bl_passage;

/* Any step but `apply` may be NULL. A message begins with the setting at fault. */
struct bl_channel_steps {
    bl_channel_properties (*properties)(const bl_channel_options *options);
    /* Sets `fitted`: the tables that only sending frames needs, which may depend on `use`. */
    bl_status (*fit)(bl_channel *channel, bl_arena *arena, bl_error *error);
    /* Makes one thread's state and scratch. */
    bl_status (*create_workspace)(const bl_channel *channel, bl_arena *arena, void **workspace,
                                  bl_error *error);
    /* Turns sent cells into received ones, in place, with noise of the level cells->n0. It may give
     * them gains, and raise n0 to what the receiver should assume. */
    void (*apply)(const bl_channel *channel, void *workspace, const bl_passage *passage,
                  bl_cells *cells);
    /* The law of the gains, from which capacities follow. Without one, the gain is 1. */
    bl_fading_law (*law)(const bl_channel *channel, bl_law_detail detail);
    /* Switches off the options that tie one cell's gain to the next, for measuring a rate. */
    void (*drop_memory)(bl_channel_options *options);
};

/* Any field but `summary` and `steps` may be NULL. */
struct bl_channel_kind {
    const char *summary;
    /* The keys that apply to it and not to every kind, apart by blanks. A key for all kinds with
     * some property has a condition in study/settings/ instead. */
    const char *settings;
    const char *file_setting; /* the key that names its file; it can have one */
    /* Sets `loaded` and `file`: all that `law` needs. */
    bl_status (*load)(bl_channel *channel, bl_arena *arena, bl_error *error);
    const bl_channel_steps *steps;
    const bl_channel_steps *steps_under_ofdm; /* in their place, with the setting `ofdm` */
    const struct bl_amplifier *amplifier;     /* see satellite/transponder.h */
};

/* The kinds that have a name, from kinds.c. */
extern const bl_names bl_channel_names;

/* The place of the kind that adds noise and no more. */
#define BL_PLAIN_NOISE 0U

const bl_channel_kind *bl_channel_kind_at(size_t index);

/* Is `key` among the kind's own settings? */
bool bl_channel_takes(const bl_channel_kind *kind, const char *key);

/* Describes a channel that is not yet loaded, which is enough to know its properties. */
bl_channel bl_channel_describe(const bl_channel_kind *kind, const bl_channel_options *options);

/* Describes a channel, and reads any file that it names. */
bl_status bl_channel_create(const bl_channel_kind *kind, const bl_channel_options *options,
                            bl_arena *arena, const bl_channel **out, bl_error *error);

/* The law of a channel without an amplifier, erasures included. */
bl_fading_law bl_channel_law(const bl_channel *channel, bl_law_detail detail);

/* The same gains and erasures, but as far as possible independent from cell to cell. */
bl_channel bl_channel_without_memory(const bl_channel *channel);

/* Makes a copy that is ready for a link's frames. */
bl_status bl_channel_fit(const bl_channel *channel, bl_channel_use use, bl_arena *arena,
                         const bl_channel **out, bl_error *error);

typedef struct bl_channel_workspace bl_channel_workspace;

/* The channel must be fitted. */
bl_status bl_channel_workspace_create(const bl_channel *channel, bl_arena *arena,
                                      bl_channel_workspace **out, bl_error *error);

void bl_channel_apply(bl_channel_workspace *workspace, const bl_passage *passage, bl_cells *cells);

#endif
