/* A step of many walkers, shared among the ranks. */
#ifndef BL_OPTIMIZER_SPREAD_H
#define BL_OPTIMIZER_SPREAD_H

#include "channel/channel.h"
#include "cluster/team.h"
#include "optimizer/walk.h"

typedef struct {
    const bl_problem *problem; /* with its channel's coarse law */
    bl_machine machine;
    bl_walk_workspaces workspaces;
    bl_balance balance;
} bl_spread;

bl_status bl_spread_create(const bl_problem *problem, bl_machine machine, bl_arena *arena,
                           bl_spread *spread, bl_error *error);

/* As bl_walk. */
bl_status bl_spread_walk(const bl_spread *spread, bl_walk_step step, bl_walker *const *walkers,
                         size_t count, bl_error *error);

/* Answers BL_ASK_SEARCH, for the row that has these options. */
bl_status bl_serve_search(const bl_family_options *family, const bl_channel *channel, uint64_t seed,
                          bl_machine machine, bl_packet *request, bl_packet *answer,
                          bl_error *error);

#endif
