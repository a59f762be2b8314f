#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

void bl_error_set(bl_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    for (char *c = error->message; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = '?';
}

void bl_error_prefix(bl_error *error, const char *format, ...)
{
    const bl_error cause = *error;
    char context[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    bl_error_set(error, "%s: %s", context, cause.message);
}
