#include "rare/floor/mixture.h"

#include <string.h>

/* These bound the work of weighing a frame, to about that of decoding it. */
#define MAX_COMPONENTS ((size_t)1 << 14)
#define MAX_SHIFTS ((size_t)1 << 19)
#define MAX_SHIFTS_OF_SHORT ((size_t)1 << 16)

/* The kinds that are expected to give the last of the floor are left out. */
#define LEFT_OUT_SHARE 1e-3

/* Expectations are rough, so the weights are flatter than they. */
#define FLATTENING 0.7

/* A kind that never failed in the survey has its expectation from doubt alone, and gets less. */
#define SHARE_FOR_DOUBT 0.2

/* A trapping set is tilted a little beyond its likeliest failures, which evens out their weights.
 */
#define EXTRA_THETA 0.04

/* A term this far below the largest, in its logarithm, adds nothing. */
#define NEGLIGIBLE_LOG 25.0F
#define IMPOSSIBLE_LOG (-1e30F)

static size_t z_of(const bl_mixture *mixture)
{
    return mixture->scene->sets->costed.graph.z;
}

/* Turns the weights of a component's shifts into its terms. A shift that cannot be drawn loses its
 * weight. */
static bl_status fill_terms(const bl_floor_scene *scene, const bl_component *component,
                            double *weights, bl_error *error)
{
    for (size_t shift = 0; shift < scene->sets->costed.graph.z; shift++) {
        bl_tilted_set tilted = {.is_possible = false};
        if (weights[shift] > 0 && shift < component->shifts)
            BL_TRY(bl_tilt_set(scene->sets, scene->law, (bl_placed_set){component->set, shift},
                               component->level, &tilted, error));
        if (!tilted.is_possible) {
            weights[shift] = 0;
            component->log_terms[shift] = IMPOSSIBLE_LOG;
            continue;
        }
        double log_term = log(weights[shift]);
        for (size_t s = 0; s < tilted.count; s++)
            log_term -= tilted.tilts[s]->log_mean;
        component->log_terms[shift] = (float)log_term;
    }
    return BL_OK;
}

/* `cumulative` gets plain weights for now. */
static bl_status add_kind(bl_mixture *mixture, const bl_set_kind *kind, size_t set_count,
                          bl_arena *arena, bl_error *error)
{
    const bl_floor_scene *const scene = mixture->scene;
    const size_t z = z_of(mixture);
    const double theta =
        bl_likeliest_theta(&kind->strength) + (kind->sets[0]->odd_checks ? EXTRA_THETA : 0);
    const double share =
        pow(kind->expected_fer, FLATTENING) * (kind->failures ? 1 : SHARE_FOR_DOUBT);
    double *const weights = mixture->cumulative + mixture->count * z, sum = 0;
    for (size_t n = 0; n < set_count; n++)
        bl_weigh_shifts(scene, kind->sets[n], theta * sqrt(FLATTENING), kind->strength.cost,
                        weights + n * z);
    for (size_t n = 0; n < set_count * z; n++)
        sum += weights[n];
    for (size_t n = 0; n < set_count * z && sum > 0; n++)
        weights[n] = weights[n] / sum * share;
    for (size_t n = 0; n < set_count; n++) {
        bl_component *const component = &mixture->components[mixture->count++];
        *component =
            (bl_component){kind->sets[n], bl_tilt_level(theta),
                           .shifts = bl_count_shifts(&scene->sets->costed.graph, kind->sets[n])};
        BL_NEW(component->log_terms, z, arena, error);
        BL_TRY(fill_terms(scene, component, weights + n * z, error));
    }
    return bl_monitor_report(scene->source->monitor, scene->source->activity, (double)NAN, error);
}

static void normalise(bl_mixture *mixture)
{
    const size_t z = z_of(mixture), count = mixture->count * z;
    for (size_t n = 1; n < count; n++)
        mixture->cumulative[n] += mixture->cumulative[n - 1];
    if (count == 0 || !(mixture->cumulative[count - 1] > 0)) {
        mixture->count = 0;
        return;
    }
    const float log_total = (float)log(mixture->cumulative[count - 1]);
    for (size_t n = 0; n < count; n++)
        mixture->components[n / z].log_terms[n % z] -= log_total;
}

/* Every block's LLRs twice over, so that each shift reads them in a row; and a sum for each shift.
 */
static size_t scratch_size(const bl_graph *graph)
{
    return bl_round_up(2 * graph->bits + graph->z, BL_PADDING);
}

