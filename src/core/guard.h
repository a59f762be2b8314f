/* What surrounds every public call, and the whole command.
 *
 * Inside a guard the thread has the "C" locale, and GSL's errors are noted as faults where they
 * would otherwise abort. The calling program gets its locale and its GSL handler back afterwards.
 *
 * A fault is a failure in code that has no status to return. Whatever was computed after one may be
 * wrong, so bl_guard_check must pass before a result is shown or saved. */
#ifndef BL_CORE_GUARD_H
#define BL_CORE_GUARD_H

#include "core/error.h"

#include <locale.h>
#include <stdbool.h>

typedef struct bl_guard {
    locale_t own_locale, caller_locale;
    bool is_outermost, has_fault;
    bl_error fault;        /* the first */
    struct bl_guard *next; /* of another thread */
} bl_guard;

/* Guards may nest, and then the outermost does the work. After BL_OK, call bl_guard_end. */
bl_status bl_guard_begin(bl_guard *guard, bl_error *error);

/* Outside a guard, where only tests and benchmarks run, this prints the message and aborts. */
void bl_guard_note_fault(const char *format, ...) BL_PRINTF(1, 2);

/* Fails if there has been a fault in this thread's guard. */
bl_status bl_guard_check(bl_error *error);

void bl_guard_leave(const bl_guard *guard);

/* Leaves the guard. Returns `status`, the outcome of the guarded work, unless there was a fault. */
static inline bl_status bl_guard_end(const bl_guard *guard, bl_status status, bl_error *error)
{
    const bl_status checked = bl_guard_check(error);
    bl_guard_leave(guard);
    return checked == BL_OK ? status : checked;
}

#endif
