#include "rare/waterfall/population.h"

#include "rare/waterfall/own_snr.h"

bl_member bl_member_of(const bl_move *frame, double weight, bl_frame_outcome outcome)
{
    return (bl_member){frame, weight, outcome.bit_errors, outcome.packet_errors,
                       outcome.has_deferred_retry};
}

bool bl_member_is_repeat(const bl_population *population, size_t m)
{
    return m > 0 && population->members[m].frame == population->members[m - 1].frame;
}

double bl_population_weight(const bl_population *population)
{
    double sum = 0;
    for (size_t m = 0; m < population->count; m++)
        sum += population->members[m].weight;
    return sum;
}

double bl_population_worth(const bl_population *population)
{
    const double sum = bl_population_weight(population);
    double squares = 0;
    for (size_t m = 0; m < population->count; m++)
        squares += population->members[m].weight * population->members[m].weight;
    return population->count ? sum * sum / squares : 0;
}

bl_status bl_keep_failures(bl_population *population, const bl_frame_outcome **outcome,
                           bl_arena *arena, bl_error *error)
{
    const bl_population before = *population;
    if (before.count == 0)
        return BL_OK;
    BL_NEW(population->members, before.count, arena, error);
    population->count = 0;
    bl_frame_outcome own = {0};
    for (size_t m = 0; m < before.count; m++) {
        if (!bl_member_is_repeat(&before, m))
            own = *(*outcome)++;
        const bl_member member = before.members[m];
        if (own.bit_errors > 0)
            population->members[population->count++] =
                bl_member_of(member.frame, member.weight, own);
    }
    const double tried = (double)before.count;
    population->unseen = before.fer / tried;
    population->fer *= bl_population_weight(population) / bl_population_weight(&before);
    population->spread += 1 / fmax(1, bl_population_worth(population)) - 1 / tried;
    return BL_OK;
}

/* Adds to each member's shortfall x. Its weight gains the ratio of the Gaussian densities at x +
 * carry and at x. */
static bl_status carry_members(bl_population *population, double carry, bl_arena *arena,
                               bl_error *error)
{
    const bl_population before = *population;
    bl_move *frames;
    if (carry == 0 || before.count == 0)
        return BL_OK;
    BL_NEW(frames, before.count, arena, error);
    BL_NEW(population->members, before.count, arena, error);
    for (size_t m = 0; m < before.count; m++) {
        bl_member *const member = &population->members[m];
        *member = before.members[m];
        frames[m] = *member->frame;
        member->weight *= exp(-carry * (frames[m].shortfall + carry / 2));
        frames[m].shortfall += carry;
        member->frame = bl_member_is_repeat(&before, m) ? member[-1].frame : &frames[m];
    }
    population->fer *= bl_population_weight(population) / bl_population_weight(&before);
    return BL_OK;
}

bl_status bl_populations_thin(const bl_trial_source *source, bl_population *populations,
                              size_t count, const bl_step *step, bl_arena *arena, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_trial_queue q;
    BL_TRY(bl_queue_create(source, count * BL_POPULATION, &scratch, &q, error));
    for (bl_population *p = populations; p < populations + count; p++) {
        BL_TRY(carry_members(p, step->carry, arena, error));
        for (size_t m = 0; m < p->count; m++)
            if (!bl_member_is_repeat(p, m))
                bl_queue_add(&q, p->members[m].frame, &p->decoded);
    }
    BL_TRY(bl_queue_run(&q, step->snr_db, &scratch, error));
    const bl_frame_outcome *outcome = q.outcomes;
    for (bl_population *p = populations; p < populations + count; p++) {
        BL_TRY(bl_keep_failures(p, &outcome, arena, error));
        p->snr_db = step->snr_db;
    }
    return BL_OK;
}

bl_status bl_populations_start(const bl_trial_source *source, bl_population *populations,
                               size_t count, bl_arena *arena, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    for (bl_population *p = populations; p < populations + count; p++) {
        bl_move *frames;
        *p = (bl_population){p->replica, p->snr_db, 1, .count = BL_POPULATION};
        BL_NEW(frames, BL_POPULATION, arena, error);
        BL_NEW(p->members, BL_POPULATION, &scratch, error);
        for (size_t m = 0; m < BL_POPULATION; m++) {
            const uint64_t number = bl_splitting_number(p->replica, 0, m);
            bl_rng rng = bl_splitting_rng(source, number);
            frames[m] = (bl_move){.number = number,
                                  .share = 1,
                                  .strength = 1,
                                  .sets_own_snr = bl_carries_own_snr(source->link),
                                  .shortfall = bl_rng_gaussian(&rng)};
            p->members[m] = (bl_member){&frames[m], .weight = 1};
        }
    }
    return bl_populations_thin(source, populations, count,
                               &(bl_step){.snr_db = populations[0].snr_db}, arena, error);
}
