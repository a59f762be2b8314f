#include "rare/waterfall/step.h"

#include "rare/waterfall/own_snr.h"

/* Moves are steered until this share of them is accepted. A decoder's fate depends on the noise's
 * fine detail, so even tiny moves are often refused, and the share is best kept low. */
#define BEST_ACCEPTANCE 0.3
#define SMALLEST_MOVE 1e-30

/* A move takes at least so many chunks, so that its effect varies little. */
#define FEWEST_CHUNKS 8.0

/* A move changes the shortfall by this over its mean. That alone would be accepted 4 times in 5. */
#define SHORTFALL_STRIDE 0.5

/* It fills BL_CHAIN_MEMBERS of its owner's members. */
typedef struct {
    bl_population *owner;
    bl_member *members;
    bl_member state;
} markov_chain;

/* Chooses each chain's first state among the survivors, at even distances in weight from a random
 * start. */
static bl_status start_chains(const bl_trial_source *source, bl_population *population,
                              const bl_step *step, bl_arena *arena, markov_chain *chains,
                              bl_error *error)
{
    const bl_population survivors = *population;
    const double distance = bl_population_weight(&survivors) / BL_CHAINS;
    bl_rng rng = bl_splitting_rng(
        source, bl_splitting_number(population->replica, step->number, BL_SLOT_OF_CHOICE));
    double place = bl_rng_uniform(&rng) * distance;
    BL_NEW(population->members, BL_POPULATION, arena, error);
    population->count = BL_POPULATION;
    for (size_t c = 0, m = 0; c < BL_CHAINS; c++) {
        while (m + 1 < survivors.count && place >= survivors.members[m].weight)
            place -= survivors.members[m++].weight;
        chains[c] = (markov_chain){population, population->members + c * BL_CHAIN_MEMBERS,
                                   survivors.members[m]};
        chains[c].state.weight = 1;
        place += distance;
    }
    return BL_OK;
}

/* Where few numbers decide, a move must take them all. Elsewhere it takes some chunks, as such a
 * frame is far quicker to make again. Sizes take turns, since a frame that no move suits would stay
 * as it is, and could come to fill a whole population. */
static bl_move propose(const bl_trial_source *source, const bl_step *step, const bl_move *present,
                       uint64_t number, size_t turn)
{
    static const double factors[] = {1.0 / 3, 1, 3};
    const bl_link *const link = source->link;
    const double size = fmin(1, step->move_size * factors[turn % BL_COUNT(factors)]);
    const double least_share = FEWEST_CHUNKS * BL_MOVE_CHUNK / (double)link->symbols;
    const double share = bl_few_numbers_decide(link) ? 1 : fmin(1, fmax(size, least_share));
    bl_move move = {present, number, (float)share, (float)sqrt(size / share),
                    .sets_own_snr = present->sets_own_snr};
    if (move.sets_own_snr) {
        const double b = SHORTFALL_STRIDE / fmax(SHORTFALL_STRIDE, step->shortfall);
        bl_rng rng = bl_splitting_rng(source, number);
        move.shortfall = sqrt(1 - b * b) * present->shortfall + b * bl_rng_gaussian(&rng);
    }
    return move;
}

/* Takes every chain through move number `turn`, and sets the share of them that accepted it. */
static bl_status move_chains(const bl_trial_source *source, markov_chain *chains, size_t count,
                             const bl_step *step, size_t turn, bl_arena *arena, double *accepted,
                             bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_trial_queue q;
    bl_move *moves;
    BL_TRY(bl_queue_create(source, count, &scratch, &q, error));
    BL_NEW(moves, count, arena, error);
    for (size_t c = 0; c < count; c++) {
        const size_t slot = c % BL_CHAINS * BL_CHAIN_MOVES + turn;
        const uint64_t number = bl_splitting_number(chains[c].owner->replica, step->number, slot);
        moves[c] = propose(source, step, chains[c].state.frame, number, c % BL_CHAINS + turn);
        bl_queue_add(&q, &moves[c], &chains[c].owner->decoded);
    }
    BL_TRY(bl_queue_run(&q, step->snr_db, &scratch, error));
    *accepted = 0;
    for (size_t c = 0; c < count; c++) {
        const bl_member moved = bl_member_of(&moves[c], 1, q.outcomes[c]);
        const bool fails = bl_member_fails(chains[c].owner, moved);
        if (fails)
            chains[c].state = moved;
        /* Of two turns, the state after the second stays as the member. */
        chains[c].members[turn / 2] = chains[c].state;
        *accepted += fails / (double)count;
    }
    return BL_OK;
}

/* A frame may fail at the higher SNR and not at the lower. So the ratio of the error rates is
 * P(fails higher | fails lower) / P(fails lower | fails higher), and the chains' last states give
 * the second term. For x of n, (n + 1) / (x + 1) estimates its inverse with next to no bias. */
static bl_status allow_for_newcomers(const bl_trial_source *source, const markov_chain *chains,
                                     size_t count, double lower_db, double carry, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_trial_queue q;
    bl_move *carried_back;
    BL_TRY(bl_queue_create(source, count, &scratch, &q, error));
    BL_NEW(carried_back, count, &scratch, error);
    for (size_t c = 0; c < count; c++) {
        carried_back[c] = *chains[c].state.frame;
        carried_back[c].shortfall -= carry;
        bl_queue_add(&q, &carried_back[c], &chains[c].owner->decoded);
    }
    BL_TRY(bl_queue_run(&q, lower_db, &scratch, error));
    for (size_t first = 0; first < count; first += BL_CHAINS) {
        double failures = 0;
        for (size_t c = first; c < first + BL_CHAINS; c++)
            failures += bl_member_fails(chains[c].owner, bl_member_of(NULL, 1, q.outcomes[c]));
        chains[first].owner->fer *= (BL_CHAINS + 1) / (failures + 1);
    }
    return BL_OK;
}

bl_status bl_populations_step(const bl_trial_source *source, bl_population *populations,
                              size_t count, const bl_step *step, bl_arena *arena, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const double lower_db = populations[0].snr_db;
    markov_chain *chains;
    size_t alive = 0;
    BL_NEW(chains, count * BL_CHAINS, &scratch, error);
    BL_TRY(bl_populations_thin(source, populations, count, step, arena, error));
    for (bl_population *p = populations; p < populations + count; p++) {
        if (p->count == 0)
            continue;
        BL_TRY(start_chains(source, p, step, arena, chains + alive, error));
        alive += BL_CHAINS;
    }
    bl_step now = *step;
    for (size_t turn = 0; turn < BL_CHAIN_MOVES; turn++) {
        double accepted;
        BL_TRY(move_chains(source, chains, alive, &now, turn, arena, &accepted, error));
        if (step->steered_size) {
            now.move_size *= exp(accepted - BEST_ACCEPTANCE);
            *step->steered_size = now.move_size = fmin(1, fmax(SMALLEST_MOVE, now.move_size));
        }
    }
    if (step->snr_db == lower_db) /* a step to more trapped bits has no newcomers */
        return BL_OK;
    return allow_for_newcomers(source, chains, alive, lower_db, step->carry, error);
}
