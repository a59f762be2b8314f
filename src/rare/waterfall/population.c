#include "rare/waterfall/population.h"

bl_member bl_member_of(const bl_move *frame, double weight, bl_frame_outcome outcome)
{
    return (bl_member){frame,
                       weight,
                       outcome.bit_errors,
                       outcome.packet_errors,
                       outcome.failed_checks <= BL_CHECKS_OF_TRAP ? outcome.ldpc_bit_errors : 0,
                       outcome.has_deferred_retry};
}

bool bl_member_fails(const bl_population *population, bl_member member)
{
    return population->trapped_bits ? member.trapped_bits >= population->trapped_bits
                                    : member.bit_errors > 0;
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

void bl_replace_members(bl_population *population, bl_member *members, size_t count)
{
    const double before = bl_population_weight(population);
    population->members = members;
    population->count = count;
    population->fer *= bl_population_weight(population) / before;
}

void bl_keep_failures(bl_population *population, bl_member *tried)
{
    const double before = (double)population->count;
    size_t kept = 0;
    for (size_t m = 0; m < population->count; m++)
        if (bl_member_fails(population, tried[m]))
            tried[kept++] = tried[m];
    population->unseen = population->fer / before;
    bl_replace_members(population, tried, kept);
    population->spread += 1 / fmax(1, bl_population_worth(population)) - 1 / before;
}

/* Adds to each member's shortfall x. Its weight gains the ratio of the Gaussian densities at x +
 * carry and at x. */
static bl_status carry_members(bl_population *population, double carry, bl_arena *arena,
                               bl_error *error)
{
    bl_move *frames;
    bl_member *carried;
    if (carry == 0 || population->count == 0)
        return BL_OK;
    BL_NEW(frames, population->count, arena, error);
    BL_NEW(carried, population->count, arena, error);
    for (size_t m = 0; m < population->count; m++) {
        carried[m] = population->members[m];
        frames[m] = *carried[m].frame;
        carried[m].weight *= exp(-carry * (frames[m].shortfall + carry / 2));
        frames[m].shortfall += carry;
        carried[m].frame = bl_member_is_repeat(population, m) ? carried[m - 1].frame : &frames[m];
    }
    bl_replace_members(population, carried, population->count);
    return BL_OK;
}

/* `outcome` has those of the members that are no repeats, and moves past them. */
static bl_status take_outcomes(bl_population *population, const bl_frame_outcome **outcome,
                               bl_arena *arena, bl_error *error)
{
    bl_member *tried;
    if (population->count == 0)
        return BL_OK;
    BL_NEW(tried, population->count, arena, error);
    for (size_t m = 0; m < population->count; m++) {
        const bl_member member = population->members[m];
        *outcome += !bl_member_is_repeat(population, m);
        tried[m] = bl_member_of(member.frame, member.weight, (*outcome)[-1]);
    }
    bl_keep_failures(population, tried);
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
        p->snr_db = step->snr_db;
        p->trapped_bits = step->trapped_bits;
        BL_TRY(take_outcomes(p, &outcome, arena, error));
    }
    return BL_OK;
}
