/* simulate: error rates at an SNR. */
#include "core/decibel.h"
#include "sim/critical.h"
#include "study/jobs/rare_task.h"
#include "study/store/count_columns.h"

#include <inttypes.h>
#include <string.h>

#define DEFAULT_MAX_FRAMES 1000000

#define LIMIT_COLUMNS(part)                                                                \
    BL_PROBABILITY(part "fer_low", IN_DATA), BL_PROBABILITY(part "fer_high", IN_DATA),     \
        BL_PROBABILITY(part "ber_low", IN_DATA), BL_PROBABILITY(part "ber_high", IN_DATA), \
        BL_REAL(part "bit_errors_squared", "bit^2", NEVER)

static const bl_column_spec columns[] = {
    BL_DECIBELS("esn0_db", ALWAYS),
    BL_DECIBELS("ebn0_db", ALWAYS),
    BL_WHOLE("frames", "frame", ALWAYS),
    BL_WHOLE("frame_errors", "frame", ALWAYS),
    BL_WHOLE("bit_errors", "bit", IN_DATA),
    BL_PROBABILITY("fer", ALWAYS),
    BL_PROBABILITY("fer_low", ALWAYS),
    BL_PROBABILITY("fer_high", ALWAYS),
    BL_PROBABILITY("ber", ALWAYS),
    BL_PROBABILITY("ber_low", IN_DATA),
    BL_PROBABILITY("ber_high", IN_DATA),
    BL_WHOLE("ldpc_frame_errors", "frame", IN_DATA),
    BL_WHOLE("ldpc_bit_errors", "bit", IN_DATA),
    BL_PROBABILITY("ldpc_fer", ALWAYS),
    BL_PROBABILITY("ldpc_ber", IN_DATA),
    BL_REAL("mean_iterations", "iteration", ALWAYS),
    BL_REAL("frames_per_s", "frame/s", IN_DATA),
    BL_REAL("mbit_per_s", "Mbit/s", ALWAYS),
    BL_REAL("seconds", "s", IN_DATA),
    BL_WORDS("stop", ALWAYS),
    BL_LINK_COLUMNS,
    BL_WORDS("failed_frames", IN_DATA),
    LIMIT_COLUMNS("ldpc_"),
    BL_WHOLE("undetected_errors", "frame", IN_DATA),
    BL_WHOLE("ldpc_undetected_errors", "frame", IN_DATA),
    BL_WHOLE("retries", "frame", IN_DATA),
    BL_WHOLE("information_bits", "bit", NEVER),
    BL_WHOLE("total_iterations", "iteration", NEVER),
    BL_REAL("bit_errors_squared", "bit^2", NEVER),
};

/* Where some bits of a symbol are not coded. */
static const bl_column_spec split_columns[] = {
    BL_WHOLE("coded_frame_errors", "frame", IN_DATA),
    BL_WHOLE("coded_bit_errors", "bit", IN_DATA),
    BL_PROBABILITY("coded_fer", ALWAYS),
    BL_PROBABILITY("coded_ber", IN_DATA),
    BL_WHOLE("uncoded_frame_errors", "frame", IN_DATA),
    BL_WHOLE("uncoded_bit_errors", "bit", IN_DATA),
    BL_PROBABILITY("uncoded_fer", ALWAYS),
    BL_PROBABILITY("uncoded_ber", IN_DATA),
    LIMIT_COLUMNS("coded_"),
    LIMIT_COLUMNS("uncoded_"),
    BL_WHOLE("protected_bits", "bit", NEVER),
};

static const bl_column_spec packet_columns[] = {
    BL_WHOLE("packet_errors", "packet", IN_DATA),
    BL_PROBABILITY("per", ALWAYS),
    BL_PROBABILITY("per_low", IN_DATA),
    BL_PROBABILITY("per_high", IN_DATA),
    BL_WHOLE("packets", "packet", NEVER),
    BL_REAL("packet_errors_squared", "packet^2", NEVER),
};

static const bl_column_spec harq_columns[] = {
    BL_WHOLE("transmissions", "", IN_DATA),
    BL_REAL("mean_transmissions", "", ALWAYS),
    BL_RATE("throughput", ALWAYS),
    BL_WHOLE("total_transmissions", "", NEVER),
};

