/* MPI, where the command was built with it and started by a launcher. */
#ifndef BICMLAB_CLI_RANKS_H
#define BICMLAB_CLI_RANKS_H

#include "core/team.h"

typedef struct {
    const bl_team *team; /* NULL for a plain run */
    bool is_leader;
} ranks;

/* Also sets the default number of threads. A plain run does not start MPI. */
bl_status join_ranks(ranks *out, bl_error *error);
void leave_ranks(const ranks *joined);

#endif
