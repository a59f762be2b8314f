#include "rare/waterfall/ladder.h"

#include "rare/waterfall/own_snr.h"
#include "rare/waterfall/retries.h"
#include "rare/waterfall/step.h"
#include "theory/shannon.h"

#include <stdio.h>
#include <string.h>

#define MAX_RUNGS ((size_t)200)
_Static_assert((MAX_RUNGS + 1) * BL_CHAIN_MOVES <= BL_MAX_MOVES,
               "a frame could have too many moves");

#define WIDEST_GAP_DB 10.0

/* A larger carry would leave all the weight to one member. */
#define LARGEST_CARRY 1.5

/* The share of a population's worth that should survive a step, and the shares for which another
 * gap is tried. */
#define BEST_SURVIVAL 0.25
#define LEAST_SURVIVAL 0.12
#define MOST_SURVIVAL 0.6
#define TREND_WEIGHT 0.3
enum { GAP_ATTEMPTS = 8, EXPLORER = 0 };

typedef struct {
    double move_size; /* as in bl_step */
    bl_waterfall_model model;
    bl_population explorer;
    bl_population *replicas; /* those that have come so far; one that has not has `replica` 0 */
    size_t room;
} rung;

struct bl_ladder {
    bl_trial_source *source;
    bl_arena *arena;
    rung rungs[MAX_RUNGS];
    size_t count;
    double next_gap_db;
    double size_trend; /* the factor by which moves have lately shrunk from rung to rung */
    bool has_ended;
};

static double on_grid(double snr_db)
{
    return round(fmin(BL_LADDER_HIGHEST_DB, fmax(BL_LADDER_LOWEST_DB, snr_db)) /
                 BL_LADDER_GRID_DB) *
           BL_LADDER_GRID_DB;
}

static double snr_of(const bl_ladder *ladder, size_t index)
{
    return ladder->rungs[index].explorer.snr_db;
}

/* Of the explorer's first frames. */
static bl_status failing_share(const bl_trial_source *source, double snr_db, double *share,
                               bl_error *error)
{
    enum { FRAMES = 32 };
    BL_SCRATCH scratch = {0};
    bl_move frames[FRAMES];
    bl_trial trials[FRAMES];
    bl_frame_outcome *outcomes;
    for (size_t n = 0; n < FRAMES; n++) {
        frames[n] = (bl_move){NULL, n, 1, .strength = 1};
        trials[n] = bl_member_trial(source, &frames[n]);
    }
    BL_TRY(bl_run_trials(source, &(bl_trials){snr_db, trials, FRAMES}, &scratch, &outcomes, error));
    *share = 0;
    for (size_t n = 0; n < FRAMES; n++)
        *share += (outcomes[n].bit_errors > 0) / (double)FRAMES;
    return BL_OK;
}

/* Walks from the Shannon limit in growing strides, and then bisects. */
static bl_status find_start(const bl_trial_source *source, double *snr_db, bl_error *error)
{
    double too_low = -HUGE_VAL, too_high = HUGE_VAL, stride = 0.5;
    *snr_db = on_grid(bl_shannon_esn0_db(bl_link_efficiency(source->link)));
    for (;;) {
        double share;
        BL_TRY(failing_share(source, *snr_db, &share, error));
        if (share >= 0.2 && share <= 0.6)
            return BL_OK;
        if (share > 0.6)
            too_low = *snr_db;
        else
            too_high = *snr_db;
        *snr_db = on_grid(isinf(too_high)  ? too_low + stride
                          : isinf(too_low) ? too_high - stride
                                           : (too_low + too_high) / 2);
        if (*snr_db == too_low || *snr_db == too_high)
            return BL_OK;
        stride *= 2;
    }
}

bl_status bl_ladder_create(bl_trial_source *source, bl_arena *arena, bl_ladder **out,
                           bl_error *error)
{
    bl_ladder *ladder;
    BL_NEW(ladder, 1, arena, error);
    ladder->source = source;
    ladder->arena = arena;
    ladder->count = 1;
    ladder->size_trend = 1;
    /* A waterfall's width in dB falls with the root of the frame's length. */
    ladder->next_gap_db = 6 / sqrt((double)source->link->codec->sent_bits);
    rung *const first = &ladder->rungs[0];
    *first = (rung){0.3, .explorer.replica = EXPLORER};
    snprintf(source->activity, sizeof source->activity, "looking for the waterfall");
    BL_TRY(find_start(source, &first->explorer.snr_db, error));
    BL_TRY(bl_populations_start(source, &first->explorer, 1, arena, error));
    first->model = bl_first_model(source->link, first->explorer.snr_db, first->explorer.fer);
    *out = ladder;
    return BL_OK;
}

