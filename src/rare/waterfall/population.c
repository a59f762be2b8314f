#include "rare/waterfall/population.h"

#include "core/rng.h"

/* Moves are steered until this share of them is accepted. */
#define BEST_ACCEPTANCE 0.45
#define SMALLEST_MOVE 1e-30

/* A move takes at least so many chunks, so that its effect varies little. */
#define FEWEST_CHUNKS 8.0

/* Each use of random numbers within a step has a slot. */
enum { SLOT_OF_CHOICE = 1023 };

static uint64_t number_for(size_t replica, size_t step, size_t slot)
{
    return (uint64_t)replica << 20 | step << 10 | slot;
}

/* Labels matter unless every point meets the channel alike. A payload cannot be moved, as one bit
 * of it changes much of the codeword; left fixed, it would carry much of a long frame's variance. A
 * short code might notice that its labels are not a codeword's, so it keeps them. */
static bool has_free_labels(const bl_link *link)
{
    const bool are_points_alike = bl_link_points(link)->bits <= 2 && !bl_link_needs_tuning(link);
    const bool may_be_free = !link->codec->is_coded || !bl_is_short(link);
    return !are_points_alike && may_be_free && link->modem->options.uncoded_planes == 0;
}

/* A long code fails by the sum of all its noise. On these links a few numbers may be enough. */
static bool few_numbers_decide(const bl_link *link)
{
    return !link->codec->is_coded || link->modem->options.uncoded_planes ||
           link->channel->properties.has_long_fades || link->tuning.loop.is_on;
}

/* A frame keeps the payload of its first move. Its number also chooses its place in a transmission
 * frame, and is scrambled so that all places are as likely. */
bl_trial bl_member_trial(const bl_trial_source *source, const bl_move *frame)
{
    const bl_move *first = frame;
    while (first->earlier)
        first = first->earlier;
    return (bl_trial){{source->seed, BL_POINT_SPLITTING,
                       (uint64_t)bl_digest(bl_digest(0, (double)first->number), 0), frame},
                      .has_free_labels = has_free_labels(source->link),
                      .defers_retries = true};
}

/* Frames that wait to be tried at one SNR, and then their outcomes. */
typedef struct {
    bl_trial *trials;
    size_t count;
    bl_frame_outcome *outcomes;
} queue;

static bl_status create_queue(size_t room, bl_arena *scratch, queue *q, bl_error *error)
{
    *q = (queue){0};
    BL_NEW(q->trials, room, scratch, error);
    return BL_OK;
}

static void enqueue(const bl_trial_source *source, bl_population *owner, const bl_move *frame,
                    queue *q)
{
    q->trials[q->count++] = bl_member_trial(source, frame);
    owner->decoded++;
}

static bl_status run_queue(const bl_trial_source *source, double snr_db, bl_arena *scratch,
                           queue *q, bl_error *error)
{
    return bl_run_trials(source, &(bl_trials){snr_db, q->trials, q->count}, scratch, &q->outcomes,
                         error);
}

static bl_member member_of(const bl_move *frame, bl_frame_outcome outcome)
{
    return (bl_member){frame, outcome.bit_errors, outcome.packet_errors,
                       outcome.has_deferred_retry};
}

bool bl_member_is_repeat(const bl_population *population, size_t m)
{
    return m > 0 && population->members[m].frame == population->members[m - 1].frame;
}

/* Keeps the members that have failed. `outcome` moves past theirs. */
static bl_status keep_failures(bl_population *population, const bl_frame_outcome **outcome,
                               bl_arena *arena, bl_error *error)
{
    const bl_population before = *population;
    if (before.count == 0)
        return BL_OK;
    BL_NEW(population->members, before.count, arena, error);
    population->count = 0;
    for (size_t m = 0; m < before.count; m++) {
        *outcome += !bl_member_is_repeat(&before, m);
        const bl_frame_outcome own = (*outcome)[-1];
        if (own.bit_errors > 0)
            population->members[population->count++] = member_of(before.members[m].frame, own);
    }
    const double survivors = (double)population->count, tried = (double)before.count;
    population->unseen = before.fer / tried;
    population->fer = survivors * population->unseen;
    population->spread += 1 / fmax(1, survivors) - 1 / tried;
    return BL_OK;
}

