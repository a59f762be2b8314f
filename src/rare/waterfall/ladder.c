#include "rare/waterfall/ladder.h"

#include "rare/waterfall/own_snr.h"
#include "rare/waterfall/retries.h"
#include "rare/waterfall/step.h"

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
enum { GAP_ATTEMPTS = 8 };

/* The explorers' numbers as replicas. A ladder's replicas follow its explorer. */
enum { WATERFALL_EXPLORER = 0, TRAP_EXPLORER = 2 * BL_MAX_REPLICAS };

/* The explorer of traps needs the first number of them, and a replica starts from about the second.
 */
enum { FEWEST_TRAPS = 3, FIRST_TRAPS = 4 };

/* In a code of fewer bits, the waterfall's ladder sees traps well enough if this share of its
 * frames are trapped at the foot. In a longer one they may all stem from a single trap. */
#define VERY_SHORT_BITS 1000
#define SHARE_OFTEN_TRAPPED 0.25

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
    size_t base; /* the last rung at the first SNR */
    double next_gap_db;
    double size_trend; /* the factor by which moves have lately shrunk from rung to rung */
    bool has_ended;
};

static double snr_of(const bl_ladder *ladder, size_t index)
{
    return ladder->rungs[index].explorer.snr_db;
}

static bl_status new_ladder(bl_trial_source *source, size_t explorer, bl_arena *arena,
                            bl_ladder **out, bl_error *error)
{
    bl_ladder *ladder;
    BL_NEW(ladder, 1, arena, error);
    ladder->source = source;
    ladder->arena = arena;
    ladder->count = 1;
    ladder->size_trend = 1;
    /* A waterfall's width in dB falls with the root of the frame's length. */
    ladder->next_gap_db = 6 / sqrt((double)source->link->codec->sent_bits);
    ladder->rungs[0] = (rung){0.3, .explorer.replica = explorer};
    *out = ladder;
    return BL_OK;
}

bl_status bl_ladder_create(bl_trial_source *source, bl_arena *arena, bl_ladder **out,
                           bl_error *error)
{
    bl_ladder *ladder;
    BL_TRY(new_ladder(source, WATERFALL_EXPLORER, arena, &ladder, error));
    rung *const first = &ladder->rungs[0];
    snprintf(source->activity, sizeof source->activity, "looking for the waterfall");
    BL_TRY(bl_find_waterfall(source, &first->explorer.snr_db, error));
    BL_TRY(bl_populations_start(source, &first->explorer, 1, arena, error));
    first->model = bl_first_model(source->link, first->explorer.snr_db, first->explorer.fer);
    *out = ladder;
    return BL_OK;
}

static bool is_for_traps(const bl_ladder *ladder)
{
    return ladder->rungs[0].explorer.replica == TRAP_EXPLORER;
}

