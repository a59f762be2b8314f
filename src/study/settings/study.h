/* A study: a command, and what the user has said about its settings. */
#ifndef BL_STUDY_SETTINGS_STUDY_H
#define BL_STUDY_SETTINGS_STUDY_H

#include "study/settings/values.h"

#include <bicmlab/bicmlab.h>

#define BL_MAX_CASES ((size_t)10000)
#define BL_MAX_STUDY_VALUES ((size_t)1000000)

/* Where a setting was given: a line of the study file, a flag, or else a call of bl_study_set. */
typedef struct {
    size_t line;
    bool is_flag;
} bl_origin;

typedef struct {
    const bl_setting *setting;
    bl_values values;
    bl_origin origin;
    size_t *lines;   /* of each value of a YAML list, or NULL */
    bool is_of_case; /* not of the whole study */
} bl_entry;

typedef struct {
    bl_entry *entries; /* in the order given */
    size_t count;
} bl_layer;

/* A case's entries replace the common ones, and the overrides replace both. */
struct bl_study {
    bl_arena arena;
    bl_command command;
    const char *path; /* of the study file, or NULL */
    const char *name;
    bl_catalogue catalogue;
    bl_layer common, *cases, overrides;
    size_t case_count, value_count;
    bool is_from_results; /* its common entries are, and a flag may leave some without effect */
};

/* *out is the caller's to destroy, even after a failure. */
bl_status bl_study_new(bl_command command, bl_study **out, bl_error *error);

/* The setting of the study's command that has this key, with - or _ between its words. */
bl_status bl_study_find_setting(const bl_study *study, const char *key, bl_origin origin,
                                const bl_setting **out, bl_error *error);

/* Adds the values in `text` to an entry. If `may_split`, commas separate them where that is safe.
 */
bl_status bl_study_read_values(bl_study *study, bl_entry *entry, const char *text, bool may_split,
                               bl_error *error);

/* Adds an entry to a layer. */
bl_status bl_study_add(bl_study *study, bl_layer *layer, bl_entry entry, bl_error *error);

/* bl_study_set, from a given origin. */
bl_status bl_study_override(bl_study *study, const char *key, const char *text, bl_origin origin,
                            bl_error *error);

/* The entries that hold for a case (0 if the study has none), with the SNR axis last. */
size_t bl_study_entries(const bl_study *study, size_t case_index,
                        const bl_entry *entries[BL_MAX_SETTINGS]);

/* That of the first case which has this key; or NULL. */
const bl_entry *bl_study_entry(const bl_study *study, const char *key);

/* The first case, with the first value of each list. */
bl_settings bl_study_first_point(const bl_study *study);

/* Adds to a message where its cause was given. A message about a setting begins with "key: ".
 * `point`, unless NULL, says which value of a list it was. */
void bl_study_locate(const bl_study *study, size_t case_index, const bl_settings *point,
                     bl_error *error);

/* Refuses for a reason that lies in one entry; the message is already set. */
bl_status bl_study_blame(const bl_study *study, const bl_entry *entry, bl_error *error);

/* Refuses an entry whose setting does not apply, and says where it would. */
bl_status bl_study_refuse_no_effect(const bl_study *study, const bl_entry *entry, bl_error *error);

/* "max_frames" as "--max-frames" */
#define BL_FLAG_SIZE 64
const char *bl_flag_name(const char *key, char flag[BL_FLAG_SIZE]);

#endif
