#include "cli/commands.h"
#include "core/monitor.h"

#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

/* Most work comes to a report within this time, and then stops by itself. */
#define GRACE_SECONDS 0.6

static atomic_int signal_number;

static struct {
    atomic_bool is_ready;
    sem_t alarm;
    void (*overdue)(void *context);
    void *context;
} watcher;

static void note_signal(int number)
{
    signal_number = number;
    if (watcher.is_ready)
        sem_post(&watcher.alarm);
}

int caught_signal(void)
{
    return signal_number;
}

static void *watch(void *unused)
{
    while (sem_wait(&watcher.alarm) != 0)
        continue;
    for (const double start = bl_seconds();; usleep(10000))
        if (bl_seconds() - start > GRACE_SECONDS)
            watcher.overdue(watcher.context);
    return unused;
}

/* Without a thread to spare, a signal just waits for the next report. */
void watch_signals(void (*overdue)(void *context), void *context)
{
    pthread_t thread;
    watcher.overdue = overdue;
    watcher.context = context;
    watcher.is_ready = sem_init(&watcher.alarm, 0, 0) == 0;
    if (watcher.is_ready && pthread_create(&thread, NULL, watch, NULL) == 0)
        pthread_detach(thread);
}

/* A signal stops the run, which saves; a second Ctrl-C kills it. A signal
 * that the caller ignores, as nohup does, stays ignored. */
void catch_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGUSR1, SIGUSR2, SIGXCPU};
    for (size_t n = 0; n < BL_COUNT(numbers); n++) {
        struct sigaction before, action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
        if (numbers[n] == SIGINT)
            action.sa_flags |= (int)SA_RESETHAND;
        if (sigaction(numbers[n], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(numbers[n], &action, NULL);
    }
}
