/* Many frames of one link, on the threads of one process. */
#ifndef BL_SIM_RUNNER_H
#define BL_SIM_RUNNER_H

#include "link/chain.h"
#include "sim/counts.h"

typedef struct bl_runner bl_runner;

/* The runner goes on using `arena`. */
bl_status bl_runner_create(const bl_link *link, bl_machine machine, bl_arena *arena,
                           bl_runner **out, bl_error *error);

/* Tunes the link for an SNR, unless it is so tuned. `tuning` may be NULL. */
bl_status bl_runner_tune(bl_runner *runner, double snr_db, bl_tuning *tuning, bl_error *error);

/* Frame n of a series has the number offset + n step. The random numbers depend on that, the seed
 * and the SNR only, so links that are compared at one SNR meet the same payloads and noise. */
typedef struct {
    uint64_t seed, offset, step;
} bl_series_of_frames;

#define BL_LARGEST_RUN ((size_t)1 << 17)

typedef struct {
    bl_series_of_frames series;
    double snr_db;
    uint64_t first;
    size_t count;           /* at most BL_LARGEST_RUN */
    uint64_t enough_errors; /* after which no more need to be run */
} bl_run_of_frames;

bl_status bl_runner_run(bl_runner *runner, const bl_run_of_frames *frames, bl_error *error);

/* The outcomes of the last run, in frame order, up to the one that makes so many errors. So they do
 * not depend on the threads. */
bl_counts bl_runner_counts(const bl_runner *runner, uint64_t errors);

/* The fewest frames that keep its threads busy. */
size_t bl_runner_least_frames(const bl_runner *runner);

/* Frames that the caller has chosen, all at one SNR. */
typedef struct {
    double snr_db;
    const bl_trial *trials;
    size_t count;
} bl_trials;

bl_status bl_runner_try(bl_runner *runner, const bl_trials *list, bl_frame_outcome *outcomes,
                        bl_error *error);

/* `see` is called on any of the threads, for trial number n. */
typedef struct {
    void (*see)(void *context, size_t thread, size_t n, const bl_frame_view *view);
    void *context;
    bool decodes; /* else the frames go only as far as their LLRs */
} bl_inspector;

bl_status bl_runner_inspect(bl_runner *runner, const bl_trials *list, bl_inspector inspector,
                            bl_error *error);

#define BL_CRITICAL_REACH_DB 0.4

/* The mean of the SNRs at which `frames` frames start to decode. Each is looked for within
 * BL_CRITICAL_REACH_DB of `near_db`, for which the link is tuned, by scaling its noise. The frames
 * do not depend on `near_db`, and no simulation uses them. */
bl_status bl_runner_critical_snr(bl_runner *runner, uint64_t seed, double near_db, size_t frames,
                                 double *snr_db, bl_error *error);

#endif
