#include "rare/waterfall/start.h"

#include "rare/waterfall/own_snr.h"
#include "theory/shannon.h"

#define ENOUGH_TRAPS 12

#define FRAMES_AT_ONCE ((size_t)4096)

double bl_on_ladder_grid(double snr_db)
{
    return round(fmin(BL_LADDER_HIGHEST_DB, fmax(BL_LADDER_LOWEST_DB, snr_db)) /
                 BL_LADDER_GRID_DB) *
           BL_LADDER_GRID_DB;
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
bl_status bl_find_waterfall(const bl_trial_source *source, double *snr_db, bl_error *error)
{
    double too_low = -HUGE_VAL, too_high = HUGE_VAL, stride = 0.5;
    *snr_db = bl_on_ladder_grid(bl_shannon_esn0_db(bl_link_efficiency(source->link)));
    for (;;) {
        double share;
        BL_TRY(failing_share(source, *snr_db, &share, error));
        if (share >= 0.2 && share <= 0.6)
            return BL_OK;
        if (share > 0.6)
            too_low = *snr_db;
        else
            too_high = *snr_db;
        *snr_db = bl_on_ladder_grid(isinf(too_high)  ? too_low + stride
                                    : isinf(too_low) ? too_high - stride
                                                     : (too_low + too_high) / 2);
        if (*snr_db == too_low || *snr_db == too_high)
            return BL_OK;
        stride *= 2;
    }
}

bl_status bl_populations_start(const bl_trial_source *source, bl_population *populations,
                               size_t count, bl_arena *arena, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    for (bl_population *p = populations; p < populations + count; p++) {
        bl_move *frames;
        *p = (bl_population){p->replica, p->snr_db, .fer = 1, .count = BL_POPULATION};
        BL_NEW(frames, BL_POPULATION, arena, error);
        BL_NEW(p->members, BL_POPULATION, &scratch, error);
        for (size_t m = 0; m < BL_POPULATION; m++) {
            const uint64_t number = bl_splitting_number(p->replica, 0, m);
            bl_rng rng = bl_splitting_rng(source, number);
            frames[m] = (bl_move){.number = number,
                                  .share = 1,
                                  .strength = 1,
                                  .sets_own_snr = bl_carries_own_snr(source->link),
                                  .shortfall = bl_rng_gaussian(&rng)};
            p->members[m] = (bl_member){&frames[m], .weight = 1};
        }
    }
    return bl_populations_thin(source, populations, count,
                               &(bl_step){.snr_db = populations[0].snr_db}, arena, error);
}

/* Tries the population's next plain frames. It counts all that are trapped in `traps`, and keeps as
 * many as it has room for. A trap is a matter of a few bits, so no frame sets its own SNR. */
static bl_status try_frames(const bl_trial_source *source, size_t count, bl_population *population,
                            double *traps, bl_arena *arena, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_trial_queue q;
    bl_move *frames;
    BL_TRY(bl_queue_create(source, count, &scratch, &q, error));
    BL_NEW(frames, count, &scratch, error);
    for (size_t n = 0; n < count; n++) {
        const uint64_t number = bl_plain_number(population->replica, population->decoded);
        frames[n] = (bl_move){NULL, number, 1, .strength = 1};
        bl_queue_add(&q, &frames[n], &population->decoded);
    }
    BL_TRY(bl_queue_run(&q, population->snr_db, &scratch, error));
    for (size_t n = 0; n < count; n++) {
        if (!bl_member_fails(population, bl_member_of(NULL, 1, q.outcomes[n])))
            continue;
        ++*traps;
        if (population->count == BL_POPULATION)
            continue;
        bl_move *kept;
        BL_NEW(kept, 1, arena, error);
        *kept = frames[n];
        population->members[population->count++] = bl_member_of(kept, 1, q.outcomes[n]);
    }
    return BL_OK;
}

/* Goes on until it has tried so many frames in all. */
static bl_status trap_frames(const bl_trial_source *source, size_t frames,
                             bl_population *population, double *traps, bl_arena *arena,
                             bl_error *error)
{
    if (population->decoded == 0)
        BL_NEW(population->members, BL_POPULATION, arena, error);
    while (population->decoded < frames)
        BL_TRY(try_frames(source, BL_MIN(FRAMES_AT_ONCE, frames - population->decoded), population,
                          traps, arena, error));
    population->fer = *traps / (double)frames;
    population->unseen = 1 / (double)frames;
    population->spread = 1 / fmax(1, *traps);
    return BL_OK;
}

bl_status bl_population_trap(const bl_trial_source *source, size_t frames,
                             bl_population *population, bl_arena *arena, bl_error *error)
{
    double traps = 0;
    return trap_frames(source, frames, population, &traps, arena, error);
}

/* It gives up if a third of the frames bring none. */
bl_status bl_population_seek_traps(const bl_trial_source *source, size_t most_frames,
                                   bl_population *population, bl_arena *arena, bl_error *error)
{
    double traps = 0;
    for (size_t frames = BL_POPULATION; frames <= most_frames && traps < ENOUGH_TRAPS;
         frames += frames / 8) {
        if (traps == 0 && 3 * frames > most_frames)
            break;
        BL_TRY(trap_frames(source, frames, population, &traps, arena, error));
    }
    return BL_OK;
}
