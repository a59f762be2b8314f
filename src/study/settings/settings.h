/* The one table of settings. It drives YAML keys, flags, help, validation, the columns of results
 * and docs/settings.md. A new setting is a field here and a row in settings.c. */
#ifndef BL_STUDY_SETTINGS_SETTINGS_H
#define BL_STUDY_SETTINGS_SETTINGS_H

#include "io/table.h"
#include "optimizer/objective.h"
#include "setup/setup.h"
#include "sim/counts.h"
#include "theory/snr.h"

#define BL_MAX_SETTINGS 192

/* Nearer to 1, a rate hardly depends on the SNR any more. */
#define BL_HIGHEST_RATE 0.9999

/* The jobs come first. */
typedef enum {
    BL_SIMULATE,
    BL_THRESHOLD,
    BL_CAPACITY,
    BL_OPTIMIZE,
    BL_JITTER,
    BL_SPACING,
    BL_BOUND,
    BL_EVOLUTION,
    BL_JOB_COUNT,
    BL_TRANSMIT = BL_JOB_COUNT,
    BL_CONSTELLATION,
    BL_LIST,
    BL_SHOW,
    BL_PLOT,
    BL_MERGE,
    BL_REPLAY,
    BL_COMMAND_COUNT
} bl_command;

extern const bl_names bl_command_names;

typedef enum { BL_OBJECTIVE_BICM, BL_OBJECTIVE_CM, BL_OBJECTIVE_THRESHOLD } bl_objective_kind;

typedef enum { BL_METHOD_COUNT, BL_METHOD_RARE } bl_method;

typedef enum { BL_END_AT_CHANNEL, BL_END_AT_MAPPER } bl_transmit_end;

/* One value of every setting. One that is not set is NULL, NAN or 0. */
typedef struct {
    bl_command command;
    bl_link_request link;
    bl_snr snr;
    double rate, efficiency;
    bl_stop_rule stop;
    double stop_below;
    bl_method method;
    bool floors;
    double fer_precision;
    uint64_t max_trials;
    double fer, per, precision, reference;
    unsigned family; /* its place in bl_family_names */
    uint64_t size, symbols;
    const char *rings, *ratios;
    const char *protograph, *label_bits;
    bool phases, unlimited;
    bl_objective_kind objective;
    bl_power_limit power;
    double effort, reference_bicm;
    uint64_t seed, threads, row, loop_symbols;
    double distance;
    const char *simd, *label, *title;
    const char *out, *save, *plots, *payload, *shard;
    bl_transmit_end stage;
    unsigned figure, plot_format;
    bl_format format;
    bl_use mpi;
    bool resume, overwrite, quiet, dry_run;
    double checkpoint, frame;
} bl_settings;

bool bl_has_amplifier(const bl_settings *settings);

/* Fills in the defaults that depend on other settings alone. */
void bl_settings_resolve(bl_settings *settings);

typedef enum {
    BL_SETTING_REAL,   /* double; or, with an `snr_axis`, bl_snr */
    BL_SETTING_COUNT,  /* uint64_t */
    BL_SETTING_CHOICE, /* an enum: a place in `choices` */
    BL_SETTING_SWITCH, /* bool */
    BL_SETTING_NAME,   /* text, in which commas make a list */
    BL_SETTING_TEXT,
    BL_SETTING_PATH,         /* in a study, relative to the study */
    BL_SETTING_NAME_OR_PATH, /* the same, unless it is a name */
} bl_setting_type;

typedef enum {
    BL_ROLE_MEANING, /* says what is computed */
    BL_ROLE_AXIS,    /* the same, and runs along a curve; a point has at most one */
    BL_ROLE_STOP,    /* says how long to go on */
    BL_ROLE_NOTE,    /* is recorded, but changes no count */
    BL_ROLE_STUDY    /* has one value for the whole study, and is not recorded */
} bl_setting_role;

typedef struct {
    const char *key;
    const char
        *column; /* its name in results, where a job has a column named as the key; or NULL */
    bl_setting_type type;
    size_t offset; /* in bl_settings */
    bl_setting_role role;
    unsigned commands;    /* bit c: command c takes it */
    const char *fallback; /* the default, or NULL */
    const char *help;
    double least, most;
    const char *unit;
    const bl_names *choices;
    bl_snr_axis snr_axis;
    bool (*applies)(const bl_settings *settings); /* NULL if it always does */
    const char *applies_to;                       /* that condition in words */
    bool is_of_channel_kinds;    /* in place of those two: it applies to the kinds that list it */
    bool is_self_explanatory;    /* a legend needs no key before its value */
    bool is_after_first_release; /* it was added since version 0.1.0: see shard.c */
    bool is_subject;             /* names a curve when nothing is swept */
} bl_setting;

extern const bl_setting bl_setting_table[];
extern const size_t bl_setting_count;

/* A replay takes what says which frames a simulation sends. */
static inline bool bl_setting_is_for(const bl_setting *setting, bl_command command)
{
    return setting->commands >>
               (command == BL_REPLAY && setting->role <= BL_ROLE_AXIS ? BL_SIMULATE : command) &
           1;
}

#endif