static bl_status add_harq_columns(const bl_task *task, size_t transmissions, bl_error *error)
{
    bl_arena *const arena = &task->results->arena;
    BL_TRY(bl_task_add_columns(task, harq_columns, BL_COUNT(harq_columns), error));
    bl_task_set(task, "transmissions", (double)transmissions);
    for (size_t t = 1; t <= transmissions; t++) {
        const char *rate, *count;
        BL_TRY(bl_arena_format(arena, &rate, error, "fer_%zu", t));
        BL_TRY(bl_arena_format(arena, &count, error, "frame_errors_%zu", t));
        BL_TRY(BL_ADD_COLUMNS(task, error, BL_PROBABILITY(rate, ALWAYS),
                              BL_WHOLE(count, "frame", IN_DATA)));
    }
    return BL_OK;
}

/* With an amplifier, Es/N0 and Eb/N0 are those that arrive, and are known once the link is tuned.
 */
static void store_esn0(const bl_task *task, double esn0_db)
{
    const bl_snr snr = task->settings->snr;
    const double ebn0_db = esn0_db - bl_to_db(bl_task_get(task, "efficiency"));
    bl_task_set(task, "esn0_db", esn0_db);
    bl_task_set(task, "ebn0_db", snr.axis == BL_SNR_EBN0 ? snr.db : ebn0_db);
}

/* Records the sizes that the error rates are divided by. */
static bl_status describe_parts(const bl_task *task, const bl_link *link, bl_error *error)
{
    const bl_codec *const codec = link->codec;
    if (bl_task_packets(task, link)) {
        BL_TRY(bl_task_add_columns(task, packet_columns, BL_COUNT(packet_columns), error));
        bl_task_set(task, "packets", (double)bl_task_packets(task, link));
    }
    if (codec->transmissions)
        BL_TRY(add_harq_columns(task, codec->transmissions, error));
    bl_task_set(task, "information_bits", (double)codec->information_bits);
    if (!codec->is_coded || !task->settings->link.points.cross.coded_bits)
        return BL_OK;
    BL_TRY(bl_task_add_columns(task, split_columns, BL_COUNT(split_columns), error));
    bl_task_set(task, "protected_bits", (double)codec->payload_bits);
    return BL_OK;
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    bl_settings *const settings = task->settings;
    const bl_snr snr = settings->snr;
    if (snr.axis == BL_SNR_CSAT_N || snr.axis == BL_SNR_PEAK) {
        const char *const axis = snr.axis == BL_SNR_PEAK ? "peak_snr_db" : "csat_n_db";
        BL_TRY(BL_ADD_COLUMNS(task, error, BL_DECIBELS(axis, ALWAYS)));
        bl_task_set(task, axis, snr.db);
    }
    BL_TRY(bl_task_add_columns(task, columns, BL_COUNT(columns), error));
    const bl_link *link;
    BL_TRY(bl_link_task_prepare(task, &link, error));
    BL_TRY(describe_parts(task, link, error));
    if (settings->method == BL_METHOD_RARE)
        BL_TRY(bl_rare_row_prepare(task, link, error));
    if (settings->stop.max_frames == 0)
        settings->stop.max_frames = DEFAULT_MAX_FRAMES;
    if (snr.axis == BL_SNR_NONE)
        return BL_REFUSE(error, "simulate needs an SNR: give %s",
                         bl_has_amplifier(settings) ? "csat_n" : "esn0, ebn0 or peak_snr");
    if (snr.axis != BL_SNR_CSAT_N)
        store_esn0(task, bl_channel_snr_db(snr, task->loaded->points, bl_link_efficiency(link)));
    return BL_OK;
}

typedef struct {
    bl_batches *batches;
    bl_rare_estimator estimator; /* for the method `rare` */
    bool has_suggested_rare;
    double ends_above_db; /* where stop_below has cut the curve off */
} curve;

