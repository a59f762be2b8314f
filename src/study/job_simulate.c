/* simulate: error rates at an SNR. */
#include "core/decibel.h"
#include "sim/critical.h"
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

/* Where some bits of a symbol are not coded. */
static const bl_column_spec split_columns[] = {
    BL_TALLY("coded_frame_errors", "frame", IN_DATA),
    BL_TALLY("coded_bit_errors", "bit", IN_DATA),
    BL_PROBABILITY("coded_fer", ALWAYS),
    BL_PROBABILITY("coded_ber", IN_DATA),
    BL_TALLY("uncoded_frame_errors", "frame", IN_DATA),
    BL_TALLY("uncoded_bit_errors", "bit", IN_DATA),
    BL_PROBABILITY("uncoded_fer", ALWAYS),
    BL_PROBABILITY("uncoded_ber", IN_DATA),
};

/* With an amplifier, Es/N0 and Eb/N0 are those that arrive, and are known once the link is tuned.
 */
static void store_esn0(const bl_task *task, double esn0_db)
{
    const double ebn0_db = esn0_db - bl_to_db(bl_task_get(task, "efficiency"));
    bl_task_set(task, "esn0_db", esn0_db);
    bl_task_set(task, "ebn0_db", isnan(task->settings->ebn0) ? ebn0_db : task->settings->ebn0);
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    static const bl_column_spec peak = BL_DECIBELS("peak_snr_db", ALWAYS),
                                saturated = BL_DECIBELS("csat_n_db", ALWAYS);
    bl_settings *const settings = task->settings;
    const bool is_saturated = !isnan(settings->csat_n);
    if (is_saturated || !isnan(settings->peak_snr)) {
        BL_TRY(bl_task_add_columns(task, is_saturated ? &saturated : &peak, 1, error));
        bl_task_set(task, is_saturated ? saturated.name : peak.name,
                    fmax(settings->csat_n, settings->peak_snr));
    }
    BL_TRY(bl_task_add_columns(task, columns, BL_COUNT(columns), error));
    BL_TRY(bl_link_task_prepare(task, error));
    if (bl_link_is_coded(&settings->link) && settings->link.shape.cross.coded_bits)
        BL_TRY(bl_task_add_columns(task, split_columns, BL_COUNT(split_columns), error));
    if (settings->stop.max_frames == 0)
        settings->stop.max_frames = DEFAULT_MAX_FRAMES;
    const double efficiency_db = bl_to_db(bl_task_get(task, "efficiency"));
    const double peak_db = bl_to_db(bl_constellation_peak_power(settings->link.points));
    /* fmax passes over those that are not set. */
    store_esn0(task, fmax(settings->esn0,
                          fmax(settings->ebn0 + efficiency_db, settings->peak_snr - peak_db)));
    if (isnan(bl_task_get(task, "esn0_db")) && !is_saturated)
        return BL_REFUSE(error, "simulate needs an SNR: give %s",
                         bl_has_amplifier(settings) ? "csat_n" : "esn0, ebn0 or peak_snr");
    return BL_OK;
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
                       .coded_frame_errors = stored(task, "coded_frame_errors"),
                       .uncoded_frame_errors = stored(task, "uncoded_frame_errors"),
                       .uncoded_bit_errors = stored(task, "uncoded_bit_errors"),
                       .iterations = stored(task, "total_iterations"),
                       .bit_errors_squared = fmax(0, bl_task_get(task, "bit_errors_squared")),
                       .seconds = fmax(0, bl_task_get(task, "seconds"))};
}

static void store_split(const bl_task *task, const bl_link *link, const bl_counts *counts)
{
    const double frames = (double)counts->frames, uncoded = (double)counts->uncoded_bit_errors,
                 coded = (double)counts->bit_errors - uncoded;
    bl_task_set(task, "coded_frame_errors", (double)counts->coded_frame_errors);
    bl_task_set(task, "coded_bit_errors", coded);
    bl_task_set(task, "coded_fer", (double)counts->coded_frame_errors / frames);
    bl_task_set(task, "coded_ber", coded / (frames * (double)link->protected_bits));
    if (!link->subsets)
        return;
    bl_task_set(task, "uncoded_frame_errors", (double)counts->uncoded_frame_errors);
    bl_task_set(task, "uncoded_bit_errors", uncoded);
    bl_task_set(task, "uncoded_fer", (double)counts->uncoded_frame_errors / frames);
    bl_task_set(task, "uncoded_ber",
                uncoded / (frames * (double)(link->payload_bits - link->protected_bits)));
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
    if (link->ldpc && link->options.shape.cross.coded_bits)
        store_split(task, link, counts);
    bl_task_extras(task)->has_result = true;
}

typedef struct {
    const bl_link *link;
    bl_runner *runner;
    double ends_above_db; /* where stop_below has cut the curve off */
} curve;

/* The link is built for the curve's first point that has frames to run. */
static bl_status start_point(const bl_task *task, curve *state, double snr_db, bl_error *error)
{
    if (!state->runner) {
        BL_TRY(bl_link_create(task->catalogue, &task->settings->link, task->curve_arena,
                              &state->link, error));
        BL_TRY(bl_settle_back_off(&state->link, task->machine, task->curve_arena, error));
        BL_TRY(
            bl_runner_create(state->link, task->machine, task->curve_arena, &state->runner, error));
    }
    bl_tuning tuning;
    BL_TRY(bl_runner_tune(state->runner, snr_db, &tuning, error));
    bl_task_set_back_off(task, &tuning);
    store_esn0(task, bl_tuned_esn0_db(&tuning, snr_db));
    BL_TRY(bl_task_record_settings(task, error));
    return bl_task_set_text(task, "stop", "unfinished", error);
}

static bl_status run(const bl_task *task, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    curve *state = *task->curve_state;
    if (!state) {
        BL_NEW(state, 1, task->curve_arena, error);
        state->ends_above_db = HUGE_VAL;
        *task->curve_state = state;
    }
    const double snr_db = isnan(settings->csat_n) ? bl_task_get(task, "esn0_db") : settings->csat_n;
    if (snr_db > state->ends_above_db)
        return BL_OK;

    bl_counts counts = load_counts(task);
    const bool is_stored =
        bl_stop_reason(&settings->stop, &counts) &&
        strcmp(bl_results_text(task->results, task->row, "stop"), "unfinished") != 0;
    if (!bl_stop_reason(&settings->stop, &counts))
        BL_TRY(start_point(task, state, snr_db, error));
    while (!bl_stop_reason(&settings->stop, &counts)) {
        BL_TRY(bl_runner_batch(state->runner, settings->seed, snr_db, &settings->stop, &counts,
                               error));
        store_counts(task, state->link, &counts);
        char text[100];
        snprintf(text, sizeof text, "%.3f dB: %" PRIu64 " errors in %" PRIu64 " frames", snr_db,
                 counts.frame_errors, counts.frames);
        BL_TRY(bl_monitor_report(task->monitor, text, bl_seconds_left(&settings->stop, &counts),
                                 error));
    }
    /* A run without errors shows no more than that FER is below about one in its frames. */
    if (fmax(1, (double)counts.frame_errors) < settings->stop_below * (double)counts.frames)
        state->ends_above_db = snr_db;
    return is_stored
               ? BL_OK
               : bl_task_set_text(task, "stop", bl_stop_reason(&settings->stop, &counts), error);
}

const bl_job bl_job_simulate = {prepare, run};
