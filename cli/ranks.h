/* MPI, where the command was built with it, was started by a launcher, and has work to share. */
#ifndef BICMLAB_CLI_RANKS_H
#define BICMLAB_CLI_RANKS_H

#include "cluster/team.h"
#include "study/settings/settings.h"

typedef enum {
    RANK_LEADS,   /* carries out the command, alone or with a team */
    RANK_FOLLOWS, /* works for the leader */
    RANK_IS_SPARE /* has nothing to do, because the first rank does the same alone */
} rank_role;

typedef struct {
    rank_role role;
    const bl_team *team; /* NULL without MPI */
    bool could_join;     /* it is apart from the other ranks only by default */
} ranks;

/* Starts MPI if the command uses it, and sets the default number of threads. `job` is NULL if the
 * command is not a job. */
bl_status join_ranks(char *const *command_line, const bl_settings *job, ranks *out,
                     bl_error *error);
void leave_ranks(const ranks *joined);

/* Ends this process and its team at once, from any thread. */
_Noreturn void exit_all_ranks(const bl_team *team, int status);

#endif
