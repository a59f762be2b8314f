#include "rare/floor/survey.h"

#include "rare/floor/copies.h"

#include <stdlib.h>

enum { ROUNDS = 32, MOST_TESTS_OF_KIND = 24, HARVEST_PER_ROUND = 8 };

/* In the first rounds, and while copies of a set remain to be looked for, the floor that is
 * expected may be too low by this factor. */
enum { FIRST_ROUNDS = 6, FIRST_DOUBT = 30 };

/* The tests in a round, for long codes and for short ones. */
enum { FEW_TESTS = 64, MANY_TESTS = 192 };

/* After every so many rounds, the copies of a few kinds are looked for. */
enum { ROUNDS_BETWEEN_COMPLETIONS = 8, KINDS_COMPLETED_AT_ONCE = 3 };

/* A kind is not tried if it is expected to give less than this share of the floor. */
#define LEAST_SHARE 1e-5
#define SHARE_WORTH_COMPLETING 0.02

/* Sets with equal numbers of odd checks and of cycles share a slope. */
enum { SLOPE_CHECKS = 16, SLOPE_CYCLES = 12 };

typedef struct {
    const bl_floor_scene *scene;
    bl_arena *arena;
    bl_survey found;
    float *typical_costs;     /* [bit]: those of its block */
    float *information_share; /* [block] */
    bl_belief (*slopes)[SLOPE_CYCLES];
    double *weights; /* [z] */
} surveyor;

/* A connected set whose checks hold one or two of its bits has sum(degree - 2) = b + 2 (cycles -
 * 1).
 */
static bl_belief *slope_of(const surveyor *s, const bl_bit_set *set)
{
    long twice_cycles = 2 - (long)set->odd_checks;
    for (size_t n = 0; n < set->size; n++)
        twice_cycles += (long)bl_bit_degree(&s->scene->sets->costed.graph, set->bits[n]) - 2;
    return &s->slopes[BL_MIN(set->odd_checks, SLOPE_CHECKS - 1U)]
                     [BL_MIN(BL_MAX(twice_cycles / 2, 0), SLOPE_CYCLES - 1)];
}

static bool can_harm(const surveyor *s, const bl_bit_set *set)
{
    double information_bits = 0;
    for (size_t n = 0; n < set->size; n++)
        information_bits +=
            (double)s->information_share[set->bits[n] / s->scene->sets->costed.graph.z];
    return information_bits > (double)bl_scene_corrects(s->scene);
}

static bl_status add_kind(surveyor *s, const bl_bit_set *set, uint64_t shape, bl_error *error)
{
    double cost = 0;
    for (size_t n = 0; n < set->size; n++)
        cost += (double)s->typical_costs[set->bits[n]];
    BL_GROW(s->found.kinds, s->found.count, s->arena, error);
    s->found.kinds[s->found.count++] = (bl_set_kind){
        shape, .cost_apart = cost,
        .strength = bl_first_strength(cost, (double)set->odd_checks / set->size, slope_of(s, set))};
    return BL_OK;
}

static bl_status add_to_kind(const surveyor *s, bl_set_kind *kind, const bl_bit_set *set,
                             bl_error *error)
{
    BL_GROW(kind->sets, kind->set_count, s->arena, error);
    kind->sets[kind->set_count++] = set;
    const double shifts = (double)bl_count_shifts(&s->scene->sets->costed.graph, set);
    kind->copies += shifts;
    kind->likelihood += shifts * exp(bl_saving_by_sharing(s->scene, set));
    kind->strength.cost = fmax(0, kind->cost_apart - log(kind->likelihood / kind->copies));
    return BL_OK;
}

static bl_status add_if_new(const surveyor *s, bl_set_kind *kind, const bl_bit_set *set,
                            bl_error *error)
{
    for (size_t n = 0; n < kind->set_count; n++)
        if (kind->sets[n]->hash == set->hash)
            return BL_OK;
    bl_bit_set *own;
    BL_NEW(own, 1, s->arena, error);
    *own = *set;
    return add_to_kind(s, kind, own, error);
}

typedef struct {
    uint64_t shape;
    const bl_bit_set *set;
} shaped_set;

static int by_shape(const void *left, const void *right)
{
    const shaped_set *const a = left, *const b = right;
    if (a->shape != b->shape)
        return a->shape < b->shape ? -1 : 1;
    return (a->set > b->set) - (a->set < b->set);
}

