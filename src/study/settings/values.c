#include "study/settings/values.h"

#include "channel/channel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bl_status append(bl_value value, bl_arena *arena, bl_values *values, bl_error *error)
{
    if (values->count == BL_MAX_ROWS)
        return BL_REFUSE(error, "more than %zu values", BL_MAX_ROWS);
    BL_GROW(values->items, values->count, arena, error);
    values->items[values->count++] = value;
    return BL_OK;
}

static bl_status append_number(const bl_setting *setting, double number, bl_arena *arena,
                               bl_values *values, bl_error *error)
{
    if (number < setting->least || number > setting->most)
        return BL_REFUSE(error, "%.15g is outside %g to %g", number, setting->least, setting->most);
    if (setting->type == BL_SETTING_COUNT && number != floor(number))
        return BL_REFUSE(error, "%.15g is not a whole number", number);
    return append((bl_value){number + 0.0}, arena, values, error); /* -0 becomes 0 */
}

/* Each value is rounded to 12 digits, so that it equals the same number typed by hand. */
static bl_status append_range(const bl_setting *setting, const char *text, bl_arena *arena,
                              bl_values *values, bl_error *error)
{
    char parts[3][BL_VALUE_TEXT_SIZE];
    double start, step, stop;
    int end = 0;
    if (sscanf(text, " %31[^: ] : %31[^: ] : %31[^: ] %n", parts[0], parts[1], parts[2], &end) !=
            3 ||
        text[end] != '\0' || !bl_parse_real(parts[0], &start) || !bl_parse_real(parts[1], &step) ||
        !bl_parse_real(parts[2], &stop))
        return BL_REFUSE(error, "'%.60s' is not a range start:step:stop", text);
    const double steps = floor((stop - start) / step + 1e-9);
    if (step == 0 || steps < 0)
        return BL_REFUSE(error, "the range '%s' never reaches its end; write start:step:stop",
                         text);
    if (steps == 0 && start != stop)
        return BL_REFUSE(error, "the step of '%s' is larger than the range; write start:step:stop",
                         text);
    if (steps >= (double)BL_MAX_ROWS)
        return BL_REFUSE(error, "the range '%s' has more than %zu values", text, BL_MAX_ROWS);
    for (size_t k = 0; k <= (size_t)steps; k++) {
        const double exact = start + (double)k * step;
        char digits[BL_VALUE_TEXT_SIZE];
        snprintf(digits, sizeof digits, "%.*g", setting->type == BL_SETTING_COUNT ? 16 : 12,
                 fabs(exact) < 1e-9 * fabs(step) ? 0 : exact);
        BL_TRY(append_number(setting, strtod(digits, NULL), arena, values, error));
    }
    return BL_OK;
}

/* A decimal number, or a fraction of two. */
static bool parse_number(const char *text, double *number)
{
    const char *const slash = strchr(text, '/');
    if (!slash)
        return bl_parse_real(text, number);
    char above[BL_VALUE_TEXT_SIZE];
    double below;
    if (snprintf(above, sizeof above, "%.*s", (int)(slash - text), text) >= (int)sizeof above ||
        !bl_parse_real(above, number) || !bl_parse_real(slash + 1, &below) || below == 0)
        return false;
    *number /= below;
    return true;
}

bool bl_parse_switch(const char *text, size_t length, bool *is_on)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    for (size_t w = 0; w < BL_COUNT(words); w++) {
        if (length == strlen(words[w]) && strncasecmp(text, words[w], length) == 0) {
            *is_on = w % 2 == 1;
            return true;
        }
    }
    return false;
}

bl_status bl_values_append(const bl_setting *setting, const char *text, bl_arena *arena,
                           bl_values *values, bl_error *error)
{
    double number;
    bool is_on;
    size_t index;
    if (text[0] == '\0')
        return BL_REFUSE(error, "a value is missing");
    if (strlen(text) > BL_MAX_VALUE_LENGTH)
        return BL_REFUSE(error, "longer than %zu characters", BL_MAX_VALUE_LENGTH);
    switch (setting->type) {
    case BL_SETTING_REAL:
    case BL_SETTING_COUNT:
        if (strchr(text, ':'))
            return append_range(setting, text, arena, values, error);
        if (!parse_number(text, &number))
            return BL_REFUSE(error, "'%.60s' is not a number", text);
        return append_number(setting, number, arena, values, error);
    case BL_SETTING_SWITCH:
        if (!bl_parse_switch(text, strlen(text), &is_on))
            return BL_REFUSE(error, "'%.60s' is neither true nor false", text);
        return append((bl_value){is_on}, arena, values, error);
    case BL_SETTING_CHOICE:
        BL_TRY(bl_names_find(*setting->choices, "value", text, &index, error));
        break;
    default:
        break;
    }
    return append((bl_value){.text = text}, arena, values, error);
}

