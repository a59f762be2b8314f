/* Building and passing on error messages. */
#ifndef BL_CORE_ERROR_H
#define BL_CORE_ERROR_H

#include <bicmlab/status.h>

#define BL_PRINTF(format_index, first_argument) \
    __attribute__((format(printf, format_index, first_argument)))

/* Sets the message. Control characters become '?', so that it stays one line. */
void bl_error_set(bl_error *error, const char *format, ...) BL_PRINTF(2, 3);

/* Puts "context: " before the present message. */
void bl_error_prefix(bl_error *error, const char *format, ...) BL_PRINTF(2, 3);

/* Expressions that set the message and yield the status. */
#define BL_REFUSE(error, ...) (bl_error_set(error, __VA_ARGS__), (bl_status)BL_BAD_INPUT)
#define BL_FAIL(error, ...) (bl_error_set(error, __VA_ARGS__), (bl_status)BL_FAILED)

/* Returns from the calling function if `call` fails. */
#define BL_TRY(call)                     \
    do {                                 \
        const bl_status tried_ = (call); \
        if (tried_ != BL_OK)             \
            return tried_;               \
    } while (0)

/* BL_TRY that also prefixes the message with where it happened. */
#define BL_TRY_AT(call, error, ...)              \
    do {                                         \
        const bl_status tried_ = (call);         \
        if (tried_ != BL_OK) {                   \
            bl_error_prefix(error, __VA_ARGS__); \
            return tried_;                       \
        }                                        \
    } while (0)

#endif