static bl_status sort_into_kinds(surveyor *s, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const bl_code_sets *const sets = s->scene->sets;
    shaped_set *shaped;
    size_t count = 0;
    BL_NEW(shaped, sets->list.count, &scratch, error);
    for (size_t n = 0; n < sets->list.count; n++)
        if (can_harm(s, &sets->list.sets[n]))
            shaped[count++] = (shaped_set){sets->shapes[n], &sets->list.sets[n]};
    qsort(shaped, count, sizeof *shaped, by_shape);
    for (size_t n = 0; n < count; n++) {
        if (n == 0 || shaped[n].shape != shaped[n - 1].shape)
            BL_TRY(add_kind(s, shaped[n].set, shaped[n].shape, error));
        BL_TRY(add_to_kind(s, &s->found.kinds[s->found.count - 1], shaped[n].set, error));
    }
    return BL_OK;
}

/* Adds a set that the decoder has ended on, unless it is known or harmless. */
static bl_status add_harvested(surveyor *s, bl_bit_set wrong, bl_error *error)
{
    const bl_code_sets *const sets = s->scene->sets;
    bl_trim_set(&sets->costed.graph, sets->scratch, &wrong);
    if (wrong.size == 0 || !can_harm(s, &wrong))
        return BL_OK;
    bl_complete_set(&sets->costed, sets->scratch, &wrong);
    const uint64_t shape = bl_set_shape(&sets->costed, sets->scratch, &wrong);
    size_t k = 0;
    while (k < s->found.count && s->found.kinds[k].shape != shape)
        k++;
    if (k == s->found.count)
        BL_TRY(add_kind(s, &wrong, shape, error));
    return add_if_new(s, &s->found.kinds[k], &wrong, error);
}

/* The smallest kind that has failed and is not complete, of those that would matter if they had a
 * copy for each bit of the code. */
static bl_set_kind *kind_to_complete(const bl_survey *survey, size_t bits)
{
    bl_set_kind *smallest = NULL;
    double floor = 0;
    for (size_t k = 0; k < survey->count; k++)
        floor += survey->kinds[k].failures > 0 ? survey->kinds[k].expected_fer : 0;
    for (size_t k = 0; k < survey->count; k++) {
        bl_set_kind *const kind = &survey->kinds[k];
        const double at_most = (double)bits * bl_expected_failure(&kind->strength);
        if (kind->failures > 0 && !kind->is_complete && at_most > SHARE_WORTH_COMPLETING * floor &&
            (!smallest || kind->sets[0]->score < smallest->sets[0]->score))
            smallest = kind;
    }
    return smallest;
}

static bl_status complete_kinds(surveyor *s, bl_error *error)
{
    const bl_code_sets *const sets = s->scene->sets;
    for (size_t done = 0; done < KINDS_COMPLETED_AT_ONCE; done++) {
        BL_SCRATCH scratch = {0};
        bl_set_kind *const kind = kind_to_complete(&s->found, sets->costed.graph.bits);
        bl_set_list copies;
        if (!kind)
            break;
        kind->is_complete = true;
        BL_TRY(bl_find_copies(&sets->costed, kind->sets[0], s->scene->source->monitor, &scratch,
                              &copies, error));
        for (const bl_bit_set *copy = copies.sets; copy < copies.sets + copies.count; copy++)
            if (bl_set_shape(&sets->costed, sets->scratch, copy) == kind->shape &&
                can_harm(s, copy))
                BL_TRY(add_if_new(s, kind, copy, error));
    }
    return BL_OK;
}

typedef struct {
    const bl_graph *graph;
    bl_bit_set wrong[HARVEST_PER_ROUND]; /* empty if there are too many wrong bits */
} harvest;

static void see_wrong_bits(void *context, size_t thread, size_t n, const bl_frame_view *view)
{
    (void)thread;
    harvest *const h = context;
    bl_bit_set *const wrong = &h->wrong[n];
    wrong->size = 0;
    for (uint32_t bit = 0; bit < h->graph->bits; bit++) {
        const size_t position = h->graph->position[bit];
        if (view->codec.decided[position] == view->codec.codeword[position])
            continue;
        if (wrong->size == BL_MAX_SET_BITS) {
            wrong->size = 0;
            return;
        }
        wrong->bits[wrong->size++] = bit;
    }
}

