#include "study/store/count_columns.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What the columns of each part's errors begin with. */
static const char *const prefixes[] = {[BL_PART_PAYLOAD] = "",
                                       [BL_PART_LDPC] = "ldpc_",
                                       [BL_PART_CODED] = "coded_",
                                       [BL_PART_UNCODED] = "uncoded_"};

enum { NAME_SIZE = 40 };

static uint64_t whole(double number)
{
    return (uint64_t)fmin(fmax(0, number), 0x1p63);
}

bl_counts bl_counts_load(const bl_results *results, size_t row)
{
    const uint64_t frames = whole(bl_results_number(results, row, "frames"));
    if (frames == 0)
        return (bl_counts){0};
    bl_counts counts = {.frames = frames,
                        .frame_errors =
                            BL_MIN(whole(bl_results_number(results, row, "frame_errors")), frames),
                        .seconds = fmax(0, bl_results_number(results, row, "seconds"))};
    for (size_t t = 0; t < BL_TALLY_COUNT; t++)
        counts.tallies[t] = bl_results_number(results, row, bl_tallies[t].column);
    const char *at = bl_results_text(results, row, "failed_frames");
    for (char *end; *at && counts.listed < BL_LISTED_FAILURES; at = end + (*end != '\0'))
        counts.failed[counts.listed++] = strtoull(at, &end, 10);
    return counts;
}

/* Shards from an earlier release lack some of the columns. */
static void put(bl_results *results, size_t row, const char *prefix, const char *rest,
                double number)
{
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%s%s", prefix, rest);
    if (bl_results_column(results, name))
        bl_results_set(results, row, name, number);
}

static double get(const bl_results *results, size_t row, const char *prefix, const char *rest)
{
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%s%s", prefix, rest);
    return bl_results_number(results, row, name);
}

/* Turns a part's tallies, which are in the row, into its error rates and their limits. */
static void store_rates(bl_results *results, size_t row, const char *prefix, uint64_t trials,
                        double bits_per_frame)
{
    const double frames = (double)trials;
    const bl_errors errors = {get(results, row, prefix, "frame_errors"),
                              get(results, row, prefix, "bit_errors"),
                              get(results, row, prefix, "bit_errors_squared")};
    put(results, row, prefix, "fer", errors.frames / frames);
    put(results, row, prefix, "ber", errors.bits / (frames * bits_per_frame));
    if (!(errors.frames >= 0 && errors.frames <= frames))
        return;
    const bl_interval fer = bl_binomial_interval(whole(errors.frames), trials);
    const bl_interval ber = isnan(errors.bits_squared)
                                ? (bl_interval){(double)NAN, (double)NAN}
                                : bl_ber_interval(errors, trials, bits_per_frame);
    put(results, row, prefix, "fer_low", fer.low);
    put(results, row, prefix, "fer_high", fer.high);
    put(results, row, prefix, "ber_low", ber.low);
    put(results, row, prefix, "ber_high", ber.high);
}

/* Wrong packets come in bursts, as wrong bits do. */
static void store_packet_rate(bl_results *results, size_t row, const bl_counts *counts,
                              double packets)
{
    const bl_errors errors = {(double)counts->frame_errors, get(results, row, "", "packet_errors"),
                              get(results, row, "", "packet_errors_squared")};
    const bl_interval per = bl_ber_interval(errors, counts->frames, packets);
    put(results, row, "", "per", errors.bits / ((double)counts->frames * packets));
    put(results, row, "", "per_low", per.low);
    put(results, row, "", "per_high", per.high);
}

/* A frame uses the symbols of the transmissions that it took, and delivers its payload if that is
 * right. */
static void store_harq_rates(bl_results *results, size_t row, const bl_counts *counts, size_t most)
{
    const double frames = (double)counts->frames;
    const double mean = get(results, row, "", "total_transmissions") / frames;
    put(results, row, "", "mean_transmissions", mean);
    put(results, row, "", "throughput",
        (1 - (double)counts->frame_errors / frames) * get(results, row, "", "efficiency") *
            (double)most / mean);
    for (size_t t = 1; t <= most; t++) {
        const char number[] = {(char)('0' + t), '\0'};
        put(results, row, "fer_", number, get(results, row, "frame_errors_", number) / frames);
    }
}

bl_status bl_counts_store(bl_results *results, size_t row, const bl_counts *counts, bl_error *error)
{
    const double frames = (double)counts->frames;
    const double payload_bits = bl_results_number(results, row, "payload_bits");
    const double protected_bits = bl_results_number(results, row, "protected_bits");
    const double information_bits = bl_results_number(results, row, "information_bits");
    const size_t transmissions = BL_MIN(whole(bl_results_number(results, row, "transmissions")),
                                        (uint64_t)BL_MAX_TRANSMISSIONS);
    /* The row's link has the parts that have bits. */
    const double bits_of_part[BL_PART_COUNT] = {
        [BL_PART_PAYLOAD] = payload_bits,
        [BL_PART_LDPC] = information_bits,
        [BL_PART_CODED] = protected_bits,
        [BL_PART_UNCODED] = payload_bits - protected_bits,
        [BL_PART_DECODER] = *bl_results_text(results, row, "decoder") ? information_bits : 0,
        [BL_PART_PACKETS] = bl_results_number(results, row, "packets"),
        [BL_PART_HARQ] = (double)transmissions};
    bl_results_set(results, row, "frames", frames);
    bl_results_set(results, row, "frame_errors", (double)counts->frame_errors);
    for (size_t t = 0; t < BL_TALLY_COUNT; t++)
        if (bits_of_part[bl_tallies[t].part] > 0)
            put(results, row, "", bl_tallies[t].column, counts->tallies[t]);
    for (size_t part = 0; part < BL_COUNT(prefixes); part++)
        if (bits_of_part[part] > 0)
            store_rates(results, row, prefixes[part], counts->frames, bits_of_part[part]);
    if (bits_of_part[BL_PART_PACKETS] > 0)
        store_packet_rate(results, row, counts, bits_of_part[BL_PART_PACKETS]);
    if (transmissions)
        store_harq_rates(results, row, counts, transmissions);
    bl_results_set(results, row, "mean_iterations", counts->tallies[BL_TALLY_ITERATIONS] / frames);
    bl_results_set(results, row, "seconds", counts->seconds);
    bl_results_set(results, row, "frames_per_s", frames / counts->seconds);
    bl_results_set(results, row, "mbit_per_s", 1e-6 * frames * payload_bits / counts->seconds);
    results->extras[row].has_result = true;
    char list[BL_LISTED_FAILURES * 22] = "";
    for (size_t n = 0; n < counts->listed; n++)
        bl_append(list, sizeof list, " ", "%" PRIu64, counts->failed[n]);
    return bl_results_set_text(results, row, "failed_frames", list, error);
}

/* A run without errors shows no more than that FER is below about one in its frames. */
bool bl_row_ends_curve(const bl_results *results, size_t row, double stop_below)
{
    if (strcmp(bl_results_text(results, row, "basis"), "estimate") == 0) {
        const double fer = bl_results_number(results, row, "fer");
        return (fer > 0 ? fer : bl_results_number(results, row, "fer_high")) < stop_below;
    }
    return fmax(1, bl_results_number(results, row, "frame_errors")) <
           stop_below * bl_results_number(results, row, "frames");
}