bl_status bl_mixture_create(const bl_floor_scene *scene, const bl_survey *survey, bl_arena *arena,
                            bl_mixture *mixture, bl_error *error)
{
    const bl_graph *const graph = &scene->sets->costed.graph;
    const size_t shifts = bl_is_short(scene->source->link) ? MAX_SHIFTS_OF_SHORT : MAX_SHIFTS;
    const size_t room = BL_MIN(MAX_COMPONENTS, BL_MAX(shifts / graph->z, (size_t)1));
    *mixture = (bl_mixture){.scene = scene};
    BL_NEW(mixture->components, room, arena, error);
    BL_NEW(mixture->cumulative, room * graph->z, arena, error);
    BL_NEW(mixture->scratch, scene->source->machine.threads * scratch_size(graph), arena, error);
    for (size_t k = 0; k < survey->count; k++)
        mixture->left_out_fer += survey->kinds[k].expected_fer;
    for (const bl_set_kind *kind = survey->kinds; kind < survey->kinds + survey->count; kind++) {
        if (mixture->count == room ||
            mixture->left_out_fer <= LEFT_OUT_SHARE * mixture->expected_fer)
            break;
        const size_t taken = BL_MIN(kind->set_count, room - mixture->count);
        const double fer = kind->expected_fer * (double)taken / (double)kind->set_count;
        BL_TRY(add_kind(mixture, kind, taken, arena, error));
        mixture->expected_fer += fer;
        mixture->left_out_fer = fmax(0, mixture->left_out_fer - fer);
    }
    normalise(mixture);
    return BL_OK;
}

bl_status bl_mixture_draw(const bl_mixture *mixture, uint64_t number, bl_arena *arena,
                          bl_trial *trial, bl_error *error)
{
    const bl_floor_scene *const scene = mixture->scene;
    const size_t z = z_of(mixture);
    bl_rng rng = bl_scene_rng(scene, BL_FOR_ESTIMATE, number);
    const size_t chosen = bl_rng_choose(&rng, mixture->cumulative, mixture->count * z);
    const bl_component *const component = &mixture->components[chosen / z];
    bl_tilted_set tilted;
    BL_TRY(bl_tilt_set(scene->sets, scene->law, (bl_placed_set){component->set, chosen % z},
                       component->level, &tilted, error));
    return bl_tilted_trial(scene->law, &tilted, &rng, arena, trial, NULL, error);
}

/* In favour of the bits that were sent. A bit that is not sent is not tilted, and has 0. */
static void gather_llrs(const bl_code_sets *sets, const bl_frame_view *view, float *doubled)
{
    const size_t z = sets->costed.graph.z;
    for (size_t first = 0; first < sets->costed.graph.bits; first += z) {
        float *const block = doubled + 2 * first;
        for (size_t e = 0; e < z; e++) {
            const uint32_t place = sets->places.in_planes[first + e];
            block[e] = place >= BL_SHORTENED
                           ? 0
                           : view->llr_planes[place] * (float)(1 - 2 * view->label_planes[place]);
        }
        memcpy(block + z, block, z * sizeof *block);
    }
}

static void sum_llrs(const bl_bit_set *set, const float *restrict doubled, uint32_t z,
                     float *restrict sums)
{
    memset(sums, 0, z * sizeof *sums);
    for (size_t n = 0; n < set->size; n++) {
        const float *const llrs = doubled + 2 * (size_t)set->bits[n] - set->bits[n] % z;
        for (size_t shift = 0; shift < z; shift++)
            sums[shift] += llrs[shift];
    }
}

typedef struct {
    const bl_mixture *mixture;
    bl_weighing *weighings;
} scale;

static void weigh_frame(void *context, size_t thread, size_t n, const bl_frame_view *view)
{
    const bl_mixture *const mixture = ((const scale *)context)->mixture;
    bl_weighing *const weighing = &((const scale *)context)->weighings[n];
    const bl_graph *const graph = &mixture->scene->sets->costed.graph;
    float *const doubled = mixture->scratch + thread * scratch_size(graph);
    float *const sums = doubled + 2 * graph->bits;
    gather_llrs(mixture->scene->sets, view, doubled);
    float largest = IMPOSSIBLE_LOG / 2;
    double total = 0; /* of the terms, over the largest */
    for (size_t c = 0; c < mixture->count; c++) {
        const bl_component *const component = &mixture->components[c];
        const float theta = (float)bl_tilt_thetas[component->level];
        sum_llrs(component->set, doubled, (uint32_t)graph->z, sums);
        for (size_t shift = 0; shift < graph->z; shift++) {
            const float term = component->log_terms[shift] - theta * sums[shift];
            if (term > largest) {
                total = total * exp((double)(largest - term)) + 1;
                largest = term;
                weighing->component = c;
            } else if (term > largest - NEGLIGIBLE_LOG) {
                total += exp((double)(term - largest));
            }
        }
    }
    weighing->weight = exp(-(double)largest) / total;
}

bl_status bl_mixture_weigh(const bl_mixture *mixture, const bl_trials *list, bl_arena *arena,
                           bl_weighing **out, bl_error *error)
{
    BL_NEW(*out, list->count, arena, error);
    return bl_inspect_trials(mixture->scene->source, list,
                             (bl_inspector){weigh_frame, &(scale){mixture, *out}, false}, error);
}