/* Steps from rung r have the numbers 2 r + 1, if they go to the next rung, and 2 r + 2. */
static size_t number_of_step(size_t from_rung, bool is_to_next_rung)
{
    return 2 * from_rung + (is_to_next_rung ? 1 : 2);
}

static bl_step step_from(const bl_ladder *ladder, size_t index, double snr_db, double move_size,
                         bool is_to_next_rung)
{
    const bl_link *const link = ladder->source->link;
    const bl_waterfall_model model = ladder->rungs[index].model;
    const double shortfall = bl_mean_shortfall(link, model, snr_db);
    const double carry =
        fmin(LARGEST_CARRY, shortfall - bl_mean_shortfall(link, model, model.snr_db));
    return (bl_step){snr_db, move_size, carry, shortfall,
                     .number = number_of_step(index, is_to_next_rung)};
}

/* The gap that would have had the best survival, had ln FER been a straight line. */
static double better_gap(double gap_db, double survival, double most_growth)
{
    const double factor = log(BEST_SURVIVAL) / log(fmin(0.99, fmax(0.01, survival)));
    return fmin(WIDEST_GAP_DB, fmax(BL_LADDER_GRID_DB, gap_db * fmin(most_growth, factor)));
}

static bl_status choose_next_snr(bl_ladder *ladder, double *snr_db, bl_error *error)
{
    const bl_population *const top = &ladder->rungs[ladder->count - 1].explorer;
    for (size_t attempt = 1;; attempt++) {
        BL_SCRATCH scratch = {0};
        bl_population thinned = *top;
        const double gap_db = ladder->next_gap_db;
        *snr_db = on_grid(top->snr_db + gap_db);
        const bl_step step = step_from(ladder, ladder->count - 1, *snr_db, 0, true);
        BL_TRY(bl_populations_thin(ladder->source, &thinned, 1, &step, &scratch, error));
        const double survival = bl_population_worth(&thinned) / (double)top->count;
        const bool suits = survival >= LEAST_SURVIVAL && survival <= MOST_SURVIVAL;
        /* One survival is a noisy guide, so a gap that suits is only nudged. */
        ladder->next_gap_db = suits ? sqrt(gap_db * better_gap(gap_db, survival, 1.4))
                                    : better_gap(gap_db, survival, 2);
        if (suits || attempt == GAP_ATTEMPTS || ladder->next_gap_db == gap_db)
            return BL_OK;
    }
}

static bl_status add_rung(bl_ladder *ladder, bl_error *error)
{
    const rung *const top = &ladder->rungs[ladder->count - 1];
    ladder->has_ended = top->explorer.fer < BL_LADDER_DEPTH ||
                        top->explorer.snr_db >= BL_LADDER_HIGHEST_DB || ladder->count == MAX_RUNGS;
    if (ladder->has_ended)
        return BL_OK;
    snprintf(ladder->source->activity, sizeof ladder->source->activity,
             "exploring the waterfall: FER about %.0e at %.3f dB", top->explorer.fer,
             top->explorer.snr_db);
    rung next = {.explorer = top->explorer};
    double snr_db;
    BL_TRY(choose_next_snr(ladder, &snr_db, error));
    bl_step step =
        step_from(ladder, ladder->count - 1, snr_db, top->move_size * ladder->size_trend, true);
    step.steered_size = &next.move_size;
    BL_TRY(bl_populations_step(ladder->source, &next.explorer, 1, &step, ladder->arena, error));
    next.model = bl_next_model(ladder->source->link, top->model, snr_db, next.explorer.fer);
    if (next.move_size > 0)
        ladder->size_trend = fmin(1, pow(ladder->size_trend, 1 - TREND_WEIGHT) *
                                         pow(next.move_size / top->move_size, TREND_WEIGHT));
    ladder->rungs[ladder->count++] = next;
    return BL_OK;
}

