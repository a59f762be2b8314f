#include "rare/waterfall/retries.h"

/* For each population at an SNR that is reported. More would add little to its precision. */
#define MOST_RETRIES ((size_t)12)

/* Lists the outcome of each member that is not a repeat. `retried` moves past those that it has. */
static void list_outcomes(const bl_population *population, const bl_frame_outcome **retried,
                          bl_frame_outcome *outcomes)
{
    for (size_t m = 0; m < population->count; m++) {
        const bl_member member = population->members[m];
        if (bl_member_is_repeat(population, m))
            continue;
        *outcomes++ =
            member.has_deferred_retry
                ? *(*retried)++
                : (bl_frame_outcome){member.bit_errors, .packet_errors = member.packet_errors};
    }
}

static bool awaits_retry(const bl_population *population, size_t m)
{
    return population->members[m].has_deferred_retry && !bl_member_is_repeat(population, m);
}

/* Of the frames that await a retry it keeps every so many, from a random start, and gives them the
 * weight of the others. */
static bl_status sample_retries(const bl_trial_source *source, bl_population *population,
                                bl_arena *arena, bl_error *error)
{
    const bl_population before = *population;
    size_t waiting = 0;
    for (size_t m = 0; m < before.count; m++)
        waiting += awaits_retry(&before, m);
    if (waiting <= MOST_RETRIES)
        return BL_OK;
    const size_t stride = (waiting + MOST_RETRIES - 1) / MOST_RETRIES;
    bl_rng rng =
        bl_splitting_rng(source, bl_splitting_number(before.replica, 0, BL_SLOT_OF_CHOICE));
    size_t place = bl_rng_below(&rng, stride);
    BL_NEW(population->members, before.count, arena, error);
    population->count = 0;
    for (size_t m = 0; m < before.count; m++) {
        bl_member member = before.members[m];
        place += awaits_retry(&before, m);
        member.weight *= member.has_deferred_retry ? (double)stride : 1;
        if (!member.has_deferred_retry || place % stride == 0)
            population->members[population->count++] = member;
    }
    population->fer *= bl_population_weight(population) / bl_population_weight(&before);
    population->spread += 1 / bl_population_worth(population) - 1 / bl_population_worth(&before);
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
    for (bl_population *p = populations; p < populations + count; p++) {
        bl_frame_outcome outcomes[BL_POPULATION];
        const bl_frame_outcome *outcome = outcomes;
        const bl_frame_outcome *const first = retried;
        list_outcomes(p, &retried, outcomes);
        if (retried > first)
            BL_TRY(bl_keep_failures(p, &outcome, arena, error));
    }
    return BL_OK;
}
