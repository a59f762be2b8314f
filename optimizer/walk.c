#include "optimizer/walk.h"

#include "core/decibel.h"

#include <omp.h>

enum { HISTORY = 4096, FIRST_CLIMB = 400, HOP_CLIMB = 150, LAST_CLIMB = 3000 };

#define DETOUR_STEP_DB 2.5

/* Of the hops. These move every point at once, which no local step can do. */
#define DETOUR_SHARE 0.05

/* A walk also takes a step that loses about this much, in bit, over the number of points. */
#define WANDER 0.15

typedef struct bl_walk_worker {
    bl_climber climber;
    bl_design trial;
    double history[LAST_CLIMB];
} worker;

/* When the history is full, every other step goes. */
static void record(bl_candidate *candidate, double rate)
{
    candidate->rate = rate;
    if (candidate->steps > 0 && rate <= candidate->history[candidate->steps - 1])
        return;
    if (candidate->steps == HISTORY) {
        candidate->steps /= 2;
        for (size_t s = 0; s < candidate->steps; s++)
            candidate->history[s] = candidate->history[2 * s];
    }
    candidate->history[candidate->steps++] = rate;
}

static bl_status climb_on_record(const bl_problem *problem, worker *w, size_t most,
                                 double tolerance, bl_candidate *candidate, bl_error *error)
{
    const size_t before = w->climber.evaluations;
    double rate;
    BL_TRY(bl_ascend(problem, &w->climber, (bl_climb){most, tolerance, -HUGE_VAL, w->history},
                     candidate->design, &rate, error));
    for (size_t e = 0; e < BL_MIN(w->climber.evaluations - before, most); e++)
        record(candidate, w->history[e]);
    candidate->rate = rate;
    return BL_OK;
}

static double sigma_of(const bl_problem *problem)
{
    return sqrt(problem->n0 / (problem->shape->is_axis ? 1 : 2));
}

/* The noise, kept within reason at very low and very high SNR. */
static double spacing_of(const bl_problem *problem)
{
    const double size = (double)problem->shape->size;
    return fmin(0.3,
                fmax(sigma_of(problem), problem->shape->is_axis ? 0.7 / size : 0.6 / sqrt(size)));
}

double bl_walk_tolerance(const bl_problem *problem)
{
    return 2e-5 / (double)(16 + problem->shape->parameters);
}

/* A symmetric design would stay so, even on a saddle. */
static void shake(const bl_problem *problem, double spacings, bl_rng *rng, bl_design design)
{
    for (size_t p = 0; p < problem->shape->parameters; p++)
        design.x[p] += spacings * spacing_of(problem) * bl_rng_gaussian(rng);
}

/* Shakes the design and climbs part of the way, at an SNR that is `below_db` lower. */
static bl_status detour(const bl_problem *problem, worker *w, double below_db, double roughness,
                        bl_rng *rng, bl_design design, bl_error *error)
{
    bl_problem noisier = *problem;
    double ignored;
    noisier.n0 *= bl_from_db(below_db);
    shake(problem, roughness, rng, design);
    return bl_ascend(&noisier, &w->climber,
                     (bl_climb){FIRST_CLIMB / 4, 10 * bl_walk_tolerance(problem), -HUGE_VAL, NULL},
                     design, &ignored, error);
}

static bl_status begin(const bl_problem *problem, bl_walker *m, worker *w, bl_error *error)
{
    const bl_shape *const shape = problem->shape;
    const bl_design design = m->best.design;
    const size_t try = m->index / shape->starts;
    const double roughness =
        try < BL_DETOURS || m->is_given ? 0.1 : 0.3 + 0.7 * bl_rng_uniform(&m->rng);
    if (!m->is_given) {
        BL_TRY(shape->family->start(shape, m->index % shape->starts, sigma_of(problem), &m->rng,
                                    design, error));
        bl_design_to_search(problem, &w->climber, design);
        const size_t detours = shape->moves_labels ? 0 : try % BL_DETOURS;
        for (size_t steps = detours; steps > 0; steps--)
            BL_TRY(detour(problem, w, DETOUR_STEP_DB * (double)steps, roughness, &m->rng, design,
                          error));
    }
    if (m->index > 0)
        shake(problem, roughness, &m->rng, design);
    return climb_on_record(problem, w, FIRST_CLIMB, bl_walk_tolerance(problem), &m->best, error);
}

static bl_status hop(const bl_problem *problem, bl_walker *m, worker *w, bl_error *error)
{
    const bl_shape *const shape = problem->shape;
    for (const double start = bl_seconds();
         m->evaluations_left > 0 && bl_seconds() - start < 0.2;) {
        const size_t before = w->climber.evaluations;
        double rate;
        const double least =
            m->rate_here + WANDER / (double)shape->size * log(bl_rng_uniform(&m->rng));
        bl_design_copy(shape, m->here, w->trial);
        if (!shape->moves_labels && bl_rng_uniform(&m->rng) < DETOUR_SHARE) {
            const double below_db = 1 + 5 * bl_rng_uniform(&m->rng);
            BL_TRY(detour(problem, w, below_db, 0.7 * bl_rng_uniform(&m->rng), &m->rng, w->trial,
                          error));
            shake(problem, 0.3, &m->rng, w->trial);
        } else {
            shape->family->mutate(shape, spacing_of(problem), &m->rng, w->trial);
        }
        BL_TRY(bl_ascend(problem, &w->climber,
                         (bl_climb){HOP_CLIMB, bl_walk_tolerance(problem), least, NULL}, w->trial,
                         &rate, error));
        if (rate > least) {
            bl_design_copy(shape, w->trial, m->here);
            m->rate_here = rate;
        }
        if (rate > m->best.rate) {
            bl_design_copy(shape, w->trial, m->best.design);
            record(&m->best, rate);
        }
        m->evaluations_left -= BL_MIN(m->evaluations_left, w->climber.evaluations - before);
    }
    return BL_OK;
}

