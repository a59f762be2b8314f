/* simulate: error rates at an SNR. */
#include "core/decibel.h"
#include "study/link_task.h"

#include <inttypes.h>
#include <string.h>

#define DEFAULT_MAX_FRAMES 1000000

static const bl_column_spec columns[] = {
    BL_DECIBELS("esn0_db", ALWAYS),
    BL_DECIBELS("ebn0_db", ALWAYS),
    BL_TALLY("frames", "frame", ALWAYS),
    BL_TALLY("frame_errors", "frame", ALWAYS),
    BL_TALLY("bit_errors", "bit", IN_DATA),
    BL_PROBABILITY("fer", ALWAYS),
    BL_PROBABILITY("fer_low", ALWAYS),
    BL_PROBABILITY("fer_high", ALWAYS),
    BL_PROBABILITY("ber", ALWAYS),
    BL_PROBABILITY("ber_low", IN_DATA),
    BL_PROBABILITY("ber_high", IN_DATA),
    BL_TALLY("ldpc_frame_errors", "frame", IN_DATA),
    BL_TALLY("ldpc_bit_errors", "bit", IN_DATA),
    BL_PROBABILITY("ldpc_fer", ALWAYS),
    BL_PROBABILITY("ldpc_ber", IN_DATA),
    BL_REAL("mean_iterations", "iteration", ALWAYS),
    BL_REAL("frames_per_s", "frame/s", IN_DATA),
    BL_REAL("mbit_per_s", "Mbit/s", ALWAYS),
    BL_REAL("seconds", "s", IN_DATA),
    BL_WORDS("stop", ALWAYS),
    BL_LINK_COLUMNS,
    BL_TALLY("total_iterations", "iteration", NEVER),
    BL_REAL("bit_errors_squared", "bit^2", NEVER),
};

static bl_status prepare(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;
    BL_TRY(bl_link_task_prepare(task, error));
    if (isnan(settings->esn0) && isnan(settings->ebn0) && isnan(settings->peak_snr))
        return BL_REFUSE(error, "simulate needs an SNR: give esn0, ebn0 or peak_snr");
    if (settings->stop.max_frames == 0)
        settings->stop.max_frames = DEFAULT_MAX_FRAMES;
    const double efficiency_db = bl_to_db(bl_task_get(task, "efficiency"));
    const double peak_db = bl_to_db(bl_constellation_peak_power(settings->link.points));
    /* fmax passes over those that are not set. */
    const double esn0_db =
        fmax(settings->esn0, fmax(settings->ebn0 + efficiency_db, settings->peak_snr - peak_db));
    bl_task_set(task, "esn0_db", esn0_db);
    bl_task_set(task, "ebn0_db", isnan(settings->ebn0) ? esn0_db - efficiency_db : settings->ebn0);
    if (isnan(settings->peak_snr))
        return BL_OK;
    return bl_task_set_optional(task, (bl_column_spec)BL_DECIBELS("peak_snr_db", ALWAYS),
                                settings->peak_snr, error);
}

static uint64_t stored(const bl_task *task, const char *column)
{
    return (uint64_t)fmin(fmax(0, bl_task_get(task, column)), 0x1p63);
}

/* All zero for a row that has not run. */
static bl_counts load_counts(const bl_task *task)
{
    return (bl_counts){.frames = stored(task, "frames"),
                       .frame_errors = BL_MIN(stored(task, "frame_errors"), stored(task, "frames")),
                       .bit_errors = stored(task, "bit_errors"),
                       .ldpc_frame_errors = stored(task, "ldpc_frame_errors"),
                       .ldpc_bit_errors = stored(task, "ldpc_bit_errors"),
                       .iterations = stored(task, "total_iterations"),
                       .bit_errors_squared = fmax(0, bl_task_get(task, "bit_errors_squared")),
                       .seconds = fmax(0, bl_task_get(task, "seconds"))};
}

