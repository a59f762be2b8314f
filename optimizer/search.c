#include "optimizer/search.h"

#include "core/decibel.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HISTORY = 4096, FIRST_CLIMB = 400, HOP_CLIMB = 150, LAST_CLIMB = 3000, FEWEST = 2 };

/* Each start is tried as it is, and by way of lower SNRs: there points merge, and as the SNR rises
 * they part in the best direction. Further tries repeat these with harder shakes. */
#define DETOUR_STEP_DB 2.5
enum { DETOURS = 4, TRIES = 2 * DETOURS };

/* Of the hops. These move every point at once, which no local step can do. */
#define DETOUR_SHARE 0.05

/* A walk also takes a step that loses about this much, in bit, over the number of points. */
#define WANDER 0.15

typedef struct {
    bl_candidate best;
    bl_design here; /* where its walk has got to */
    double rate_here;
    bl_dice dice;
    size_t index;
    bool is_copy; /* a better member seems to be in the same basin */
    size_t owed;  /* evaluations left in this round */
    bl_status status;
    bl_error error;
} member;

typedef struct {
    bl_climber climber;
    bl_design trial;
    double history[LAST_CLIMB];
} worker;

typedef struct {
    const bl_problem *problem;
    const bl_search_options *options;
    const bl_candidate *known;
    member *members;
    size_t count;
    worker *workers;
    size_t threads;
} search;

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

/* Gains below this are not worth a longer climb while basins are still being compared. */
static double tolerance_of(const bl_problem *problem)
{
    return 2e-5 / (double)(16 + problem->shape->parameters);
}

/* A symmetric design would stay so, even on a saddle. */
static void shake(const bl_problem *problem, double spacings, bl_dice *dice, bl_design design)
{
    for (size_t p = 0; p < problem->shape->parameters; p++)
        design.x[p] += spacings * spacing_of(problem) * bl_dice_gaussian(dice);
}

/* Shakes the design and climbs part of the way, at an SNR that is `below_db` lower. */
static bl_status detour(const bl_problem *problem, worker *w, double below_db, double roughness,
                        bl_dice *dice, bl_design design, bl_error *error)
{
    bl_problem noisier = *problem;
    double ignored;
    noisier.n0 *= bl_from_db(below_db);
    shake(problem, roughness, dice, design);
    return bl_ascend(&noisier, &w->climber,
                     (bl_climb){FIRST_CLIMB / 4, 10 * tolerance_of(problem), -HUGE_VAL, NULL},
                     design, &ignored, error);
}

static bl_status begin(const search *s, member *m, worker *w, bl_error *error)
{
    const bl_problem *const problem = s->problem;
    const bl_shape *const shape = problem->shape;
    const bl_design design = m->best.design;
    const size_t try = m->index / shape->starts;
    const bool is_known = s->known && m->index == s->count - 1;
    const double roughness =
        try < DETOURS || is_known ? 0.1 : 0.3 + 0.7 * bl_dice_uniform(&m->dice);
    if (is_known) {
        bl_design_copy(shape, s->known->design, design);
        for (size_t step = 0; step < s->known->steps; step++)
            record(&m->best, s->known->history[step]);
    } else {
        BL_TRY(shape->family->start(shape, m->index % shape->starts, sigma_of(problem), &m->dice,
                                    design, error));
        bl_design_to_search(problem, &w->climber, design);
        for (size_t steps = shape->moves_labels ? 0 : try % DETOURS; steps > 0; steps--)
            BL_TRY(detour(problem, w, DETOUR_STEP_DB * (double)steps, roughness, &m->dice, design,
                          error));
    }
    if (m->index > 0)
        shake(problem, roughness, &m->dice, design);
    return climb_on_record(problem, w, FIRST_CLIMB, tolerance_of(problem), &m->best, error);
}

/* Hops until the member's evaluations are spent, or for a moment, after which it can go on: the
 * pause is for a progress report, and changes nothing. */