bl_status bl_walk(const bl_problem *problem, const bl_walk_workspaces *workspaces,
                  bl_walk_step step, bl_walker *const *walkers, size_t count, bl_error *error)
{
    bl_status status = BL_OK;
#pragma omp parallel for num_threads((int)workspaces->threads) schedule(dynamic)
    for (size_t n = 0; n < count; n++) {
        bl_error own_error;
        const bl_status own = (step == BL_WALK_BEGIN ? begin : hop)(
            problem, walkers[n], &workspaces->workers[omp_get_thread_num()], &own_error);
#pragma omp critical
        if (own != BL_OK) {
            status = own;
            *error = own_error;
        }
    }
    return status;
}

bl_status bl_walk_workspaces_create(const bl_shape *shape, bl_machine machine, bl_arena *arena,
                                    bl_walk_workspaces *workspaces, bl_error *error)
{
    workspaces->threads = machine.threads;
    BL_NEW(workspaces->workers, workspaces->threads, arena, error);
    const bl_machine one_thread = {machine.tier, .threads = 1};
    for (worker *w = workspaces->workers; w < workspaces->workers + workspaces->threads; w++) {
        BL_TRY(bl_design_create(shape, arena, &w->trial, error));
        BL_TRY(bl_climber_create(shape, one_thread, arena, &w->climber, error));
    }
    return BL_OK;
}

bl_status bl_walker_create(const bl_shape *shape, uint64_t seed, size_t index, bl_arena *arena,
                           bl_walker *walker, bl_error *error)
{
    *walker = (bl_walker){.rng = bl_rng_for(seed, index), .index = index};
    BL_NEW(walker->best.history, HISTORY, arena, error);
    BL_TRY(bl_design_create(shape, arena, &walker->best.design, error));
    return bl_design_create(shape, arena, &walker->here, error);
}

void bl_walker_give(const bl_shape *shape, const bl_candidate *start, bl_walker *walker)
{
    walker->is_given = true;
    bl_design_copy(shape, start->design, walker->best.design);
    for (size_t step = 0; step < start->steps; step++)
        record(&walker->best, start->history[step]);
}

void bl_walker_put(const bl_shape *shape, const bl_walker *walker, bl_packet *packet)
{
    const double head[] = {(double)walker->index,
                           walker->is_given,
                           (double)walker->evaluations_left,
                           (double)walker->rng.random.frame,
                           (double)walker->rng.left,
                           walker->best.rate,
                           walker->rate_here,
                           (double)walker->best.steps};
    bl_put_all(packet, head, BL_COUNT(head));
    bl_put_all(packet, walker->best.history, walker->best.steps);
    for (size_t d = 0; d < 2; d++) {
        const bl_design design = d ? walker->here : walker->best.design;
        bl_put_all(packet, design.x, shape->parameters);
        for (size_t k = 0; k < shape->size; k++)
            bl_put(packet, (double)design.site[k]);
    }
}

void bl_walker_get(const bl_shape *shape, bl_packet *packet, bl_walker *walker)
{
    walker->rng.random.point = walker->index = bl_get_size(packet, SIZE_MAX);
    walker->is_given = bl_get_size(packet, 1);
    walker->evaluations_left = bl_get_size(packet, SIZE_MAX);
    const uint64_t groups = bl_get_size(packet, SIZE_MAX);
    bl_rng_return_to(&walker->rng, groups, bl_get_size(packet, BL_RANDOM_GROUP));
    walker->best.rate = bl_get(packet);
    walker->rate_here = bl_get(packet);
    walker->best.steps = bl_get_size(packet, HISTORY);
    bl_get_all(packet, walker->best.history, walker->best.steps);
    for (size_t d = 0; d < 2; d++) {
        const bl_design design = d ? walker->here : walker->best.design;
        bl_get_all(packet, design.x, shape->parameters);
        for (size_t k = 0; k < shape->size; k++)
            design.site[k] = bl_get_size(packet, shape->size - 1);
    }
}

bl_status bl_polish(const bl_problem *problem, bl_machine machine, bl_arena *arena,
                    bl_candidate *candidate, bl_error *error)
{
    worker *w;
    BL_NEW(w, 1, arena, error);
    BL_TRY(bl_climber_create(problem->shape, machine, arena, &w->climber, error));
    return climb_on_record(problem, w, LAST_CLIMB, 1e-13 * (double)problem->shape->parameters,
                           candidate, error);
}
