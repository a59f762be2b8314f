#include "optimizer/optimize.h"

#include "core/decibel.h"
#include "theory/capacity.h"

#include <gsl/gsl_sort.h>

#define SPECIAL_CASE_SHARE 0.6

typedef struct {
    const bl_optimize_request *request;
    bl_fading_law fine, coarse;
    bl_arena *arena;
} optimisation;

static bl_status unfold(const bl_problem *problem, const bl_candidate *candidate, bl_arena *arena,
                        const bl_constellation **points, bl_error *error)
{
    bl_design plain;
    BL_TRY(bl_design_create(problem->shape, arena, &plain, error));
    bl_design_copy(problem->shape, candidate->design, plain);
    bl_design_to_plain(problem, plain);
    return bl_design_constellation(problem->shape, plain, arena, points, error);
}

/* Moves the problem to the SNR at which the candidate carries the rate. */
static bl_status meet_rate(const optimisation *o, const bl_candidate *candidate,
                           bl_problem *problem, bl_error *error)
{
    const bl_constellation *points;
    bl_capacity *capacity;
    BL_TRY(unfold(problem, candidate, o->arena, &points, error));
    BL_TRY(bl_capacity_create(points, problem->law, o->request->search.machine, o->arena, &capacity,
                              error));
    const double esn0_db = bl_capacity_esn0_db(capacity, o->request->rate, problem->measure);
    /* Points that have merged may never carry it; at a higher SNR they will part. */
    const double n0 = bl_from_db(-esn0_db) /
                      (problem->limit == BL_POWER_PEAK ? bl_constellation_peak_power(points) : 1);
    problem->n0 = fmax(n0, problem->n0 / 2);
    return BL_OK;
}

/* The best design for a rate is the best at the SNR where it carries that rate. Near there the SNR
 * needed depends on the design SNR only to second order, so this converges quickly. */
static bl_status settle(const optimisation *o, const bl_search_options *quick, bl_problem *problem,
                        bl_candidate *best, bl_error *error)
{
    enum { MOST_STEPS = 40 };
    for (size_t step = 0; step < MOST_STEPS; step++) {
        const double before = problem->n0;
        if (quick)
            BL_TRY(bl_search(problem, quick, NULL, o->arena, best, error));
        else
            BL_TRY(bl_polish(problem, o->request->search.machine, o->arena, best, error));
        BL_TRY(meet_rate(o, best, problem, error));
        if (fabs(bl_to_db(problem->n0 / before)) < (quick ? 0.05 : 1e-3))
            break;
    }
    return BL_OK;
}

/* Searches the simpler family that a shape contains, and gives its result as a design of the shape.
 */
static bl_status search_special_case(const optimisation *o, const bl_problem *problem,
                                     bl_candidate *out, bl_error *error)
{
    const bl_shape *const shape = problem->shape;
    bl_shape simpler;
    bl_problem part = *problem;
    const bl_constellation *points;
    bl_climber climber;
    part.shape = &simpler;
    BL_TRY(bl_shape_simplify(shape, o->arena, &simpler, error));
    bl_search_options options = o->request->search;
    options.effort *= SPECIAL_CASE_SHARE;
    BL_TRY(bl_search(&part, &options, NULL, o->arena, out, error));
    BL_TRY(unfold(&part, out, o->arena, &points, error));
    BL_TRY(bl_design_create(shape, o->arena, &out->design, error));
    BL_TRY(bl_climber_create(shape, options.machine, o->arena, &climber, error));
    shape->family->take_points(shape, points->i, points->q, out->design);
    bl_design_to_search(problem, &climber, out->design);
    return BL_OK;
}

static bl_status find_best(const optimisation *o, bl_problem *problem, bl_candidate *best,
                           bl_error *error)
{
    const bl_optimize_request *const request = o->request;
    const bool has_rate = isnan(request->snr_db);
    problem->n0 = bl_from_db(has_rate ? -1 - bl_channel_limit_esn0_db(&o->fine, request->rate)
                                      : -request->snr_db);
    problem->law = &o->coarse;
    bl_search_options options = request->search;
    options.effort = 0;
    if (has_rate)
        BL_TRY(settle(o, &options, problem, best, error));

    bl_candidate known;
    const bool has_special_case = problem->shape->special_case && request->search.effort > 0;
    if (has_special_case)
        BL_TRY(search_special_case(o, problem, &known, error));
    BL_TRY(bl_search(problem, &request->search, has_special_case ? &known : NULL, o->arena, best,
                     error));

    problem->law = &o->fine;
    return has_rate ? settle(o, NULL, problem, best, error)
                    : bl_polish(problem, options.machine, o->arena, best, error);
}

