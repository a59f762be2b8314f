#include "sim/runner.h"

#include "core/decibel.h"
#include "core/monitor.h"
#include "tuning/meter.h"

#include <omp.h>
#include <stdatomic.h>

/* A thread claims about this many bits' worth of frames at a time. */
#define CLAIM_BITS ((size_t)16000)

/* A decoder's lanes run empty at the end of each run, so a run fills them at least this often.
 */
#define FRAMES_PER_LANE ((size_t)8)

typedef struct {
    double snr_db;
    bl_tuning tuning;
} tuning_at;

struct bl_runner {
    size_t threads, claim;
    bl_chain **chains; /* by thread */
    bl_frame_outcome *outcomes;
    bl_arena *arena;
    bl_meter *meter; /* NULL if the link needs no tuning */
    bl_tuning tuning;
    double tuned_db;
    tuning_at *known; /* searches come back to their SNRs */
    size_t known_count;
    bl_run_of_frames last;
    size_t done; /* of those */
    double seconds;
};

bl_status bl_runner_create(const bl_link *link, bl_machine machine, bl_arena *arena,
                           bl_runner **out, bl_error *error)
{
    bl_runner *runner;
    BL_NEW(runner, 1, arena, error);
    runner->threads = machine.threads;
    runner->arena = arena;
    runner->tuning = bl_plain_tuning(link);
    runner->tuned_db = (double)NAN;
    if (bl_link_needs_tuning(link))
        BL_TRY(bl_meter_create(link, machine.tier, NULL, arena, &runner->meter, error));
    runner->claim = 1 + CLAIM_BITS / link->codec->sent_bits;
    BL_NEW(runner->outcomes, BL_LARGEST_RUN, arena, error);
    BL_NEW(runner->chains, machine.threads, arena, error);
    bl_status status = BL_OK;
    /* Each thread allocates its own chain, so that the memory is near its core. */
#pragma omp parallel for num_threads((int)machine.threads) schedule(static, 1)
    for (size_t t = 0; t < machine.threads; t++) {
        bl_arena own = {0};
        bl_error own_error;
        const bl_status own_status =
            bl_chain_create(link, machine.tier, &own, &runner->chains[t], &own_error);
#pragma omp critical
        {
            bl_arena_adopt(arena, &own);
            if (own_status != BL_OK) {
                status = own_status;
                *error = own_error;
            }
        }
    }
    *out = runner;
    return status;
}

static bl_status find_tuning(bl_runner *runner, double snr_db, bl_error *error)
{
    for (size_t k = 0; k < runner->known_count; k++) {
        if (runner->known[k].snr_db == snr_db) {
            runner->tuning = runner->known[k].tuning;
            return BL_OK;
        }
    }
    BL_TRY(bl_meter_tune(runner->meter, snr_db, runner->arena, &runner->tuning, error));
    BL_GROW(runner->known, runner->known_count, runner->arena, error);
    runner->known[runner->known_count++] = (tuning_at){snr_db, runner->tuning};
    return BL_OK;
}

bl_status bl_runner_tune(bl_runner *runner, double snr_db, bl_tuning *tuning, bl_error *error)
{
    if (runner->meter && snr_db != runner->tuned_db) {
        BL_TRY(find_tuning(runner, snr_db, error));
        for (size_t t = 0; t < runner->threads; t++)
            bl_chain_tune(runner->chains[t], &runner->tuning);
        runner->tuned_db = snr_db;
    }
    if (tuning)
        *tuning = runner->tuning;
    return BL_OK;
}

size_t bl_runner_least_frames(const bl_runner *runner)
{
    const size_t lanes = bl_chain_lanes(runner->chains[0]);
    return runner->threads * (lanes > 1 ? FRAMES_PER_LANE * lanes : 1);
}

typedef struct {
    const bl_runner *runner;
    atomic_size_t claimed, errors;
} shared_run;

/* One thread's claim on it. */
typedef struct {
    shared_run *whole;
    size_t next, end;
} claim;

static uint64_t number_of(const bl_run_of_frames *frames, size_t n)
{
    return frames->series.offset + (frames->first + n) * frames->series.step;
}

/* Every frame that is claimed is run, so the outcomes have no holes. */
static bool next_frame(void *context, bl_trial *trial)
{
    claim *const own = context;
    shared_run *const whole = own->whole;
    const bl_run_of_frames *const frames = &whole->runner->last;
    if (own->next >= own->end) {
        if (whole->errors >= frames->enough_errors || whole->claimed >= frames->count)
            return false;
        own->next = atomic_fetch_add(&whole->claimed, whole->runner->claim);
        own->end = BL_MIN(own->next + whole->runner->claim, frames->count);
    }
    *trial = (bl_trial){
        {frames->series.seed, bl_point_of(frames->snr_db), .frame = number_of(frames, own->next)},
        .number = own->next};
    return own->next++ < own->end;
}

