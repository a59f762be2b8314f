#include "core/guard.h"

#include <gsl/gsl_errno.h>
#include <omp.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static _Thread_local bl_guard *own_guard;

/* GSL has one handler for the whole process, so ours stays for as long as any thread has a guard.
 * The mutex covers these two, and the faults of all guards. */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static bl_guard *all_guards;
static gsl_error_handler_t *caller_handler;

/* An OpenMP worker does not know whose it is, so its fault goes to every guard. Returns false if
 * the fault cannot be ours. */
static bool note(const char *message)
{
    const bool is_worker = !own_guard && omp_in_parallel();
    bool is_noted = false;
    pthread_mutex_lock(&mutex);
    for (bl_guard *guard = all_guards; guard; guard = guard->next) {
        if (guard != own_guard && !is_worker)
            continue;
        if (!guard->has_fault)
            bl_error_set(&guard->fault, "%s", message);
        guard->has_fault = true;
        is_noted = true;
    }
    pthread_mutex_unlock(&mutex);
    return is_noted;
}

static void die(const char *message)
{
    fprintf(stderr, "%s\n", message);
    abort();
}

void bl_guard_note_fault(const char *format, ...)
{
    bl_error fault;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault.message, sizeof fault.message, format, arguments);
    va_end(arguments);
    if (!note(fault.message))
        die(fault.message);
}

static void handle_gsl_error(const char *reason, const char *file, int line, int number)
{
    bl_error fault;
    bl_error_set(&fault, "a computation failed in GSL: %s (%s:%d)", reason, file, line);
    if (note(fault.message))
        return;
    /* This is the calling program's own use of GSL, which gets what it would without us. */
    pthread_mutex_lock(&mutex);
    gsl_error_handler_t *const handler = caller_handler;
    pthread_mutex_unlock(&mutex);
    if (handler)
        handler(reason, file, line, number);
    else
        die(fault.message);
}

static void add_guard(bl_guard *guard)
{
    pthread_mutex_lock(&mutex);
    gsl_error_handler_t *const before = gsl_set_error_handler(handle_gsl_error);
    if (before != handle_gsl_error)
        caller_handler = before;
    guard->next = all_guards;
    all_guards = guard;
    pthread_mutex_unlock(&mutex);
}

static void remove_guard(const bl_guard *guard)
{
    pthread_mutex_lock(&mutex);
    bl_guard **link = &all_guards;
    while (*link != guard)
        link = &(*link)->next;
    *link = guard->next;
    if (!all_guards) {
        gsl_error_handler_t *const latest = gsl_set_error_handler(caller_handler);
        if (latest != handle_gsl_error) /* the program has chosen another meanwhile */
            gsl_set_error_handler(latest);
    }
    pthread_mutex_unlock(&mutex);
}

bl_status bl_guard_begin(bl_guard *guard, bl_error *error)
{
    *guard = (bl_guard){.is_outermost = !own_guard};
    if (!guard->is_outermost)
        return BL_OK;
    guard->own_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!guard->own_locale)
        return BL_FAIL(error, "out of memory");
    guard->caller_locale = uselocale(guard->own_locale);
    add_guard(guard);
    own_guard = guard;
    return BL_OK;
}

bl_status bl_guard_check(bl_error *error)
{
    pthread_mutex_lock(&mutex);
    const bool has_fault = own_guard && own_guard->has_fault;
    if (has_fault)
        *error = own_guard->fault;
    pthread_mutex_unlock(&mutex);
    return has_fault ? BL_FAILED : BL_OK;
}

void bl_guard_leave(const bl_guard *guard)
{
    if (!guard->is_outermost)
        return;
    own_guard = NULL;
    remove_guard(guard);
    uselocale(guard->caller_locale);
    freelocale(guard->own_locale);
}
