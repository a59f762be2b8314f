#include "rare/waterfall/retries.h"

/* For each population at an SNR that is reported. More would add little to its precision. */
#define MOST_RETRIES ((size_t)12)

static bool awaits_retry(const bl_population *population, size_t m)
{
    return population->members[m].has_deferred_retry && !bl_member_is_repeat(population, m);
}

/* Of the frames that await a retry it keeps every so many, from a random start, and gives them the
 * weight of the others. */
static bl_status sample_retries(const bl_trial_source *source, bl_population *population,
                                bl_arena *arena, bl_error *error)
{
    size_t waiting = 0;
    for (size_t m = 0; m < population->count; m++)
        waiting += awaits_retry(population, m);
    if (waiting <= MOST_RETRIES)
        return BL_OK;
    const size_t stride = (waiting + MOST_RETRIES - 1) / MOST_RETRIES;
    bl_rng rng =
        bl_splitting_rng(source, bl_splitting_number(population->replica, 0, BL_SLOT_OF_CHOICE));
    size_t place = bl_rng_below(&rng, stride), kept = 0;
    bl_member *sample;
    BL_NEW(sample, population->count, arena, error);
    for (size_t m = 0; m < population->count; m++) {
        bl_member member = population->members[m];
        place += awaits_retry(population, m);
        member.weight *= member.has_deferred_retry ? (double)stride : 1;
        if (!member.has_deferred_retry || place % stride == 0)
            sample[kept++] = member;
    }
    const double worth = bl_population_worth(population);
    bl_replace_members(population, sample, kept);
    population->spread += 1 / bl_population_worth(population) - 1 / worth;
    return BL_OK;
}

/* `retried` has the outcomes of the members that await a retry, and moves past them. Whether a
 * frame is trapped stays as it was on the way up, so that it belongs to just one ladder. */
static bl_status take_retries(bl_population *population, const bl_frame_outcome **retried,
                              bl_arena *arena, bl_error *error)
{
    const bl_frame_outcome *const first = *retried;
    bl_member *tried;
    BL_NEW(tried, population->count, arena, error);
    for (size_t m = 0; m < population->count; m++) {
        tried[m] = population->members[m];
        *retried += awaits_retry(population, m);
        if (tried[m].has_deferred_retry) {
            tried[m].bit_errors = (*retried)[-1].bit_errors;
            tried[m].packet_errors = (*retried)[-1].packet_errors;
        }
    }
    population->trapped_bits = 0;
    if (*retried > first)
        bl_keep_failures(population, tried);
    return BL_OK;
}

bl_status bl_populations_confirm(const bl_trial_source *source, bl_population *populations,
                                 size_t count, bl_arena *arena, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_trial_queue q;
    BL_TRY(bl_queue_create(source, count * BL_POPULATION, &scratch, &q, error));
    for (bl_population *p = populations; p < populations + count; p++) {
        BL_TRY(sample_retries(source, p, arena, error));
        for (size_t m = 0; m < p->count; m++)
            if (awaits_retry(p, m))
                bl_queue_add(&q, p->members[m].frame, &p->decoded);
    }
    if (q.count == 0)
        return BL_OK;
    for (size_t n = 0; n < q.count; n++)
        q.trials[n].defers_retries = false;
    BL_TRY(bl_queue_run(&q, populations[0].snr_db, &scratch, error));
    const bl_frame_outcome *retried = q.outcomes;
    for (bl_population *p = populations; p < populations + count; p++)
        BL_TRY(take_retries(p, &retried, arena, error));
    return BL_OK;
}