/* Bit b of the new labels is bit from[b] of the old. */
static bl_status move_bits(const size_t *from, bl_arena *arena, const bl_constellation **points,
                           bl_error *error)
{
    const bl_constellation *const given = *points;
    double *i, *q;
    BL_NEW(i, given->size, arena, error);
    BL_NEW(q, given->size, arena, error);
    for (size_t old = 0; old < given->size; old++) {
        size_t label = 0;
        for (size_t b = 0; b < given->bits; b++)
            label = label << 1 | bl_label_bit(old, from[b], given->bits);
        i[label] = given->i[old];
        q[label] = given->q[old];
    }
    return bl_constellation_create(i, q, given->size, arena, points, error);
}

/* The bits by falling reliability, after the first `kept`. */
static bl_status rank_bits(const optimisation *o, const bl_constellation *points, size_t kept,
                           double n0, size_t *order, bl_error *error)
{
    bl_capacity *capacity;
    BL_TRY(bl_capacity_create(points, &o->fine, o->request->search.machine, o->arena, &capacity,
                              error));
    const bl_rates rates = bl_capacity_at(capacity, -bl_to_db(n0), BL_MEASURE_BICM);
    gsl_sort_largest_index(order + kept, points->bits - kept, rates.bit + kept, 1,
                           points->bits - kept);
    for (size_t b = 0; b < points->bits; b++)
        order[b] = b < kept ? b : kept + order[b];
    return BL_OK;
}

/* The order of the label bits does not change the rate, but it does matter to a bit interleaver.
 * The standards put the most reliable first. A user's start has an order of its own, which `model`
 * shows. */
static bl_status order_bits(const optimisation *o, const bl_problem *problem,
                            const bl_constellation *model, const bl_constellation **points,
                            bl_error *error)
{
    const bl_shape *const shape = problem->shape;
    size_t from[BL_MAX_LABEL_BITS] = {0}, own[BL_MAX_LABEL_BITS] = {0},
           wanted[BL_MAX_LABEL_BITS] = {0};
    if (shape->is_axis ? !shape->start : shape->start && !model)
        return BL_OK;
    if (shape->is_axis) {
        for (size_t b = 0; b < (*points)->bits; b++)
            from[shape->start->axes[b % 2].label_bit[b / 2]] = b;
    } else if (model) {
        BL_TRY(rank_bits(o, *points, 0, problem->n0, own, error));
        BL_TRY(rank_bits(o, model, 0, problem->n0, wanted, error));
        for (size_t rank = 0; rank < model->bits; rank++)
            from[wanted[rank]] = own[rank];
    } else {
        BL_TRY(rank_bits(o, *points, shape->is_mirrored ? 2 : 0, problem->n0, from, error));
    }
    return move_bits(from, o->arena, points, error);
}

/* The optimum nearest to the user's start wins a tie. If it loses, it becomes the *model. */
static bl_status prefer_start(const optimisation *o, bl_problem *problem, bl_candidate *best,
                              const bl_constellation **model, bl_error *error)
{
    bl_optimize_request climb = *o->request;
    optimisation local = *o;
    bl_problem own = *problem;
    bl_candidate nearest;
    climb.search.effort = 0;
    local.request = &climb;
    BL_TRY(find_best(&local, &own, &nearest, error));
    if (isnan(climb.snr_db) ? problem->n0 > own.n0 * (1 + 1e-6) : best->rate > nearest.rate + 1e-7)
        return unfold(&own, &nearest, o->arena, model, error);
    *best = nearest;
    *problem = own;
    return BL_OK;
}

bl_status bl_optimize(const bl_optimize_request *request, bl_arena *arena, bl_optimum *out,
                      bl_error *error)
{
    const optimisation o = {request, bl_channel_law(request->channel, BL_LAW_FINE),
                            bl_channel_law(request->channel, BL_LAW_COARSE), arena};
    bl_shape shape;
    BL_TRY(bl_shape_create(&request->family, arena, &shape, error));
    bl_problem problem = {&shape, request->measure, .limit = request->limit};
    bl_candidate best;
    const bl_constellation *model = NULL;
    BL_TRY(find_best(&o, &problem, &best, error));
    if (shape.start && request->search.effort > 0)
        BL_TRY(prefer_start(&o, &problem, &best, &model, error));

    *out = (bl_optimum){.description = "", .history = best.history, .steps = best.steps};
    bl_design_to_plain(&problem, best.design);
    BL_TRY(bl_design_constellation(&shape, best.design, arena, &out->points, error));
    if (shape.family->describe)
        BL_TRY(shape.family->describe(&shape, best.design, arena, &out->description, error));
    BL_TRY(order_bits(&o, &problem, model, &out->points, error));

    out->start = shape.start;
    if (shape.start && !request->family.ratios)
        return BL_OK;
    bl_rng rng = bl_rng_for(request->search.seed, 0);
    BL_TRY(shape.family->start(&shape, 0, sqrt(problem.n0 / 2), &rng, best.design, error));
    return bl_design_constellation(&shape, best.design, arena, &out->start, error);
}