static void take_outcome(void *context, size_t number, bl_frame_outcome outcome)
{
    shared_run *const whole = ((claim *)context)->whole;
    whole->runner->outcomes[number] = outcome;
    if (outcome.bit_errors > 0)
        whole->errors++;
}

bl_status bl_runner_run(bl_runner *runner, const bl_run_of_frames *frames, bl_error *error)
{
    BL_TRY(bl_runner_tune(runner, frames->snr_db, NULL, error));
    const double start = bl_seconds(), n0 = bl_from_db(-frames->snr_db);
    shared_run whole = {runner, 0, 0};
    runner->last = *frames;
#pragma omp parallel num_threads((int)runner->threads)
    bl_chain_run_all(runner->chains[omp_get_thread_num()],
                     (bl_frame_feed){next_frame, take_outcome, &(claim){.whole = &whole}}, n0);
    runner->done = BL_MIN((size_t)whole.claimed, frames->count);
    runner->seconds = bl_seconds() - start;
    return BL_OK;
}

bl_counts bl_runner_counts(const bl_runner *runner, uint64_t errors)
{
    bl_counts counts = {0};
    while (counts.frames < runner->done && counts.frame_errors < errors)
        bl_counts_add_frame(&counts, number_of(&runner->last, counts.frames),
                            &runner->outcomes[counts.frames]);
    counts.seconds =
        runner->seconds * (double)counts.frames / (double)BL_MAX(runner->done, (size_t)1);
    return counts;
}

typedef struct {
    const bl_trials *list;
    bl_frame_outcome *outcomes;
    atomic_size_t claimed;
} shared_trials;

static bool next_trial(void *context, bl_trial *trial)
{
    shared_trials *const shared = context;
    const size_t n = atomic_fetch_add(&shared->claimed, 1);
    if (n >= shared->list->count)
        return false;
    *trial = shared->list->trials[n];
    trial->number = n;
    return true;
}

static void take_trial(void *context, size_t number, bl_frame_outcome outcome)
{
    ((shared_trials *)context)->outcomes[number] = outcome;
}

bl_status bl_runner_try(bl_runner *runner, const bl_trials *list, bl_frame_outcome *outcomes,
                        bl_error *error)
{
    BL_TRY(bl_runner_tune(runner, list->snr_db, NULL, error));
    shared_trials shared = {list, outcomes, 0};
#pragma omp parallel num_threads((int)runner->threads)
    bl_chain_run_all(runner->chains[omp_get_thread_num()],
                     (bl_frame_feed){next_trial, take_trial, &shared}, bl_from_db(-list->snr_db));
    return BL_OK;
}

bl_status bl_runner_inspect(bl_runner *runner, const bl_trials *list, bl_inspector inspector,
                            bl_error *error)
{
    BL_TRY(bl_runner_tune(runner, list->snr_db, NULL, error));
#pragma omp parallel for num_threads((int)runner->threads) schedule(dynamic)
    for (size_t n = 0; n < list->count; n++) {
        const size_t thread = (size_t)omp_get_thread_num();
        bl_chain *const chain = runner->chains[thread];
        bl_chain_observe(chain, (bl_observers){.sees_decisions = inspector.decodes});
        bl_chain_start(chain, &list->trials[n], bl_from_db(-list->snr_db));
        if (inspector.decodes)
            bl_chain_finish(chain);
        const bl_frame_view view = bl_chain_view(chain);
        inspector.see(inspector.context, thread, n, &view);
    }
    return BL_OK;
}

bl_status bl_runner_critical_snr(bl_runner *runner, uint64_t seed, double near_db, size_t frames,
                                 double *snr_db, bl_error *error)
{
    enum { BISECTIONS = 5 };
    const double step_db = 2 * BL_CRITICAL_REACH_DB / (1 << BISECTIONS);
    BL_TRY(bl_runner_tune(runner, near_db, NULL, error));
    size_t steps = 0; /* whole numbers, so that the order of the sum does not matter */
#pragma omp parallel for num_threads((int)runner->threads) schedule(dynamic) reduction(+ : steps)
    for (size_t frame = 0; frame < frames; frame++) {
        /* Each frame's grid is shifted a little, which makes the mean finer than the step. */
        const double lowest_db = near_db - BL_CRITICAL_REACH_DB +
                                 step_db * (((double)frame + 0.5) / (double)frames - 0.5);
        const bl_random random = {seed, BL_POINT_DESIGN, .frame = frame};
        size_t failing = 0;
        for (size_t half = 1 << (BISECTIONS - 1); half > 0; half /= 2) {
            const double n0 = bl_from_db(-lowest_db - step_db * (double)(failing + half));
            failing += bl_chain_run(runner->chains[omp_get_thread_num()], &random, n0).bit_errors
                           ? half
                           : 0;
        }
        steps += failing;
    }
    *snr_db = near_db - BL_CRITICAL_REACH_DB + step_db * ((double)steps / (double)frames + 0.5);
    return BL_OK;
}