bl_column_spec bl_setting_column(const bl_setting *setting)
{
    const bool is_whole = setting->type == BL_SETTING_COUNT || setting->type == BL_SETTING_SWITCH;
    return (bl_column_spec){setting->column ? setting->column : setting->key,
                            setting->type == BL_SETTING_REAL ? BL_COLUMN_REAL
                            : is_whole                       ? BL_COLUMN_COUNT
                                                             : BL_COLUMN_TEXT,
                            setting->unit ? setting->unit : "", BL_SHOW_NEVER, .is_setting = true};
}

void bl_setting_put(const bl_setting *setting, bl_value value, bl_settings *settings)
{
    void *const field = (char *)settings + setting->offset;
    size_t index = 0;
    switch (setting->type) {
    case BL_SETTING_REAL:
        if (setting->snr_axis)
            *(bl_snr *)field =
                (bl_snr){isnan(value.number) ? BL_SNR_NONE : setting->snr_axis, value.number};
        else
            *(double *)field = value.number;
        break;
    case BL_SETTING_COUNT:
        *(uint64_t *)field = (uint64_t)value.number;
        break;
    case BL_SETTING_SWITCH:
        *(bool *)field = value.number != 0;
        break;
    case BL_SETTING_CHOICE:
        bl_names_contain(*setting->choices, value.text, &index);
        *(unsigned *)field = (unsigned)index;
        break;
    default:
        *(const char **)field = value.text;
    }
}

bool bl_setting_applies(const bl_setting *setting, const bl_settings *settings)
{
    if (setting->is_of_channel_kinds)
        return bl_channel_takes(bl_channel_kind_at(settings->link.channel.kind), setting->key);
    return !setting->applies || setting->applies(settings);
}

bl_setting_scope bl_scope_of(const bl_setting *setting)
{
    bl_setting_scope scope;
    char others[150] = "";
    const char *last = "";
    for (size_t k = 0; k < bl_channel_names.count; k++) {
        if (bl_channel_takes(bl_channel_kind_at(k), setting->key)) {
            bl_append(others, sizeof others, ", ", "%s", last);
            last = bl_names_at(bl_channel_names, k);
        }
    }
    if (!setting->is_of_channel_kinds)
        snprintf(scope.text, sizeof scope.text, "%s", setting->applies ? setting->applies_to : "");
    else if (*others)
        snprintf(scope.text, sizeof scope.text, "the %s and %s channels", others, last);
    else
        snprintf(scope.text, sizeof scope.text, "the %s channel", last);
    return scope;
}

bl_value bl_setting_get(const bl_setting *setting, const bl_settings *settings)
{
    const void *const field = (const char *)settings + setting->offset;
    const bool applies = bl_setting_applies(setting, settings);
    double number = (double)NAN;
    const char *text = NULL;
    switch (setting->type) {
    case BL_SETTING_REAL:
        if (!setting->snr_axis)
            number = *(const double *)field;
        else if (((const bl_snr *)field)->axis == setting->snr_axis)
            number = ((const bl_snr *)field)->db;
        break;
    case BL_SETTING_COUNT:
        if ((double)*(const uint64_t *)field >= setting->least)
            number = (double)*(const uint64_t *)field;
        break;
    case BL_SETTING_SWITCH:
        number = *(const bool *)field;
        break;
    case BL_SETTING_CHOICE:
        text = bl_names_at(*setting->choices, *(const unsigned *)field);
        break;
    default:
        text = *(const char *const *)field;
    }
    if (bl_setting_column(setting).type == BL_COLUMN_TEXT)
        return (bl_value){.text = applies && text ? text : ""};
    return (bl_value){applies ? number : (double)NAN};
}

bl_value bl_setting_default(const bl_setting *setting)
{
    const char *const text = setting->fallback;
    if (bl_setting_column(setting).type == BL_COLUMN_TEXT)
        return (bl_value){.text = text ? text : ""};
    if (setting->type == BL_SETTING_SWITCH)
        return (bl_value){text && strcmp(text, "on") == 0};
    return (bl_value){text ? strtod(text, NULL) : (double)NAN};
}

bl_settings bl_settings_defaults(bl_command command)
{
    bl_settings settings = {.command = command};
    for (const bl_setting *setting = bl_setting_table;
         setting < bl_setting_table + bl_setting_count; setting++)
        if (setting->fallback || setting->type == BL_SETTING_REAL)
            bl_setting_put(setting, bl_setting_default(setting), &settings);
    return settings;
}

const char *bl_value_text(bl_column_type type, bl_value value, char buffer[BL_VALUE_TEXT_SIZE])
{
    if (bl_value_is_missing(type, value))
        return "";
    if (type == BL_COLUMN_TEXT)
        return value.text;
    snprintf(buffer, BL_VALUE_TEXT_SIZE, type == BL_COLUMN_COUNT ? "%.0f" : "%.15g", value.number);
    return buffer;
}
