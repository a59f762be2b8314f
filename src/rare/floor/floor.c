#include "rare/floor/floor.h"

#include "rare/floor/mixture.h"

#include <stdio.h>

/* No frame of the floor weighs more than this many times the floor that is expected. */
#define HEAVIEST_OVER_EXPECTED 1000.0

#define FRAMES_AT_ONCE ((size_t)4096)

enum { LISTED_SIZES = 4 };

/* The mixture's sets of one size (a,b). */
typedef struct {
    const bl_component *example;
    size_t copies;
} set_size;

struct bl_floor {
    bl_floor_scene scene;
    bl_trial_source *source;
    size_t survey_trials;
    double highest_fer; /* by the survey */
    double heaviest;
    bl_mixture mixture;
    set_size sizes[BL_SET_SIZES];
    size_t size_count;
};

/* Its place in `sizes`; size_count if it has none. */
static size_t size_of(const bl_floor *floor, const bl_bit_set *set)
{
    for (size_t s = 0; s < floor->size_count; s++) {
        const bl_bit_set *const example = floor->sizes[s].example->set;
        if (example->size == set->size && example->odd_checks == set->odd_checks)
            return s;
    }
    return floor->size_count;
}

static void list_sizes(bl_floor *floor)
{
    for (size_t c = 0; c < floor->mixture.count; c++) {
        const bl_component *const component = &floor->mixture.components[c];
        const size_t s = size_of(floor, component->set);
        if (s == BL_SET_SIZES)
            continue;
        if (s == floor->size_count)
            floor->sizes[floor->size_count++].example = component;
        floor->sizes[s].copies += component->shifts;
    }
}

bl_status bl_floor_create(bl_trial_source *source, const bl_code_sets *sets, double snr_db,
                          bl_floor_place place, double negligible, bl_arena *arena, bl_floor **out,
                          bl_error *error)
{
    bl_floor *floor;
    BL_NEW(floor, 1, arena, error);
    *out = floor;
    bl_floor_scene *const scene = &floor->scene;
    floor->source = source;
    snprintf(source->activity, sizeof source->activity, "%.3f dB: trying trapping sets", snr_db);
    BL_TRY(bl_scene_create(source, sets, snr_db, place, arena, scene, error));
    bl_survey survey;
    BL_TRY(bl_survey_sets(scene, negligible, arena, &survey, error));
    floor->survey_trials = survey.trials;
    floor->highest_fer = survey.highest_fer;
    if (floor->highest_fer < negligible)
        return BL_OK;
    BL_TRY(bl_mixture_create(scene, &survey, arena, &floor->mixture, error));
    floor->heaviest = fmin(1, HEAVIEST_OVER_EXPECTED * survey.expected_fer);
    list_sizes(floor);
    return BL_OK;
}

bool bl_floor_is_sampled(const bl_floor *floor)
{
    return floor->mixture.count > 0;
}

size_t bl_floor_survey_trials(const bl_floor *floor)
{
    return floor->survey_trials;
}

static bl_status sample_piece(const bl_floor *floor, uint64_t first, size_t count, bl_sums *sums,
                              bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const bl_floor_scene *const scene = &floor->scene;
    bl_trial *trials;
    bl_frame_outcome *outcomes;
    BL_NEW(trials, count, &scratch, error);
    for (size_t n = 0; n < count; n++)
        BL_TRY(bl_mixture_draw(&floor->mixture, first + n, &scratch, &trials[n], error));
    BL_TRY(bl_run_trials(scene->source, &(bl_trials){scene->snr_db, trials, count}, &scratch,
                         &outcomes, error));
    bl_trials failed = {scene->snr_db, trials, 0};
    for (size_t n = 0; n < count; n++) {
        if (bl_scene_fails(scene, &outcomes[n])) {
            trials[failed.count] = trials[n];
            outcomes[failed.count++] = outcomes[n];
        }
    }
    bl_weighing *weighings;
    BL_TRY(bl_mixture_weigh(&floor->mixture, &failed, &scratch, &weighings, error));
    for (size_t n = 0; n < count; n++) {
        double term[BL_UNIT_COUNT] = {0};
        if (n < failed.count && weighings[n].weight < floor->heaviest) {
            const size_t size =
                size_of(floor, floor->mixture.components[weighings[n].component].set);
            bl_add_failure(scene->source, weighings[n].weight, bl_scene_errors(scene, &outcomes[n]),
                           outcomes[n].packet_errors, term);
            if (size < floor->size_count)
                sums->by_size[size] += weighings[n].weight;
        }
        if (n < failed.count && weighings[n].weight >= floor->heaviest) {
            sums->heavy_failures++;
            sums->heavy_weight += fmin(weighings[n].weight, 1);
        }
        bl_sums_add_term(sums, term);
    }
    sums->unseen += (double)count * floor->heaviest;
    sums->trials += (double)count;
    return BL_OK;
}