static bl_status harvest_sets(surveyor *s, const bl_trials *failed, bl_error *error)
{
    harvest h = {.graph = &s->scene->sets->costed.graph};
    BL_TRY(bl_inspect_trials(s->scene->source, failed, (bl_inspector){see_wrong_bits, &h, true},
                             error));
    for (size_t n = 0; n < failed->count; n++)
        BL_TRY(add_harvested(s, h.wrong[n], error));
    return BL_OK;
}

void bl_weigh_shifts(const bl_floor_scene *scene, const bl_bit_set *set, double theta,
                     double typical, double *weights)
{
    enum { LARGEST_EXPONENT = 200 };
    for (size_t shift = 0; shift < scene->sets->costed.graph.z; shift++) {
        const double saving = typical - bl_placed_cost(scene, (bl_placed_set){set, shift});
        weights[shift] = exp(fmin(LARGEST_EXPONENT, 4 * theta * theta * saving));
    }
}

/* One round's trials, and what each is a test of. */
typedef struct {
    bl_trial trials[MANY_TESTS];
    size_t kinds[MANY_TESTS], information_bits[MANY_TESTS];
    double thetas[MANY_TESTS]; /* as they came out */
    size_t count;
} round_of_tests;

static bl_status add_test(surveyor *s, size_t k, bl_arena *scratch, round_of_tests *tests,
                          bl_error *error)
{
    const bl_floor_scene *const scene = s->scene;
    const size_t z = scene->sets->costed.graph.z;
    bl_set_kind *const kind = &s->found.kinds[k];
    bl_rng rng = bl_scene_rng(scene, BL_FOR_SURVEY, s->found.trials + tests->count);
    bl_placed_set placed = {.set = kind->sets[bl_rng_below(&rng, kind->set_count)]};
    bl_weigh_shifts(scene, placed.set, 0.5, kind->strength.cost, s->weights);
    for (size_t shift = 1; shift < z; shift++)
        s->weights[shift] += s->weights[shift - 1];
    placed.shift = bl_rng_choose(&rng, s->weights, z);
    const double cost = bl_placed_cost(scene, placed);
    const size_t level = bl_tilt_level(bl_telling_theta(&kind->strength));
    bl_tilted_set tilted;
    BL_TRY(bl_tilt_set(scene->sets, scene->law, placed, level, &tilted, error));
    kind->tests++;
    if (!tilted.is_possible || isinf(cost))
        return BL_OK;
    const size_t t = tests->count++;
    double llr_sum;
    BL_TRY(bl_tilted_trial(scene->law, &tilted, &rng, scratch, &tests->trials[t], &llr_sum, error));
    tests->kinds[t] = k;
    tests->thetas[t] = 0.5 - llr_sum / (8 * fmax(cost, 1e-3));
    tests->information_bits[t] = 0;
    for (size_t n = 0; n < placed.set->size; n++)
        tests->information_bits[t] +=
            scene->sets->places
                .is_information[bl_shifted_bit(placed.set->bits[n], placed.shift, z)];
    return BL_OK;
}

/* A failure with just the set's own number of wrong bits is taken to be that set, and not looked
 * at.
 */
static bl_status run_round(surveyor *s, const round_of_tests *tests, bl_arena *scratch,
                           bl_error *error)
{
    const bl_floor_scene *const scene = s->scene;
    bl_frame_outcome *outcomes;
    bl_trial others[HARVEST_PER_ROUND];
    bl_trials to_harvest = {scene->snr_db, others, 0};
    BL_TRY(bl_run_trials(scene->source, &(bl_trials){scene->snr_db, tests->trials, tests->count},
                         scratch, &outcomes, error));
    for (size_t t = 0; t < tests->count; t++) {
        const bool fails = bl_scene_fails(scene, &outcomes[t]);
        const size_t wrong = outcomes[t].ldpc_bit_errors;
        bl_set_kind *const kind = &s->found.kinds[tests->kinds[t]];
        kind->failures += fails;
        bl_learn_strength(&kind->strength, tests->thetas[t], fails);
        if (fails && wrong != tests->information_bits[t] && wrong <= BL_MAX_SET_BITS &&
            to_harvest.count < HARVEST_PER_ROUND)
            others[to_harvest.count++] = tests->trials[t];
    }
    s->found.trials += tests->count;
    return harvest_sets(s, &to_harvest, error);
}