bl_status bl_populations_thin(const bl_trial_source *source, bl_population *populations,
                              size_t count, double snr_db, bl_arena *arena, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    queue q;
    BL_TRY(create_queue(count * BL_POPULATION, &scratch, &q, error));
    for (bl_population *p = populations; p < populations + count; p++)
        for (size_t m = 0; m < p->count; m++)
            if (!bl_member_is_repeat(p, m))
                enqueue(source, p, p->members[m].frame, &q);
    BL_TRY(run_queue(source, snr_db, &scratch, &q, error));
    const bl_frame_outcome *outcome = q.outcomes;
    for (bl_population *p = populations; p < populations + count; p++) {
        BL_TRY(keep_failures(p, &outcome, arena, error));
        p->snr_db = snr_db;
    }
    return BL_OK;
}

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

bl_status bl_populations_confirm(const bl_trial_source *source, bl_population *populations,
                                 size_t count, bl_arena *arena, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    queue q;
    BL_TRY(create_queue(count * BL_POPULATION, &scratch, &q, error));
    for (bl_population *p = populations; p < populations + count; p++)
        for (size_t m = 0; m < p->count; m++)
            if (p->members[m].has_deferred_retry && !bl_member_is_repeat(p, m))
                enqueue(source, p, p->members[m].frame, &q);
    if (q.count == 0)
        return BL_OK;
    for (size_t n = 0; n < q.count; n++)
        q.trials[n].defers_retries = false;
    BL_TRY(run_queue(source, populations[0].snr_db, &scratch, &q, error));
    const bl_frame_outcome *retried = q.outcomes;
    for (bl_population *p = populations; p < populations + count; p++) {
        bl_frame_outcome outcomes[BL_POPULATION];
        const bl_frame_outcome *outcome = outcomes;
        const bl_frame_outcome *const first = retried;
        list_outcomes(p, &retried, outcomes);
        if (retried > first)
            BL_TRY(keep_failures(p, &outcome, arena, error));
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
            frames[m] = (bl_move){NULL, number_for(p->replica, 0, m), 1, .strength = 1};
            p->members[m].frame = &frames[m];
        }
    }
    return bl_populations_thin(source, populations, count, populations[0].snr_db, arena, error);
}

/* The chains of the populations that are alive. */
typedef struct {
    bl_population *owner;
    bl_member *members;
    bl_member state;
} markov_chain;

/* Chooses each chain's first state among the survivors, at even distances from a random start. */
static bl_status start_chains(const bl_trial_source *source, bl_population *population,
                              const bl_step *step, bl_arena *arena, markov_chain *chains,
                              bl_error *error)
{
    const bl_population survivors = *population;
    const uint64_t number = number_for(population->replica, step->number, SLOT_OF_CHOICE);
    bl_rng rng = {.random = {source->seed, BL_POINT_SPLITTING, .frame = number}};
    const double start = bl_rng_uniform(&rng);
    BL_NEW(population->members, BL_POPULATION, arena, error);
    population->count = BL_POPULATION;
    for (size_t c = 0; c < BL_CHAINS; c++) {
        const double place = ((double)c + start) / BL_CHAINS * (double)survivors.count;
        chains[c] = (markov_chain){population, population->members + c * BL_CHAIN_MEMBERS,
                                   survivors.members[(size_t)place]};
    }
    return BL_OK;
}

/* A renewal keeps the law, so it always goes on to be decoded. Where few numbers decide, it must
 * take them all. Elsewhere it takes some chunks, as such a frame is far quicker to make again.
 * Sizes take turns, since a frame that no move suits would stay as it is, and could come to fill a
 * whole population. */
static bool propose_renewal(const bl_link *link, const bl_step *step, size_t turn, bl_move *move)
{
    static const double factors[] = {1.0 / 3, 1, 3};
    const double size = fmin(1, step->move_size * factors[turn % BL_COUNT(factors)]);
    const double least_share = FEWEST_CHUNKS * BL_MOVE_CHUNK / (double)link->symbols;
    const double share = few_numbers_decide(link) ? 1 : fmin(1, fmax(size, least_share));
    move->share = (float)share;
    move->strength = (float)sqrt(size / share);
    return true;
}

/* Proposes to multiply the noise by e^x, with x Gaussian. For d numbers of energy E that passes the
 * Metropolis test with the probability e^(d x - E (e^2x - 1) / 2), which takes no decoding. The
 * deviation of x is a rung's gap, or what the noise's own amplitude has, whichever is less. */