bl_status bl_ladder_rung(bl_ladder *ladder, size_t index, bl_rung *out, bool *exists,
                         bl_error *error)
{
    while (index >= ladder->count && !ladder->has_ended)
        BL_TRY(add_rung(ladder, error));
    *exists = index < ladder->count;
    if (*exists)
        *out = (bl_rung){snr_of(ladder, index), ladder->rungs[index].explorer.fer};
    return BL_OK;
}

/* The last rung that is not above the SNR; or the first. */
static bl_status rung_below(bl_ladder *ladder, double snr_db, size_t *index, bl_error *error)
{
    for (*index = 0; snr_of(ladder, *index) < snr_db; ++*index) {
        bl_rung next;
        bool exists;
        BL_TRY(bl_ladder_rung(ladder, *index + 1, &next, &exists, error));
        if (!exists || next.snr_db > snr_db)
            break;
    }
    return BL_OK;
}

bl_status bl_ladder_guess(bl_ladder *ladder, double snr_db, double *fer, bl_error *error)
{
    size_t index;
    BL_TRY(rung_below(ladder, snr_db, &index, error));
    const bl_population *const explorer = &ladder->rungs[index].explorer;
    *fer = explorer->count ? explorer->fer : explorer->unseen;
    if (index + 1 < ladder->count && ladder->rungs[index + 1].explorer.count) {
        const bl_population *const next = &ladder->rungs[index + 1].explorer;
        *fer *=
            pow(next->fer / *fer, (snr_db - explorer->snr_db) / (next->snr_db - explorer->snr_db));
    }
    if (*fer < BL_LADDER_DEPTH)
        *fer = 0;
    return BL_OK;
}

static bl_status make_room(rung *at, size_t replicas, bl_arena *arena, bl_error *error)
{
    const rung before = *at;
    if (replicas <= before.room)
        return BL_OK;
    BL_NEW(at->replicas, 2 * replicas, arena, error);
    at->room = 2 * replicas;
    if (before.room)
        memcpy(at->replicas, before.replicas, before.room * sizeof *before.replicas);
    return BL_OK;
}

/* Brings those of the replicas that have not reached a rung up to it, from the one below. */
static bl_status reach_rung(bl_ladder *ladder, size_t index, size_t first, size_t count,
                            bl_error *error)
{
    BL_SCRATCH scratch = {0};
    rung *const at = &ladder->rungs[index];
    bl_population *late;
    size_t late_count = 0;
    BL_TRY(make_room(at, first + count, ladder->arena, error));
    BL_NEW(late, count, &scratch, error);
    for (size_t r = first; r < first + count; r++)
        if (at->replicas[r].replica == 0)
            late[late_count++] =
                index ? at[-1].replicas[r] : (bl_population){r + 1, .snr_db = snr_of(ladder, 0)};
    if (late_count == 0)
        return BL_OK;
    if (index == 0) {
        BL_TRY(bl_populations_start(ladder->source, late, late_count, ladder->arena, error));
    } else {
        const bl_step step =
            step_from(ladder, index - 1, snr_of(ladder, index), at->move_size, true);
        BL_TRY(bl_populations_step(ladder->source, late, late_count, &step, ladder->arena, error));
    }
    for (size_t n = 0; n < late_count; n++)
        at->replicas[late[n].replica - 1] = late[n];
    return BL_OK;
}

bl_status bl_ladder_climb(bl_ladder *ladder, double snr_db, size_t first, size_t count,
                          bl_arena *arena, bl_population **out, bl_error *error)
{
    size_t below;
    BL_TRY(rung_below(ladder, snr_db, &below, error));
    for (size_t index = 0; index <= below; index++) {
        snprintf(ladder->source->activity, sizeof ladder->source->activity,
                 "%.3f dB: replicas %zu to %zu are at %.3f dB", snr_db, first + 1, first + count,
                 snr_of(ladder, index));
        BL_TRY(reach_rung(ladder, index, first, count, error));
    }
    const rung *const at = &ladder->rungs[below];
    const rung *const above = &ladder->rungs[BL_MIN(below + 1, ladder->count - 1)];
    BL_NEW(*out, count, arena, error);
    memcpy(*out, at->replicas + first, count * sizeof **out);
    const bl_step step =
        step_from(ladder, below, snr_db, sqrt(at->move_size * above->move_size), false);
    if (snr_db != snr_of(ladder, below))
        BL_TRY(bl_populations_step(ladder->source, *out, count, &step, arena, error));
    return bl_populations_confirm(ladder->source, *out, count, arena, error);
}
