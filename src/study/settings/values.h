/* The values of settings: from text, into and out of bl_settings, and as columns of results. */
#ifndef BL_STUDY_SETTINGS_VALUES_H
#define BL_STUDY_SETTINGS_VALUES_H

#include "study/settings/settings.h"

#define BL_MAX_VALUE_LENGTH ((size_t)4000) /* a results file holds texts of 4096 bytes */

/* A choice is held as its name and a switch as a number, as in a column. */
typedef struct {
    bl_value *items;
    size_t count;
} bl_values;

/* Appends one value, or for a number all those of a range start:step:stop. Text is not copied. */
bl_status bl_values_append(const bl_setting *setting, const char *text, bl_arena *arena,
                           bl_values *values, bl_error *error);

/* Are these `length` characters true, yes or on, or else false, no or off, in either case? */
bool bl_parse_switch(const char *text, size_t length, bool *is_on);

bl_column_spec bl_setting_column(const bl_setting *setting);

void bl_setting_put(const bl_setting *setting, bl_value value, bl_settings *settings);

bool bl_setting_applies(const bl_setting *setting, const bl_settings *settings);

/* What it applies to, in words; "" if it always does. */
typedef struct {
    char text[200];
} bl_setting_scope;

bl_setting_scope bl_scope_of(const bl_setting *setting);

/* Missing if it is not set, or does not apply to these settings. */
bl_value bl_setting_get(const bl_setting *setting, const bl_settings *settings);

/* What the table gives a setting that nobody sets: missing, if it has no default. */
bl_value bl_setting_default(const bl_setting *setting);

bl_settings bl_settings_defaults(bl_command command);

/* The value as text: `buffer`, or the text itself. Empty if it is missing. */
#define BL_VALUE_TEXT_SIZE 32
const char *bl_value_text(bl_column_type type, bl_value value, char buffer[BL_VALUE_TEXT_SIZE]);

#endif