static bl_status hop(const search *s, member *m, worker *w, bl_error *error)
{
    const bl_problem *const problem = s->problem;
    const bl_shape *const shape = problem->shape;
    for (const double start = bl_seconds(); m->owed > 0 && bl_seconds() - start < 0.2;) {
        const size_t before = w->climber.evaluations;
        double rate;
        const double least =
            m->rate_here + WANDER / (double)shape->size * log(bl_dice_uniform(&m->dice));
        bl_design_copy(shape, m->here, w->trial);
        if (!shape->moves_labels && bl_dice_uniform(&m->dice) < DETOUR_SHARE) {
            const double below_db = 1 + 5 * bl_dice_uniform(&m->dice);
            BL_TRY(detour(problem, w, below_db, 0.7 * bl_dice_uniform(&m->dice), &m->dice, w->trial,
                          error));
            shake(problem, 0.3, &m->dice, w->trial);
        } else {
            shape->family->mutate(shape, spacing_of(problem), &m->dice, w->trial);
        }
        BL_TRY(bl_ascend(problem, &w->climber,
                         (bl_climb){HOP_CLIMB, tolerance_of(problem), least, NULL}, w->trial, &rate,
                         error));
        if (rate > least) {
            bl_design_copy(shape, w->trial, m->here);
            m->rate_here = rate;
        }
        if (rate > m->best.rate) {
            bl_design_copy(shape, w->trial, m->best.design);
            record(&m->best, rate);
        }
        m->owed -= BL_MIN(m->owed, w->climber.evaluations - before);
    }
    return BL_OK;
}

typedef bl_status task_fn(const search *s, member *m, worker *w, bl_error *error);

static bl_status run_tasks(const search *s, task_fn *task, size_t first, size_t end,
                           bl_error *error)
{
#pragma omp parallel for num_threads((int)s->threads) schedule(dynamic)
    for (size_t n = first; n < end; n++) {
        member *const m = &s->members[n];
        m->status = task(s, m, &s->workers[omp_get_thread_num()], &m->error);
    }
    for (const member *m = s->members + first; m < s->members + end; m++) {
        if (m->status != BL_OK) {
            *error = m->error;
            return m->status;
        }
    }
    return BL_OK;
}

static int by_rate(const void *first, const void *second)
{
    const member *const a = first, *const b = second;
    if (a->is_copy != b->is_copy)
        return a->is_copy - b->is_copy;
    if (a->best.rate != b->best.rate)
        return a->best.rate < b->best.rate ? 1 : -1;
    return (a->index > b->index) - (a->index < b->index);
}

/* Best first, but copies last, so that the survivors stay varied. */
static void rank(const search *s, size_t count)
{
    for (size_t n = 0; n < count; n++)
        s->members[n].is_copy = false;
    qsort(s->members, count, sizeof *s->members, by_rate);
    for (size_t n = 1; n < count; n++)
        s->members[n].is_copy =
            s->members[n - 1].best.rate - s->members[n].best.rate < 10 * tolerance_of(s->problem);
    qsort(s->members, count, sizeof *s->members, by_rate);
}

static bl_status create_worker(const bl_shape *shape, bl_machine machine, bl_arena *arena,
                               worker *w, bl_error *error)
{
    BL_TRY(bl_design_create(shape, arena, &w->trial, error));
    return bl_climber_create(shape, machine, arena, &w->climber, error);
}

