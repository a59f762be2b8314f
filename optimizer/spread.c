#include "optimizer/spread.h"

bl_status bl_spread_create(const bl_problem *problem, bl_machine machine, bl_arena *arena,
                           bl_spread *spread, bl_error *error)
{
    *spread = (bl_spread){problem, .machine = machine};
    BL_TRY(bl_balance_create(machine.team, arena, &spread->balance, error));
    return bl_walk_workspaces_create(problem->shape, machine, arena, &spread->workspaces, error);
}

static void ask(const bl_spread *spread, size_t rank, bl_walk_step step, bl_walker *const *walkers,
                bl_packet *request)
{
    const bl_problem *const problem = spread->problem;
    const size_t count = spread->balance.shares[rank];
    const double head[] = {problem->shape->is_special_case,
                           problem->measure,
                           problem->limit,
                           problem->n0,
                           step,
                           (double)count};
    bl_begin_request(request, BL_ASK_SEARCH, spread->machine.row);
    bl_put_all(request, head, BL_COUNT(head));
    for (size_t n = 0; n < count; n++)
        bl_walker_put(problem->shape, walkers[n], request);
    spread->machine.team->send(rank, request);
}

static bl_status collect(const bl_spread *spread, size_t rank, bl_walker *const *walkers,
                         bl_packet *answer, bl_error *error)
{
    BL_TRY(bl_team_await(spread->machine.team, rank, answer, error));
    bl_balance_note(&spread->balance, rank, spread->balance.shares[rank], bl_get(answer));
    for (size_t n = 0; n < spread->balance.shares[rank]; n++)
        bl_walker_get(spread->problem->shape, answer, walkers[n]);
    return answer->has_failed ? BL_FAIL(error, "rank %zu: an answer came damaged", rank) : BL_OK;
}

bl_status bl_spread_walk(const bl_spread *spread, bl_walk_step step, bl_walker *const *walkers,
                         size_t count, bl_error *error)
{
    const bl_balance *const balance = &spread->balance;
    bl_packet packet = {0};
    bl_balance_divide(balance, count);
    for (size_t rank = 1, first = balance->shares[0]; rank < balance->ranks;
         first += balance->shares[rank++])
        if (balance->shares[rank])
            ask(spread, rank, step, walkers + first, &packet);
    const double start = bl_seconds();
    bl_status status =
        bl_walk(spread->problem, &spread->workspaces, step, walkers, balance->shares[0], error);
    bl_balance_note(balance, 0, balance->shares[0], bl_seconds() - start);
    for (size_t rank = 1, first = balance->shares[0]; rank < balance->ranks;
         first += balance->shares[rank++]) {
        const bl_status collected = balance->shares[rank]
                                        ? collect(spread, rank, walkers + first, &packet,
                                                  status == BL_OK ? error : &(bl_error){{0}})
                                        : BL_OK;
        status = status == BL_OK ? collected : status;
    }
    bl_packet_free(&packet);
    return status;
}

bl_status bl_serve_search(const bl_family_options *family, const bl_channel *channel, uint64_t seed,
                          bl_machine machine, bl_packet *request, bl_packet *answer,
                          bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const bool is_special_case = bl_get_size(request, 1);
    const bl_fading_law law = bl_channel_law(channel, BL_LAW_COARSE);
    bl_shape shape;
    bl_problem problem = {&shape, (bl_measure)bl_get_size(request, BL_MEASURE_CM), .law = &law};
    problem.limit = (bl_power_limit)bl_get_size(request, BL_POWER_PEAK);
    problem.n0 = bl_get(request);
    const bl_walk_step step = (bl_walk_step)bl_get_size(request, BL_WALK_HOP);
    const size_t count = bl_get_size(request, request->count);
    bl_walk_workspaces workspaces;
    bl_walker **walkers;
    BL_TRY(bl_shape_create(family, &scratch, &shape, error));
    if (is_special_case && shape.special_case)
        BL_TRY(bl_shape_simplify(&shape, &scratch, &shape, error));
    BL_TRY(bl_walk_workspaces_create(&shape, machine, &scratch, &workspaces, error));
    BL_NEW(walkers, count, &scratch, error);
    for (size_t n = 0; n < count; n++) {
        BL_NEW(walkers[n], 1, &scratch, error);
        BL_TRY(bl_walker_create(&shape, seed, 0, &scratch, walkers[n], error));
        bl_walker_get(&shape, request, walkers[n]);
    }
    if (request->has_failed)
        return BL_FAIL(error, "a request came damaged");
    const double start = bl_seconds();
    BL_TRY(bl_walk(&problem, &workspaces, step, walkers, count, error));
    bl_put(answer, bl_seconds() - start);
    for (size_t n = 0; n < count; n++)
        bl_walker_put(&shape, walkers[n], answer);
    return BL_OK;
}
