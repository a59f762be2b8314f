/* A point is its settings, not its place in a sweep. This finds rows by their settings. */
#ifndef BL_STUDY_STORE_IDENTITY_H
#define BL_STUDY_STORE_IDENTITY_H

#include "study/settings/values.h"

/* Sets of roles. */
#define BL_ROLES(role) (1U << BL_ROLE_##role)
#define BL_ROLES_ALL (~0U)

/* NULL for a checksum, or for a setting that this version does not know. */
const bl_setting *bl_setting_of_column(const bl_column *column);

/* The checksum of a file, or of any other content, that this setting of the row names; or "". */
const char *bl_checksum_of(const bl_results *results, const char *key, size_t row);

/* Is the value missing, or the setting's default? */
bool bl_value_is_default(const bl_setting *setting, bl_value value);

typedef struct {
    const bl_results *results;
    const bl_column *columns[BL_MAX_COLUMNS]; /* the settings that are compared */
    bool may_be_file[BL_MAX_COLUMNS];  /* a file is its checksum, whatever path leads to it */
    bl_value defaults[BL_MAX_COLUMNS]; /* what stands for a missing value */
    bl_value *values;                  /* [row][column] */
    size_t column_count;
    size_t *rows; /* sorted by those settings, then by row */
    size_t count;
} bl_row_index;

/* Indexes the first `rows` rows by their settings that have one of `roles`. */
bl_status bl_row_index_create(const bl_results *results, size_t rows, unsigned roles,
                              bl_arena *arena, bl_row_index *index, bl_error *error);

typedef struct {
    const size_t *rows; /* in order */
    size_t count;
} bl_row_match;

/* The indexed rows that have the same settings as a row of `other`. */
bl_row_match bl_row_index_find(const bl_row_index *index, const bl_results *other, size_t row);

/* Refuses a row that matches none, with how it differs from the indexed row most like it. */
bl_status bl_row_index_refuse(const bl_row_index *index, const bl_results *other, size_t row,
                              bl_error *error);

#endif
