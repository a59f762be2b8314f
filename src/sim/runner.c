#include "sim/runner.h"

#include "core/decibel.h"
#include "core/monitor.h"

#include <omp.h>
#include <stdatomic.h>

#define BATCH_SECONDS 0.1
#define LARGEST_BATCH ((size_t)1 << 17)

/* A thread claims about this many bits' worth of frames at a time. */
#define CLAIM_BITS ((size_t)16000)

struct bl_runner {
    size_t threads, claim;
    bl_chain **chains; /* by thread */
    bl_frame_outcome *outcomes;
};

static bl_status create_chain(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain **chain,
                              bl_error *error)
{
    BL_NEW(*chain, 1, arena, error);
    return bl_chain_create(link, tier, arena, *chain, error);
}

bl_status bl_runner_create(const bl_link *link, bl_machine machine, bl_arena *arena,
                           bl_runner **out, bl_error *error)
{
    bl_runner *runner;
    BL_NEW(runner, 1, arena, error);
    runner->threads = machine.threads;
    runner->claim = 1 + CLAIM_BITS / link->coded_bits;
    BL_NEW(runner->outcomes, LARGEST_BATCH, arena, error);
    BL_NEW(runner->chains, machine.threads, arena, error);
    bl_status status = BL_OK;
    /* Each thread allocates its own chain, so that the memory is near its core. */
#pragma omp parallel for num_threads((int)machine.threads) schedule(static, 1)
    for (size_t t = 0; t < machine.threads; t++) {
        bl_arena own = {0};
        bl_error own_error;
        const bl_status own_status =
            create_chain(link, machine.tier, &own, &runner->chains[t], &own_error);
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

static size_t batch_size(const bl_runner *runner, const bl_stop_rule *rule, const bl_counts *counts)
{
    const double frames = (double)counts->frames;
    const double seconds = fmin(BATCH_SECONDS, rule->seconds - counts->seconds);
    /* Growth is limited because the first frames say little about the rate. */
    const double timely =
        counts->seconds > 0 ? fmin(frames / counts->seconds * seconds, 8 * frames) : 0;
    const size_t size = bl_round_up(1 + (size_t)fmax(0, timely), runner->threads);
    return BL_MIN(BL_MIN(size, LARGEST_BATCH), rule->max_frames - counts->frames);
}

/* Runs frames from `first` on, until `size` are done or they hold enough errors. Every frame that
 * is claimed is run, so the outcomes have no holes. Returns their number. */
static size_t run_frames(const bl_runner *runner, bl_random first, double n0, size_t size,
                         uint64_t enough_errors)
{
    atomic_size_t claimed = 0, errors = 0;
#pragma omp parallel num_threads((int)runner->threads)
    {
        bl_chain *const chain = runner->chains[omp_get_thread_num()];
        while (errors < enough_errors) {
            const size_t start = atomic_fetch_add(&claimed, runner->claim);
            if (start >= size)
                break;
            size_t found = 0;
            for (size_t f = start; f < BL_MIN(start + runner->claim, size); f++) {
                const bl_random random = {first.seed, first.point, first.frame + f};
                runner->outcomes[f] = bl_chain_run(chain, &random, n0);
                found += runner->outcomes[f].bit_errors > 0;
            }
            errors += found;
        }
    }
    return BL_MIN((size_t)claimed, size);
}

static void add(bl_counts *counts, bl_frame_outcome outcome)
{
    counts->frames++;
    counts->frame_errors += outcome.bit_errors > 0;
    counts->bit_errors += outcome.bit_errors;
    counts->bit_errors_squared += (double)outcome.bit_errors * outcome.bit_errors;
    counts->ldpc_frame_errors += outcome.ldpc_bit_errors > 0;
    counts->ldpc_bit_errors += outcome.ldpc_bit_errors;
    counts->iterations += outcome.iterations;
}

void bl_runner_batch(bl_runner *runner, uint64_t seed, double snr_db, const bl_stop_rule *rule,
                     bl_counts *counts)
{
    if (bl_stop_reason(rule, counts))
        return;
    const double start = bl_seconds();
    const bl_random first = {seed, .point = (uint64_t)llround(snr_db * 1e6), counts->frames};
    const size_t done =
        run_frames(runner, first, bl_from_db(-snr_db), batch_size(runner, rule, counts),
                   rule->errors - counts->frame_errors);
    for (size_t f = 0; f < done && counts->frame_errors < rule->errors; f++)
        add(counts, runner->outcomes[f]);
    counts->seconds += bl_seconds() - start;
}