static void store_counts(const bl_task *task, const bl_link *link, const bl_counts *counts)
{
    const double frames = (double)counts->frames, bits = frames * (double)link->payload_bits;
    const bl_interval fer = bl_binomial_interval(counts->frame_errors, counts->frames);
    const bl_interval ber = bl_ber_interval(counts, (double)link->payload_bits);
    bl_task_set(task, "frames", frames);
    bl_task_set(task, "frame_errors", (double)counts->frame_errors);
    bl_task_set(task, "bit_errors", (double)counts->bit_errors);
    bl_task_set(task, "bit_errors_squared", counts->bit_errors_squared);
    bl_task_set(task, "fer", (double)counts->frame_errors / frames);
    bl_task_set(task, "fer_low", fer.low);
    bl_task_set(task, "fer_high", fer.high);
    bl_task_set(task, "ber", (double)counts->bit_errors / bits);
    bl_task_set(task, "ber_low", ber.low);
    bl_task_set(task, "ber_high", ber.high);
    bl_task_set(task, "ldpc_frame_errors", (double)counts->ldpc_frame_errors);
    bl_task_set(task, "ldpc_bit_errors", (double)counts->ldpc_bit_errors);
    bl_task_set(task, "ldpc_fer", (double)counts->ldpc_frame_errors / frames);
    bl_task_set(task, "ldpc_ber",
                (double)counts->ldpc_bit_errors / (frames * (double)link->information_bits));
    bl_task_set(task, "total_iterations", (double)counts->iterations);
    bl_task_set(task, "mean_iterations", (double)counts->iterations / frames);
    bl_task_set(task, "seconds", counts->seconds);
    bl_task_set(task, "frames_per_s", frames / counts->seconds);
    bl_task_set(task, "mbit_per_s", 1e-6 * bits / counts->seconds);
    bl_task_extras(task)->has_result = true;
}

typedef struct {
    const bl_link *link;
    bl_runner *runner;
    double ends_above_db; /* where stop_below has cut the curve off */
} curve;

static bl_status run(const bl_task *task, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    curve *state = *task->curve_state;
    if (!state) {
        BL_NEW(state, 1, task->curve_arena, error);
        BL_TRY(bl_link_task_start(task, &state->link, &state->runner, error));
        state->ends_above_db = HUGE_VAL;
        *task->curve_state = state;
    }
    const double esn0_db = bl_task_get(task, "esn0_db");
    if (esn0_db > state->ends_above_db)
        return BL_OK;

    bl_counts counts = load_counts(task);
    const bool is_stored =
        bl_stop_reason(&settings->stop, &counts) &&
        strcmp(bl_results_text(task->results, task->row, "stop"), "unfinished") != 0;
    if (!bl_stop_reason(&settings->stop, &counts)) {
        BL_TRY(bl_task_record_settings(task, error));
        BL_TRY(bl_task_set_text(task, "stop", "unfinished", error));
    }
    while (!bl_stop_reason(&settings->stop, &counts)) {
        bl_runner_batch(state->runner, settings->seed, esn0_db, &settings->stop, &counts);
        store_counts(task, state->link, &counts);
        char text[100];
        snprintf(text, sizeof text, "%.3f dB: %" PRIu64 " errors in %" PRIu64 " frames", esn0_db,
                 counts.frame_errors, counts.frames);
        BL_TRY(bl_monitor_report(task->monitor, text, bl_seconds_left(&settings->stop, &counts),
                                 error));
    }
    /* A run without errors shows no more than that FER is below about one in its frames. */
    if (fmax(1, (double)counts.frame_errors) < settings->stop_below * (double)counts.frames)
        state->ends_above_db = esn0_db;
    return is_stored
               ? BL_OK
               : bl_task_set_text(task, "stop", bl_stop_reason(&settings->stop, &counts), error);
}

const bl_job bl_job_simulate = {columns, BL_COUNT(columns), prepare, run};