bool bl_ladder_covers(const bl_ladder *ladder, bl_member member)
{
    return bl_member_fails(&ladder->rungs[ladder->base].explorer, member);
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
    bl_step step = {snr_db, ladder->rungs[index].explorer.trapped_bits, move_size,
                    .number = number_of_step(index, is_to_next_rung)};
    if (!is_for_traps(ladder)) {
        step.shortfall = bl_mean_shortfall(link, model, snr_db);
        step.carry =
            fmin(LARGEST_CARRY, step.shortfall - bl_mean_shortfall(link, model, model.snr_db));
    }
    return step;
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
        *snr_db = bl_on_ladder_grid(top->snr_db + gap_db);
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

/* Takes the explorer to a new rung. */
static bl_status explore(bl_ladder *ladder, double snr_db, uint32_t trapped_bits, bl_error *error)
{
    const rung *const top = &ladder->rungs[ladder->count - 1];
    rung next = {.explorer = top->explorer};
    bl_step step =
        step_from(ladder, ladder->count - 1, snr_db, top->move_size * ladder->size_trend, true);
    step.trapped_bits = trapped_bits;
    step.steered_size = &next.move_size;
    BL_TRY(bl_populations_step(ladder->source, &next.explorer, 1, &step, ladder->arena, error));
    if (!is_for_traps(ladder))
        next.model = bl_next_model(ladder->source->link, top->model, snr_db, next.explorer.fer);
    if (next.move_size > 0)
        ladder->size_trend = fmin(1, pow(ladder->size_trend, 1 - TREND_WEIGHT) *
                                         pow(next.move_size / top->move_size, TREND_WEIGHT));
    ladder->rungs[ladder->count++] = next;
    return BL_OK;
}

static bl_status add_rung(bl_ladder *ladder, bl_error *error)
{
    const bl_population *const top = &ladder->rungs[ladder->count - 1].explorer;
    ladder->has_ended = top->fer < BL_LADDER_DEPTH || top->snr_db >= BL_LADDER_HIGHEST_DB ||
                        ladder->count == MAX_RUNGS;
    if (ladder->has_ended)
        return BL_OK;
    snprintf(ladder->source->activity, sizeof ladder->source->activity,
             "exploring the %s: FER about %.0e at %.3f dB",
             is_for_traps(ladder) ? "floor" : "waterfall", top->fer, top->snr_db);
    double snr_db;
    BL_TRY(choose_next_snr(ladder, &snr_db, error));
    return explore(ladder, snr_db, top->trapped_bits, error);
}

static double share_trapped_with(const bl_population *population, uint32_t bits)
{
    size_t count = 0;
    for (size_t m = 0; m < population->count; m++)
        count += population->members[m].trapped_bits >= bits;
    return (double)count / (double)BL_MAX(population->count, 1);
}

/* Adds rungs at the first SNR until they ask for `goal` bits, or the explorer dies out. The first
 * asks for no more, and only fills the population up. */
static bl_status grow_traps(bl_ladder *ladder, uint32_t goal, bl_error *error)
{
    for (uint32_t bits = ladder->rungs[0].explorer.trapped_bits;;) {
        BL_TRY(explore(ladder, snr_of(ladder, 0), bits, error));
        const bl_population *const top = &ladder->rungs[++ladder->base].explorer;
        if (bits == goal || top->count == 0)
            return BL_OK;
        do
            bits++;
        while (bits < goal && (share_trapped_with(top, bits + 1) >= BEST_SURVIVAL ||
                               ladder->count >= MAX_RUNGS / 2));
    }
}

bl_status bl_ladder_seek_traps(bl_ladder *waterfall, size_t most_frames, bl_traps *out,
                               bl_error *error)
{
    bl_trial_source *const source = waterfall->source;
    const uint32_t goal = (uint32_t)source->link->codec->outer_corrects + 1;
    bl_rung foot = {.fer = 1};
    bool exists = true;
    size_t index = 0;
    *out = (bl_traps){.most_frames = most_frames};
    for (; exists && foot.fer > BL_FER_AT_FOOT; index++)
        BL_TRY(bl_ladder_rung(waterfall, index, &foot, &exists, error));
    if (!exists ||
        (source->link->codec->sent_bits < VERY_SHORT_BITS &&
         share_trapped_with(&waterfall->rungs[index - 1].explorer, goal) >= SHARE_OFTEN_TRAPPED))
        return BL_OK;

    bl_ladder *ladder;
    BL_TRY(new_ladder(source, TRAP_EXPLORER, waterfall->arena, &ladder, error));
    bl_population *const first = &ladder->rungs[0].explorer;
    first->snr_db = foot.snr_db;
    first->trapped_bits = (goal + 2) / 3; /* smaller traps are common, and seldom grow so far */
    snprintf(source->activity, sizeof source->activity, "%.3f dB: looking for trapped frames",
             foot.snr_db);
    BL_TRY(bl_population_seek_traps(source, most_frames, first, ladder->arena, error));
    if (first->count < FEWEST_TRAPS) {
        out->were_too_few = first->count > 0;
        return BL_OK;
    }
    BL_TRY(grow_traps(ladder, goal, error));
    out->ladder = ladder->rungs[ladder->base].explorer.count > 0 ? ladder : NULL;
    return BL_OK;
}

bl_status bl_ladder_rung(bl_ladder *ladder, size_t index, bl_rung *out, bool *exists,
                         bl_error *error)
{
    index += ladder->base;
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
    for (*index = ladder->base; snr_of(ladder, *index) < snr_db; ++*index) {
        if (*index + 1 == ladder->count)
            BL_TRY(add_rung(ladder, error));
        if (*index + 1 == ladder->count || snr_of(ladder, *index + 1) > snr_db)
            break;
    }
    return BL_OK;
}

bl_status bl_ladder_explorer(bl_ladder *ladder, double snr_db, const bl_population **out,
                             bl_error *error)
{
    size_t index;
    BL_TRY(rung_below(ladder, snr_db, &index, error));
    *out = &ladder->rungs[index].explorer;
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

static bl_status start_replicas(const bl_ladder *ladder, bl_population *replicas, size_t count,
                                bl_error *error)
{
    const bl_population *const explorer = &ladder->rungs[0].explorer;
    if (!is_for_traps(ladder))
        return bl_populations_start(ladder->source, replicas, count, ladder->arena, error);
    for (size_t r = 0; r < count; r++) {
        replicas[r].trapped_bits = explorer->trapped_bits;
        BL_TRY(bl_population_trap(ladder->source, (size_t)(FIRST_TRAPS / explorer->fer),
                                  &replicas[r], ladder->arena, error));
    }
    return BL_OK;
}

/* Brings those of the replicas that have not reached a rung up to it, from the one below. */
static bl_status reach_rung(bl_ladder *ladder, size_t index, size_t first, size_t count,
                            bl_error *error)
{
    BL_SCRATCH scratch = {0};
    rung *const at = &ladder->rungs[index];
    const size_t first_number = at->explorer.replica + 1;
    bl_population *late;
    size_t late_count = 0;
    BL_TRY(make_room(at, first + count, ladder->arena, error));
    BL_NEW(late, count, &scratch, error);
    for (size_t r = first; r < first + count; r++)
        if (at->replicas[r].replica == 0)
            late[late_count++] =
                index ? at[-1].replicas[r]
                      : (bl_population){first_number + r, .snr_db = snr_of(ladder, 0)};
    if (late_count == 0)
        return BL_OK;
    if (index == 0) {
        BL_TRY(start_replicas(ladder, late, late_count, error));
    } else {
        bl_step step = step_from(ladder, index - 1, snr_of(ladder, index), at->move_size, true);
        step.trapped_bits = at->explorer.trapped_bits;
        BL_TRY(bl_populations_step(ladder->source, late, late_count, &step, ladder->arena, error));
    }
    for (size_t n = 0; n < late_count; n++)
        at->replicas[late[n].replica - first_number] = late[n];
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
