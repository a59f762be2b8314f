#include "cli/commands.h"

#include <signal.h>

static volatile sig_atomic_t signal_number;

static void note_signal(int number)
{
    signal_number = number;
}

int caught_signal(void)
{
    return signal_number;
}

/* A signal stops the run at the end of its batch, and saves; a second Ctrl-C kills it. A signal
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
