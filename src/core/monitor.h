/* How long work tells its caller where it is, and learns that it should stop. */
#ifndef BL_CORE_MONITOR_H
#define BL_CORE_MONITOR_H

#include "core/journal.h"

#include <time.h>

/* `report` is called from the thread that started the work, several times a second. Any status but
 * BL_OK ends the work. `seconds_left` is NAN when there is no estimate. */
typedef struct {
    bl_status (*report)(void *context, const char *text, double seconds_left, bl_error *error);
    void *context;
    bl_journal *journal; /* a report may save it; or NULL */
    /* Tells the user at once of something that cannot wait for the result. */
    void (*warn)(void *context, const char *text);
} bl_monitor;

static inline bl_journal *bl_monitor_journal(const bl_monitor *monitor)
{
    return monitor ? monitor->journal : NULL;
}

static inline bl_status bl_monitor_report(const bl_monitor *monitor, const char *text,
                                          double seconds_left, bl_error *error)
{
    return monitor ? monitor->report(monitor->context, text, seconds_left, error) : BL_OK;
}

static inline void bl_monitor_warn(const bl_monitor *monitor, const char *text)
{
    if (monitor && monitor->warn)
        monitor->warn(monitor->context, text);
}

/* Wall-clock seconds from an arbitrary start. */
static inline double bl_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
