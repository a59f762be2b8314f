/* One member of a search: a start, its climb, and its hops between basins. */
#ifndef BL_OPTIMIZER_WALK_H
#define BL_OPTIMIZER_WALK_H

#include "core/packet.h"
#include "optimizer/search.h"

/* Each start is tried as it is, and by way of lower SNRs: there points merge, and as the SNR rises
 * they part in the best direction. Further tries repeat these with harder shakes. */
#define BL_DETOURS 4

typedef struct {
    bl_candidate best;
    bl_design here; /* where its walk has got to */
    double rate_here;
    bl_rng rng;
    size_t index;
    bool is_given;           /* its start is in `best` already */
    bool is_copy;            /* a better member seems to be in the same basin */
    size_t evaluations_left; /* in this round */
} bl_walker;

bl_status bl_walker_create(const bl_shape *shape, uint64_t seed, size_t index, bl_arena *arena,
                           bl_walker *walker, bl_error *error);

/* Makes a candidate its start. */
void bl_walker_give(const bl_shape *shape, const bl_candidate *start, bl_walker *walker);

/* Into a walker that was created for the same shape and seed. */
void bl_walker_put(const bl_shape *shape, const bl_walker *walker, bl_packet *packet);
void bl_walker_get(const bl_shape *shape, bl_packet *packet, bl_walker *walker);

/* Gains below this are not worth a longer climb while basins are still being compared. */
double bl_walk_tolerance(const bl_problem *problem);

/* A hop goes on until the walker's evaluations are spent, or for a moment, after which it can go
 * on: the pause changes nothing. */
typedef enum { BL_WALK_BEGIN, BL_WALK_HOP } bl_walk_step;

/* The memory of each thread. */
typedef struct {
    struct bl_walk_worker *workers;
    size_t threads;
} bl_walk_workspaces;

bl_status bl_walk_workspaces_create(const bl_shape *shape, bl_machine machine, bl_arena *arena,
                                    bl_walk_workspaces *workspaces, bl_error *error);

bl_status bl_walk(const bl_problem *problem, const bl_walk_workspaces *workspaces,
                  bl_walk_step step, bl_walker *const *walkers, size_t count, bl_error *error);

#endif