static int falling(double a, double b, uint64_t a_shape, uint64_t b_shape)
{
    if (a != b)
        return a > b ? -1 : 1;
    return (a_shape > b_shape) - (a_shape < b_shape);
}

static double urgency(const bl_set_kind *kind)
{
    const double tests = (double)kind->tests;
    return kind->tests < MOST_TESTS_OF_KIND ? kind->expected_fer / ((1 + tests) * (1 + tests)) : 0;
}

static int by_urgency(const void *left, const void *right)
{
    const bl_set_kind *const a = left, *const b = right;
    return falling(urgency(a), urgency(b), a->shape, b->shape);
}

static int by_expected_fer(const void *left, const void *right)
{
    const bl_set_kind *const a = left, *const b = right;
    return falling(a->expected_fer, b->expected_fer, a->shape, b->shape);
}

/* Returns the whole floor that is expected. */
static double rank_kinds(const bl_survey *survey, int (*order)(const void *, const void *))
{
    double total = 0;
    for (size_t k = 0; k < survey->count; k++) {
        bl_set_kind *const kind = &survey->kinds[k];
        kind->expected_fer = kind->copies * bl_expected_failure(&kind->strength);
        total += kind->expected_fer;
    }
    if (survey->count > 0)
        qsort(survey->kinds, survey->count, sizeof *survey->kinds, order);
    return total;
}

static bl_status prepare(surveyor *s, bl_arena *scratch, bl_error *error)
{
    const bl_code_sets *const sets = s->scene->sets;
    const bl_graph *const graph = &sets->costed.graph;
    BL_NEW(s->slopes, SLOPE_CHECKS, s->arena, error);
    for (size_t checks = 0; checks < SLOPE_CHECKS; checks++)
        for (size_t cycles = 0; cycles < SLOPE_CYCLES; cycles++)
            s->slopes[checks][cycles] = BL_FIRST_SLOPE;
    BL_NEW(s->weights, graph->z, scratch, error);
    BL_NEW(s->information_share, graph->bits / graph->z, scratch, error);
    for (size_t bit = 0; bit < graph->bits; bit++)
        s->information_share[bit / graph->z] += (float)sets->places.is_information[bit];
    for (size_t block = 0; block < graph->bits / graph->z; block++)
        s->information_share[block] /= (float)graph->z;
    BL_NEW(s->typical_costs, graph->bits, scratch, error);
    memcpy(s->typical_costs, s->scene->bit_costs, graph->bits * sizeof *s->typical_costs);
    bl_average_costs(graph, s->typical_costs);
    return sort_into_kinds(s, error);
}

static double doubt_before(const surveyor *s, size_t round)
{
    const bl_graph *const graph = &s->scene->sets->costed.graph;
    const bool may_lack_copies =
        bl_beam_takes_samples(graph) &&
        (round < ROUNDS_BETWEEN_COMPLETIONS || kind_to_complete(&s->found, graph->bits));
    return round < FIRST_ROUNDS || may_lack_copies ? FIRST_DOUBT : 1;
}

bl_status bl_survey_sets(const bl_floor_scene *scene, double negligible, bl_arena *arena,
                         bl_survey *out, bl_error *error)
{
    BL_SCRATCH tables = {0};
    surveyor s = {scene, .arena = arena};
    const size_t most_tests = bl_is_short(scene->source->link) ? MANY_TESTS : FEW_TESTS;
    BL_TRY(prepare(&s, &tables, error));
    size_t round = 0;
    for (; round < ROUNDS; round++) {
        BL_SCRATCH scratch = {0};
        round_of_tests tests = {.count = 0};
        const double total = rank_kinds(&s.found, by_urgency);
        if (total * doubt_before(&s, round) < negligible)
            break;
        for (size_t k = 0; k < BL_MIN(s.found.count, most_tests); k++)
            if (urgency(&s.found.kinds[k]) > LEAST_SHARE * total)
                BL_TRY(add_test(&s, k, &scratch, &tests, error));
        BL_TRY(run_round(&s, &tests, &scratch, error));
        if ((round + 1) % ROUNDS_BETWEEN_COMPLETIONS == 0 &&
            bl_beam_takes_samples(&scene->sets->costed.graph))
            BL_TRY(complete_kinds(&s, error));
    }
    s.found.expected_fer = rank_kinds(&s.found, by_expected_fer);
    s.found.highest_fer = s.found.expected_fer * doubt_before(&s, round);
    *out = s.found;
    return BL_OK;
}