static bl_status populate(search *s, bl_arena *arena, bl_error *error)
{
    const bl_shape *const shape = s->problem->shape;
    /* Starts that differ in their labels have little use for detours, and with fading each costs
     * more. */
    const double tries = (shape->moves_labels          ? 1
                          : s->problem->law->count > 1 ? DETOURS
                                                       : TRIES) *
                         pow(s->options->effort, 0.75);
    s->count = s->options->effort > 0 ? shape->starts * (size_t)ceil(tries) : 1;
    s->count += s->known != NULL;
    s->threads = BL_MIN(s->options->machine.threads, s->count);
    BL_NEW(s->members, s->count, arena, error);
    BL_NEW(s->workers, s->threads, arena, error);
    for (size_t n = 0; n < s->count; n++) {
        member *const m = &s->members[n];
        *m = (member){.dice = bl_dice_for(s->options->seed, n), .index = n};
        BL_TRY(bl_design_create(shape, arena, &m->best.design, error));
        BL_TRY(bl_design_create(shape, arena, &m->here, error));
        BL_NEW(m->best.history, HISTORY, arena, error);
    }
    for (size_t t = 0; t < s->threads; t++)
        BL_TRY(create_worker(shape, (bl_machine){s->options->machine.tier, 1}, arena,
                             &s->workers[t], error));
    return BL_OK;
}

/* At effort 1, on AWGN. */
static double hop_evaluations(const bl_shape *shape)
{
    const double for_quadrant = fmin(200000, 900 * pow((double)shape->size, 0.75));
    return shape->is_mirrored || shape->size <= 16 ? for_quadrant : for_quadrant / 3;
}

static bl_status run_rounds(search *s, bl_error *error)
{
    const bl_shape *const shape = s->problem->shape;
    const double budget =
        s->options->effort * hop_evaluations(shape) / (double)s->problem->law->count;
    const size_t rounds = bl_bits_for(s->count / FEWEST) + 1;
    const double began = bl_seconds();
    double spent = 0;
    for (size_t round = 0, alive = s->count; round < rounds && !shape->has_one_basin; round++) {
        alive = BL_MIN(alive, BL_MAX((alive + 1) / 2, (size_t)FEWEST));
        const size_t share = (size_t)(budget / (double)(rounds * alive));
        for (member *m = s->members; m < s->members + alive; m++) {
            m->owed = share;
            m->rate_here = m->best.rate;
            bl_design_copy(shape, m->best.design, m->here);
        }
        for (size_t owed = share * alive; owed > 0;) {
            BL_TRY(run_tasks(s, hop, 0, alive, error));
            spent += (double)owed;
            owed = 0;
            for (size_t n = 0; n < alive; n++)
                owed += s->members[n].owed;
            spent -= (double)owed;
            char text[80];
            snprintf(text, sizeof text, "round %zu of %zu: %.6f bit", round + 1, rounds,
                     s->members[0].best.rate);
            BL_TRY(bl_monitor_report(s->options->monitor, text,
                                     (bl_seconds() - began) * (budget / spent - 1), error));
        }
        rank(s, alive);
    }
    return BL_OK;
}

bl_status bl_search(const bl_problem *problem, const bl_search_options *options,
                    const bl_candidate *known, bl_arena *arena, bl_candidate *best, bl_error *error)
{
    search s = {problem, options, .known = known};
    BL_TRY(populate(&s, arena, error));
    for (size_t first = 0, batch = 4 * s.threads; first < s.count; first += batch) {
        char text[80];
        snprintf(text, sizeof text, "start %zu of %zu", first + 1, s.count);
        BL_TRY(bl_monitor_report(options->monitor, text, (double)NAN, error));
        BL_TRY(run_tasks(&s, begin, first, BL_MIN(first + batch, s.count), error));
    }
    rank(&s, s.count);
    BL_TRY(run_rounds(&s, error));
    *best = s.members[0].best;
    return BL_OK;
}

bl_status bl_polish(const bl_problem *problem, bl_machine machine, bl_arena *arena,
                    bl_candidate *candidate, bl_error *error)
{
    worker *w;
    BL_NEW(w, 1, arena, error);
    BL_TRY(create_worker(problem->shape, machine, arena, w, error));
    return climb_on_record(problem, w, LAST_CLIMB, 1e-13 * (double)problem->shape->parameters,
                           candidate, error);
}
