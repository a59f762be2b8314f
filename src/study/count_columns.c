#include "study/count_columns.h"

#include "study/link_task.h"

#include <inttypes.h>
#include <stdlib.h>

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
    BL_WORDS("failed_frames", IN_DATA),
    BL_TALLY("information_bits", "bit", NEVER),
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
    BL_TALLY("protected_bits", "bit", NEVER),
};

bl_status bl_count_columns_add(const bl_task *task, bl_error *error)
{
    return bl_task_add_columns(task, columns, BL_COUNT(columns), error);
}

bl_status bl_count_columns_describe(const bl_task *task, const bl_link *link, bl_error *error)
{
    bl_task_set(task, "information_bits", (double)link->information_bits);
    if (!link->ldpc || !link->options.shape.cross.coded_bits)
        return BL_OK;
    BL_TRY(bl_task_add_columns(task, split_columns, BL_COUNT(split_columns), error));
    bl_task_set(task, "protected_bits", (double)link->protected_bits);
    return BL_OK;
}

static uint64_t stored(const bl_results *results, size_t row, const char *column)
{
    return (uint64_t)fmin(fmax(0, bl_results_number(results, row, column)), 0x1p63);
}

bl_counts bl_counts_load(const bl_results *results, size_t row)
{
    bl_counts counts = {
        .frames = stored(results, row, "frames"),
        .frame_errors =
            BL_MIN(stored(results, row, "frame_errors"), stored(results, row, "frames")),
        .bit_errors = stored(results, row, "bit_errors"),
        .ldpc_frame_errors = stored(results, row, "ldpc_frame_errors"),
        .ldpc_bit_errors = stored(results, row, "ldpc_bit_errors"),
        .coded_frame_errors = stored(results, row, "coded_frame_errors"),
        .uncoded_frame_errors = stored(results, row, "uncoded_frame_errors"),
        .uncoded_bit_errors = stored(results, row, "uncoded_bit_errors"),
        .iterations = stored(results, row, "total_iterations"),
        .bit_errors_squared = fmax(0, bl_results_number(results, row, "bit_errors_squared")),
        .seconds = fmax(0, bl_results_number(results, row, "seconds"))};
    const char *at = bl_results_text(results, row, "failed_frames");
    for (char *end; *at && counts.listed < BL_LISTED_FAILURES; at = end + (*end != '\0'))
        counts.failed[counts.listed++] = strtoull(at, &end, 10);
    return counts;
}

static void store_split(bl_results *results, size_t row, const bl_counts *counts)
{
    const double protected_bits = bl_results_number(results, row, "protected_bits"),
                 uncoded_bits = bl_results_number(results, row, "payload_bits") - protected_bits;
    const double frames = (double)counts->frames, uncoded = (double)counts->uncoded_bit_errors,
                 coded = (double)counts->bit_errors - uncoded;
    bl_results_set(results, row, "coded_frame_errors", (double)counts->coded_frame_errors);
    bl_results_set(results, row, "coded_bit_errors", coded);
    bl_results_set(results, row, "coded_fer", (double)counts->coded_frame_errors / frames);
    bl_results_set(results, row, "coded_ber", coded / (frames * protected_bits));
    if (uncoded_bits == 0)
        return;
    bl_results_set(results, row, "uncoded_frame_errors", (double)counts->uncoded_frame_errors);
    bl_results_set(results, row, "uncoded_bit_errors", uncoded);
    bl_results_set(results, row, "uncoded_fer", (double)counts->uncoded_frame_errors / frames);
    bl_results_set(results, row, "uncoded_ber", uncoded / (frames * uncoded_bits));
}

bl_status bl_counts_store(bl_results *results, size_t row, const bl_counts *counts, bl_error *error)
{
    const double payload_bits = bl_results_number(results, row, "payload_bits");
    const double frames = (double)counts->frames, bits = frames * payload_bits;
    const bl_interval fer = bl_binomial_interval(counts->frame_errors, counts->frames);
    const bl_interval ber = bl_ber_interval(counts, payload_bits);
    bl_results_set(results, row, "frames", frames);
    bl_results_set(results, row, "frame_errors", (double)counts->frame_errors);
    bl_results_set(results, row, "bit_errors", (double)counts->bit_errors);
    bl_results_set(results, row, "bit_errors_squared", counts->bit_errors_squared);
    bl_results_set(results, row, "fer", (double)counts->frame_errors / frames);
    bl_results_set(results, row, "fer_low", fer.low);
    bl_results_set(results, row, "fer_high", fer.high);
    bl_results_set(results, row, "ber", (double)counts->bit_errors / bits);
    bl_results_set(results, row, "ber_low", ber.low);
    bl_results_set(results, row, "ber_high", ber.high);
    bl_results_set(results, row, "ldpc_frame_errors", (double)counts->ldpc_frame_errors);
    bl_results_set(results, row, "ldpc_bit_errors", (double)counts->ldpc_bit_errors);
    bl_results_set(results, row, "ldpc_fer", (double)counts->ldpc_frame_errors / frames);
    bl_results_set(results, row, "ldpc_ber",
                   (double)counts->ldpc_bit_errors /
                       (frames * bl_results_number(results, row, "information_bits")));
    bl_results_set(results, row, "total_iterations", (double)counts->iterations);
    bl_results_set(results, row, "mean_iterations", (double)counts->iterations / frames);
    bl_results_set(results, row, "seconds", counts->seconds);
    bl_results_set(results, row, "frames_per_s", frames / counts->seconds);
    bl_results_set(results, row, "mbit_per_s", 1e-6 * bits / counts->seconds);
    if (bl_results_number(results, row, "protected_bits") > 0)
        store_split(results, row, counts);
    results->extras[row].has_result = true;
    char list[BL_LISTED_FAILURES * 22] = "";
    for (size_t n = 0, used = 0; n < counts->listed; n++)
        used += (size_t)snprintf(list + used, sizeof list - used, n ? " %" PRIu64 : "%" PRIu64,
                                 counts->failed[n]);
    return bl_results_set_text(results, row, "failed_frames", list, error);
}

/* A run without errors shows no more than that FER is below about one in its frames. */
bool bl_row_ends_curve(const bl_results *results, size_t row, double stop_below)
{
    return fmax(1, bl_results_number(results, row, "frame_errors")) <
           stop_below * bl_results_number(results, row, "frames");
}