static bool propose_stretch(const bl_trial_source *source, const bl_step *step, bl_move *move)
{
    const size_t pairs = source->link->symbols;
    const double numbers = 2 * (double)pairs;
    const double deviation = fmin(step->gap_db * M_LN10 / 20, 1 / sqrt(numbers));
    bl_rng rng = {.random = {source->seed, BL_POINT_SPLITTING, .frame = move->number}};
    move->stretched = (uint32_t)pairs;
    move->stretch = (float)exp(deviation * bl_rng_gaussian(&rng));
    const bl_trial present = bl_member_trial(source, move->earlier);
    const double energy = bl_noise_energy(&present.random, source->machine.tier, pairs);
    const double factor = (double)move->stretch;
    return log(bl_rng_uniform(&rng)) < numbers * log(factor) - energy * (factor * factor - 1) / 2;
}

/* A decoder's fate depends on the noise's fine detail, so renewals must be small, and would take
 * hundreds of steps to change the noise's power. Every other move is a stretch, which takes one. */
static bool is_stretch(const bl_link *link, size_t turn)
{
    return turn % 2 == 1 && !few_numbers_decide(link);
}

/* Takes every chain through move number `turn`, and sets the share of the moves that it accepted.
 */
static bl_status move_chains(const bl_trial_source *source, markov_chain *chains, size_t count,
                             const bl_step *step, size_t turn, bl_arena *arena, double *accepted,
                             bl_error *error)
{
    BL_SCRATCH scratch = {0};
    queue q;
    bl_move *moves;
    bool *is_tried;
    const bool stretches = is_stretch(source->link, turn);
    BL_TRY(create_queue(count, &scratch, &q, error));
    BL_NEW(moves, count, arena, error);
    BL_NEW(is_tried, count, &scratch, error);
#pragma omp parallel for num_threads((int)source->machine.threads) if (stretches)
    for (size_t c = 0; c < count; c++) {
        const size_t slot = c % BL_CHAINS * BL_CHAIN_MOVES + turn;
        moves[c] = (bl_move){chains[c].state.frame,
                             .number = number_for(chains[c].owner->replica, step->number, slot)};
        is_tried[c] = stretches
                          ? propose_stretch(source, step, &moves[c])
                          : propose_renewal(source->link, step, c % BL_CHAINS + turn, &moves[c]);
    }
    for (size_t c = 0; c < count; c++)
        if (is_tried[c])
            enqueue(source, chains[c].owner, &moves[c], &q);
    BL_TRY(run_queue(source, step->snr_db, &scratch, &q, error));
    *accepted = 0;
    for (size_t c = 0, tried = 0; c < count; tried += is_tried[c++]) {
        const bool fails = is_tried[c] && q.outcomes[tried].bit_errors > 0;
        if (fails)
            chains[c].state = member_of(&moves[c], q.outcomes[tried]);
        chains[c].members[turn / 2] = chains[c].state;
        *accepted += fails / (double)count;
    }
    return BL_OK;
}

/* A frame may fail at the higher SNR and not at the lower. So the ratio of the error rates is
 * P(fails higher | fails lower) / P(fails lower | fails higher), and the chains' last states give
 * the second term. For x of n, (n + 1) / (x + 1) estimates its inverse with next to no bias. */
static bl_status allow_for_newcomers(const bl_trial_source *source, const markov_chain *chains,
                                     size_t count, double lower_db, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    queue q;
    BL_TRY(create_queue(count, &scratch, &q, error));
    for (size_t c = 0; c < count; c++)
        enqueue(source, chains[c].owner, chains[c].state.frame, &q);
    BL_TRY(run_queue(source, lower_db, &scratch, &q, error));
    for (size_t first = 0; first < count; first += BL_CHAINS) {
        double failures = 0;
        for (size_t c = first; c < first + BL_CHAINS; c++)
            failures += q.outcomes[c].bit_errors > 0;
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
    BL_TRY(bl_populations_thin(source, populations, count, step->snr_db, &scratch, error));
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
        if (step->steered_size && !is_stretch(source->link, turn)) {
            now.move_size *= exp(accepted - BEST_ACCEPTANCE);
            *step->steered_size = now.move_size = fmin(1, fmax(SMALLEST_MOVE, now.move_size));
        }
    }
    return allow_for_newcomers(source, chains, alive, lower_db, error);
}
