#include "optimizer/search.h"

#include "optimizer/spread.h"

#include <stdio.h>
#include <stdlib.h>

/* A change to what the journal holds, or to how the search goes on from it, needs another VERSION.
 */
enum { FEWEST = 2, VERSION = 1 };

typedef struct {
    const bl_problem *problem;
    const bl_search_options *options;
    bl_spread spread;
    bl_walker *members, **chosen;
    size_t count, rounds;
    size_t begun, round, alive; /* how far it has got */
    bl_journal_entry entry;
} search;

static int by_rate(const void *first, const void *second)
{
    const bl_walker *const a = first, *const b = second;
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
        s->members[n].is_copy = s->members[n - 1].best.rate - s->members[n].best.rate <
                                10 * bl_walk_tolerance(s->problem);
    qsort(s->members, count, sizeof *s->members, by_rate);
}

static bl_status populate(search *s, const bl_candidate *known, bl_arena *arena, bl_error *error)
{
    const bl_shape *const shape = s->problem->shape;
    /* Starts that differ in their labels have little use for detours, and with fading each costs
     * more. */
    const double tries = (shape->moves_labels          ? 1
                          : s->problem->law->count > 1 ? BL_DETOURS
                                                       : 2 * BL_DETOURS) *
                         pow(s->options->effort, 0.75);
    s->count = (s->options->effort > 0 ? shape->starts * (size_t)ceil(tries) : 1) + (known != NULL);
    s->rounds = shape->has_one_basin ? 0 : bl_bits_for(s->count / FEWEST) + 1;
    BL_NEW(s->members, s->count, arena, error);
    BL_NEW(s->chosen, s->count, arena, error);
    for (size_t n = 0; n < s->count; n++)
        BL_TRY(bl_walker_create(shape, s->options->seed, n, arena, &s->members[n], error));
    if (known)
        bl_walker_give(shape, known, &s->members[s->count - 1]);
    bl_machine machine = s->options->machine;
    machine.threads = BL_MIN(machine.threads, s->count);
    return bl_spread_create(s->problem, machine, arena, &s->spread, error);
}

static bool is_finished(const search *s)
{
    return s->begun == s->count && s->round == s->rounds;
}

static size_t members_that_matter(const search *s)
{
    return is_finished(s) ? 1 : s->begun < s->count ? s->begun : s->alive;
}

static bl_status resume(search *s, bl_error *error)
{
    const double inputs[] = {VERSION, s->problem->n0, (double)s->count,
                             (double)s->problem->shape->parameters, s->options->effort};
    double key = 0;
    for (size_t n = 0; n < BL_COUNT(inputs); n++)
        key = bl_digest(key, inputs[n]);
    s->entry = bl_journal_open(bl_monitor_journal(s->options->monitor), key);
    bl_packet *const stored = &s->entry.stored;
    if (stored->count == 0)
        return BL_OK;
    s->begun = bl_get_size(stored, s->count);
    s->round = bl_get_size(stored, s->rounds);
    s->alive = bl_get_size(stored, s->count);
    for (size_t n = 0; n < members_that_matter(s); n++)
        bl_walker_get(s->problem->shape, stored, &s->members[n]);
    return stored->has_failed
               ? BL_FAIL(error,
                         "the checkpoint of this search is damaged; start again with --overwrite")
               : BL_OK;
}

static bl_status report(const search *s, double seconds_left, bl_error *error)
{
    bl_packet state = {0};
    bl_put_all(&state, (const double[]){(double)s->begun, (double)s->round, (double)s->alive}, 3);
    if (s->entry.journal)
        for (size_t n = 0; n < members_that_matter(s); n++)
            bl_walker_put(s->problem->shape, &s->members[n], &state);
    if (!state.has_failed)
        bl_journal_write(&s->entry, state.values, state.count);
    bl_packet_free(&state);
    char text[80];
    if (s->begun < s->count)
        snprintf(text, sizeof text, "start %zu of %zu", s->begun + 1, s->count);
    else
        snprintf(text, sizeof text, "round %zu of %zu: %.6f bit", BL_MIN(s->round + 1, s->rounds),
                 s->rounds, s->members[0].best.rate);
    return bl_monitor_report(s->options->monitor, text, seconds_left, error);
}

static bl_status begin_some(search *s, bl_error *error)
{
    const size_t count =
        BL_MIN(4 * s->spread.workspaces.threads * s->spread.balance.ranks, s->count - s->begun);
    for (size_t n = 0; n < count; n++)
        s->chosen[n] = &s->members[s->begun++];
    BL_TRY(bl_spread_walk(&s->spread, BL_WALK_BEGIN, s->chosen, count, error));
    if (s->begun == s->count)
        rank(s, s->alive = s->count);
    return BL_OK;
}

/* At effort 1, on AWGN. */
static double hop_evaluations(const bl_shape *shape)
{
    const double for_quadrant = fmin(200000, 900 * pow((double)shape->size, 0.75));
    return shape->is_mirrored || shape->size <= 16 ? for_quadrant : for_quadrant / 3;
}

static size_t choose_unfinished(const search *s, double *evaluations_left)
{
    size_t count = 0;
    *evaluations_left = 0;
    for (bl_walker *m = s->members; m < s->members + s->alive; m++) {
        *evaluations_left += (double)m->evaluations_left;
        if (m->evaluations_left > 0)
            s->chosen[count++] = m;
    }
    return count;
}

/* A round is open while a member has evaluations left. */
static bl_status hop_some(search *s, double *seconds_left, bl_error *error)
{
    const bl_shape *const shape = s->problem->shape;
    const double budget =
                     s->options->effort * hop_evaluations(shape) / (double)s->problem->law->count,
                 began = bl_seconds();
    double before, after;
    if (choose_unfinished(s, &before) == 0) {
        s->alive = BL_MIN(s->alive, BL_MAX((s->alive + 1) / 2, (size_t)FEWEST));
        for (bl_walker *m = s->members; m < s->members + s->alive; m++) {
            m->evaluations_left = (size_t)(budget / (double)(s->rounds * s->alive));
            m->rate_here = m->best.rate;
            bl_design_copy(shape, m->best.design, m->here);
        }
    }
    BL_TRY(
        bl_spread_walk(&s->spread, BL_WALK_HOP, s->chosen, choose_unfinished(s, &before), error));
    const bool is_round_over = choose_unfinished(s, &after) == 0;
    *seconds_left = (after + budget * (double)(s->rounds - s->round - 1) / (double)s->rounds) /
                    (before - after) * (bl_seconds() - began);
    if (is_round_over) {
        rank(s, s->alive);
        s->round++;
    }
    return BL_OK;
}

bl_status bl_search(const bl_problem *problem, const bl_search_options *options,
                    const bl_candidate *known, bl_arena *arena, bl_candidate *best, bl_error *error)
{
    search s = {problem, .options = options};
    BL_TRY(populate(&s, known, arena, error));
    BL_TRY(resume(&s, error));
    while (!is_finished(&s)) {
        double seconds_left = (double)NAN;
        BL_TRY(s.begun < s.count ? begin_some(&s, error) : hop_some(&s, &seconds_left, error));
        BL_TRY(report(&s, seconds_left, error));
    }
    *best = s.members[0].best;
    return BL_OK;
}
