/* What mpirun, mpiexec or srun tells a process before MPI has started. */
#ifndef BICMLAB_CLI_LAUNCHER_H
#define BICMLAB_CLI_LAUNCHER_H

#include <stdbool.h>
#include <stddef.h>

/* Is this one of several ranks? It may be a script, at any depth, that the launcher started. */
bool is_launched(void);

/* Has the launcher started this very command line on every rank, and nothing else? Only Open MPI
 * says so. If it has, is_first_rank tells the ranks apart. */
bool is_same_on_all_ranks(char *const *command_line);
bool is_first_rank(void);

/* 1 if the launcher does not say. */
size_t launched_ranks_on_node(void);

/* A rank can start MPI only once, however many programs it runs, and a second attempt aborts or
 * hangs. Returns false if that turn is known to be spent, and otherwise takes it. */
bool take_turn_at_mpi(void);

/* Sets the default number of threads to this process's share of the node. */
void choose_threads(size_t ranks_on_node);

#endif