/* The link is built for the curve's first point that has frames to run. */
static bl_status start_point(const bl_task *task, curve *state, double snr_db, bl_error *error)
{
    if (!state->batches) {
        const bl_link *link;
        BL_TRY(bl_task_create_link(task, task->curve_arena, &link, error));
        BL_TRY(bl_settle_back_off(&link, task->machine, task->monitor, task->curve_arena, error));
        BL_TRY(
            bl_batches_create(link, "", task->machine, task->curve_arena, &state->batches, error));
        state->estimator = bl_rare_task_estimator(task, link, state->batches, task->curve_arena);
    }
    bl_tuning tuning;
    BL_TRY(bl_runner_tune(bl_batches_runner(state->batches), snr_db, &tuning, error));
    bl_task_set_back_off(task, &tuning);
    store_esn0(task, bl_tuned_esn0_db(&tuning, snr_db));
    BL_TRY(bl_task_record_settings(task, error));
    BL_TRY(bl_task_warn(task, "", error));
    return bl_task_set_text(task, "stop", "unfinished", error);
}

static bl_status count_frames(const bl_task *task, curve *state, bl_series_of_frames series,
                              double snr_db, const bl_stop_rule *rule, bl_counts *counts,
                              bl_error *error)
{
    while (!bl_stop_reason(rule, counts)) {
        BL_TRY(bl_batches_run(state->batches, series, snr_db, rule, counts, error));
        BL_TRY(bl_counts_store(task->results, task->row, counts, error));
        if (!state->has_suggested_rare && counts->seconds >= 1)
            state->has_suggested_rare = bl_suggest_rare(task, bl_seconds_left(rule, counts));
        char text[100];
        snprintf(text, sizeof text, "%.3f dB: %" PRIu64 " errors in %" PRIu64 " frames", snr_db,
                 counts->frame_errors, counts->frames);
        BL_TRY(bl_monitor_report(task->monitor, text, bl_seconds_left(rule, counts), error));
    }
    return BL_OK;
}

static bl_status run_counted(const bl_task *task, curve *state, bl_series_of_frames series,
                             double snr_db, bl_error *error)
{
    bl_stop_rule rule = task->settings->stop;
    rule.max_frames = (rule.max_frames + series.step - 1 - series.offset) / series.step;
    bl_counts counts = bl_counts_load(task->results, task->row);
    if (!bl_stop_reason(&rule, &counts))
        BL_TRY(start_point(task, state, snr_db, error));
    else if (strcmp(bl_results_text(task->results, task->row, "stop"), "unfinished") != 0)
        return BL_OK;
    BL_TRY(count_frames(task, state, series, snr_db, &rule, &counts, error));
    return bl_task_set_text(task, "stop", bl_stop_reason(&rule, &counts), error);
}

static bl_status run_rare(const bl_task *task, curve *state, bl_series_of_frames series,
                          double snr_db, bl_error *error)
{
    const bl_stop_rule rule = bl_plain_frames_rule(task->settings);
    bl_counts counts = bl_counts_load(task->results, task->row);
    if (bl_stop_reason(&rule, &counts) && !bl_rare_row_asks_for_more(task))
        return BL_OK;
    bl_rare_task_keep_effort(task);
    BL_TRY(start_point(task, state, snr_db, error));
    BL_TRY(bl_task_set_text(task, "basis", "count", error));
    BL_TRY(count_frames(task, state, series, snr_db, &rule, &counts, error));
    return bl_rare_row_estimate(task, &state->estimator, snr_db, &rule, &counts, error);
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
    const double snr_db =
        settings->snr.axis == BL_SNR_CSAT_N ? settings->snr.db : bl_task_get(task, "esn0_db");
    if (snr_db > state->ends_above_db)
        return BL_OK;

    /* A shard's part of a point is every so many frames. */
    const bl_shard *const shard = &task->results->shard;
    const bool is_part = shard->count && bl_task_get(task, "is_divided") == 1;
    const bl_series_of_frames series = {settings->seed, is_part ? shard->index : 0,
                                        is_part ? shard->count : 1};
    BL_TRY(settings->method == BL_METHOD_RARE ? run_rare(task, state, series, snr_db, error)
                                              : run_counted(task, state, series, snr_db, error));
    if (!is_part && bl_row_ends_curve(task->results, task->row, settings->stop_below))
        state->ends_above_db = snr_db;
    return BL_OK;
}

const bl_job bl_job_simulate = {prepare, .run = run};
