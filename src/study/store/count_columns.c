#include "study/store/count_columns.h"

#include "study/jobs/link_task.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define LIMIT_COLUMNS(part)                                                                \
    BL_PROBABILITY(part "fer_low", IN_DATA), BL_PROBABILITY(part "fer_high", IN_DATA),     \
        BL_PROBABILITY(part "ber_low", IN_DATA), BL_PROBABILITY(part "ber_high", IN_DATA), \
        BL_REAL(part "bit_errors_squared", "bit^2", NEVER)

/* What the columns of each part begin with. */
static const char *const prefixes[BL_PART_COUNT] = {
    [BL_PART_LDPC] = "ldpc_", [BL_PART_CODED] = "coded_", [BL_PART_UNCODED] = "uncoded_"};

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
    LIMIT_COLUMNS("ldpc_"),
    BL_TALLY("undetected_errors", "frame", IN_DATA),
    BL_TALLY("ldpc_undetected_errors", "frame", IN_DATA),
    BL_TALLY("retries", "frame", IN_DATA),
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
    LIMIT_COLUMNS("coded_"),
    LIMIT_COLUMNS("uncoded_"),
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

typedef struct {
    char text[40];
} column_name;

static column_name name_of(const char *prefix, const char *rest)
{
    column_name name;
    snprintf(name.text, sizeof name.text, "%s%s", prefix, rest);
    return name;
}

static uint64_t whole(double number)
{
    return (uint64_t)fmin(fmax(0, number), 0x1p63);
}

/* 0 in a row that has not run, and NAN in one that ran without this tally. */
static double tally(const bl_results *results, size_t row, const char *prefix, const char *rest)
{
    return bl_results_number(results, row, "frames") > 0
               ? bl_results_number(results, row, name_of(prefix, rest).text)
               : 0;
}

static bl_errors load_errors(const bl_results *results, size_t row, const char *prefix)
{
    return (bl_errors){tally(results, row, prefix, "frame_errors"),
                       tally(results, row, prefix, "bit_errors"),
                       tally(results, row, prefix, "bit_errors_squared")};
}

bl_counts bl_counts_load(const bl_results *results, size_t row)
{
    const uint64_t frames = whole(bl_results_number(results, row, "frames"));
    const bl_errors payload = load_errors(results, row, "");
    bl_counts counts = {.frames = frames,
                        .frame_errors = BL_MIN(whole(payload.frames), frames),
                        .bit_errors = whole(payload.bits),
                        .bit_errors_squared = fmax(0, payload.bits_squared),
                        .iterations = whole(bl_results_number(results, row, "total_iterations")),
                        .retries = tally(results, row, "", "retries"),
                        .undetected_errors = tally(results, row, "", "undetected_errors"),
                        .ldpc_undetected_errors = tally(results, row, "ldpc_", "undetected_errors"),
                        .seconds = fmax(0, bl_results_number(results, row, "seconds"))};
    for (size_t part = 0; part < BL_PART_COUNT; part++)
        counts.parts[part] = load_errors(results, row, prefixes[part]);
    const char *at = bl_results_text(results, row, "failed_frames");
    for (char *end; *at && counts.listed < BL_LISTED_FAILURES; at = end + (*end != '\0'))
        counts.failed[counts.listed++] = strtoull(at, &end, 10);
    return counts;
}

/* Shards from an earlier release lack some of the columns. */
static void put(bl_results *results, size_t row, const char *prefix, const char *rest,
                double number)
{
    const column_name name = name_of(prefix, rest);
    if (bl_results_column(results, name.text))
        bl_results_set(results, row, name.text, number);
}

static void store_errors(bl_results *results, size_t row, const char *prefix, bl_errors errors,
                         double bits_per_frame)
{
    const double frames = bl_results_number(results, row, "frames");
    const bl_counts counts = {whole(frames), whole(fmin(errors.frames, frames)), whole(errors.bits),
                              .bit_errors_squared = errors.bits_squared};
    const bl_interval fer = bl_binomial_interval(counts.frame_errors, counts.frames);
    const bl_interval ber = isnan(errors.bits_squared) ? (bl_interval){(double)NAN, (double)NAN}
                                                       : bl_ber_interval(&counts, bits_per_frame);
    put(results, row, prefix, "frame_errors", errors.frames);
    put(results, row, prefix, "bit_errors", errors.bits);
    put(results, row, prefix, "bit_errors_squared", errors.bits_squared);
    put(results, row, prefix, "fer", errors.frames / frames);
    put(results, row, prefix, "fer_low", fer.low);
    put(results, row, prefix, "fer_high", fer.high);
    put(results, row, prefix, "ber", errors.bits / (frames * bits_per_frame));
    put(results, row, prefix, "ber_low", ber.low);
    put(results, row, prefix, "ber_high", ber.high);
}

bl_status bl_counts_store(bl_results *results, size_t row, const bl_counts *counts, bl_error *error)
{
    const double frames = (double)counts->frames;
    const double payload_bits = bl_results_number(results, row, "payload_bits");
    const double protected_bits = bl_results_number(results, row, "protected_bits");
    const double bits_of_part[BL_PART_COUNT] = {
        [BL_PART_LDPC] = bl_results_number(results, row, "information_bits"),
        [BL_PART_CODED] = protected_bits,
        [BL_PART_UNCODED] = payload_bits - protected_bits};
    bl_results_set(results, row, "frames", frames);
    store_errors(results, row, "",
                 (bl_errors){(double)counts->frame_errors, (double)counts->bit_errors,
                             counts->bit_errors_squared},
                 payload_bits);
    for (size_t part = 0; part < BL_PART_COUNT; part++)
        if (bits_of_part[part] > 0)
            store_errors(results, row, prefixes[part], counts->parts[part], bits_of_part[part]);
    if (*bl_results_text(results, row, "decoder")) {
        put(results, row, "", "retries", counts->retries);
        put(results, row, "", "undetected_errors", counts->undetected_errors);
        put(results, row, "ldpc_", "undetected_errors", counts->ldpc_undetected_errors);
    }
    bl_results_set(results, row, "total_iterations", (double)counts->iterations);
    bl_results_set(results, row, "mean_iterations", (double)counts->iterations / frames);
    bl_results_set(results, row, "seconds", counts->seconds);
    bl_results_set(results, row, "frames_per_s", frames / counts->seconds);
    bl_results_set(results, row, "mbit_per_s", 1e-6 * frames * payload_bits / counts->seconds);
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