bl_status bl_floor_sample(const bl_floor *floor, uint64_t first, size_t count, bl_sums *sums,
                          bl_error *error)
{
    for (size_t done = 0; done < count; done += FRAMES_AT_ONCE) {
        snprintf(floor->source->activity, sizeof floor->source->activity,
                 "%.3f dB: %.0f frames on the floor's sets", floor->scene.snr_db,
                 (double)(first + done));
        BL_TRY(
            sample_piece(floor, first + done, BL_MIN(FRAMES_AT_ONCE, count - done), sums, error));
    }
    return BL_OK;
}

/* The interval's top allows for the sets that the mixture had no room for, until so many frames are
 * drawn that their failures would have been seen. */
bl_estimate bl_floor_estimate(const bl_floor *floor, const bl_sums *sums, bl_unit unit)
{
    if (!bl_floor_is_sampled(floor))
        return (bl_estimate){0, 0, floor->highest_fer};
    bl_estimate estimate = bl_sums_estimate(sums, unit);
    const double left_out = floor->mixture.left_out_fer / floor->mixture.expected_fer;
    estimate.high =
        fmin(1, estimate.high + fmin(estimate.high * left_out, bl_sums_unseen_limit(sums)));
    return estimate;
}

bl_status bl_floor_claims(const bl_floor *floor, const bl_trials *list, bl_arena *arena, bool **out,
                          bl_error *error)
{
    bl_weighing *weighings;
    BL_NEW(*out, list->count, arena, error);
    if (!bl_floor_is_sampled(floor))
        return BL_OK;
    BL_TRY(bl_mixture_weigh(&floor->mixture, list, arena, &weighings, error));
    for (size_t n = 0; n < list->count; n++)
        (*out)[n] = weighings[n].weight < floor->heaviest;
    return BL_OK;
}

/* The shift that is drawn most often. */
static size_t likeliest_shift(const bl_mixture *mixture, const bl_component *component)
{
    const size_t z = mixture->scene->sets->costed.graph.z;
    const size_t first = (size_t)(component - mixture->components) * z;
    size_t best = 0;
    double most = 0;
    for (size_t n = first; n < first + z; n++) {
        const double weight = mixture->cumulative[n] - (n ? mixture->cumulative[n - 1] : 0);
        if (weight > most * (1 + 1e-6)) {
            most = weight;
            best = n - first;
        }
    }
    return best;
}

static void describe_size(const bl_floor *floor, const set_size *size, double share, char *text)
{
    const bl_graph *const graph = &floor->scene.sets->costed.graph;
    const bl_bit_set *const set = size->example->set;
    const size_t shift = likeliest_shift(&floor->mixture, size->example);
    bl_append(text, BL_SETS_TEXT_SIZE, "; ", "%zu (%u,%u) %.0f%% at", size->copies, set->size,
              set->odd_checks, 100 * share);
    for (size_t n = 0; n < set->size; n++)
        bl_append(text, BL_SETS_TEXT_SIZE, " ", "%u",
                  graph->position[bl_shifted_bit(set->bits[n], shift, graph->z)]);
}

void bl_floor_describe(const bl_floor *floor, const bl_sums *sums, char text[BL_SETS_TEXT_SIZE])
{
    bl_sums left = *sums;
    *text = '\0';
    for (size_t listed = 0; listed < LISTED_SIZES; listed++) {
        size_t top = 0;
        for (size_t s = 1; s < floor->size_count; s++)
            top = left.by_size[s] > left.by_size[top] ? s : top;
        const double share = left.by_size[top] / sums->sums[BL_OF_FRAMES];
        if (!(share >= 0.01))
            return;
        describe_size(floor, &floor->sizes[top], share, text);
        left.by_size[top] = 0;
    }
}
