#include "sim/counts.h"

#include "core/arena.h"
#include "core/root.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stddef.h>

#define FIELD(name) offsetof(bl_frame_outcome, name)

const bl_tally bl_tallies[] = {
    [BL_TALLY_ITERATIONS] = {"total_iterations", BL_PART_PAYLOAD, FIELD(iterations),
                             .sum = BL_SUM_VALUES},
    {"bit_errors", BL_PART_PAYLOAD, FIELD(bit_errors), .sum = BL_SUM_VALUES},
    {"bit_errors_squared", BL_PART_PAYLOAD, FIELD(bit_errors), .sum = BL_SUM_SQUARES},
    {"ldpc_frame_errors", BL_PART_LDPC, FIELD(ldpc_bit_errors), .sum = BL_SUM_NONZERO},
    {"ldpc_bit_errors", BL_PART_LDPC, FIELD(ldpc_bit_errors), .sum = BL_SUM_VALUES},
    {"ldpc_bit_errors_squared", BL_PART_LDPC, FIELD(ldpc_bit_errors), .sum = BL_SUM_SQUARES},
    {"coded_frame_errors", BL_PART_CODED, FIELD(coded_bit_errors), .sum = BL_SUM_NONZERO},
    {"coded_bit_errors", BL_PART_CODED, FIELD(coded_bit_errors), .sum = BL_SUM_VALUES},
    {"coded_bit_errors_squared", BL_PART_CODED, FIELD(coded_bit_errors), .sum = BL_SUM_SQUARES},
    {"uncoded_frame_errors", BL_PART_UNCODED, FIELD(uncoded_bit_errors), .sum = BL_SUM_NONZERO},
    {"uncoded_bit_errors", BL_PART_UNCODED, FIELD(uncoded_bit_errors), .sum = BL_SUM_VALUES},
    {"uncoded_bit_errors_squared", BL_PART_UNCODED, FIELD(uncoded_bit_errors),
     .sum = BL_SUM_SQUARES},
    {"retries", BL_PART_DECODER, FIELD(was_retried), .sum = BL_SUM_VALUES},
    {"undetected_errors", BL_PART_DECODER, FIELD(is_undetected), .sum = BL_SUM_VALUES},
    {"ldpc_undetected_errors", BL_PART_DECODER, FIELD(is_ldpc_undetected), .sum = BL_SUM_VALUES},
    {"packet_errors", BL_PART_PACKETS, FIELD(packet_errors), .sum = BL_SUM_VALUES},
    {"packet_errors_squared", BL_PART_PACKETS, FIELD(packet_errors), .sum = BL_SUM_SQUARES},
    {"total_transmissions", BL_PART_HARQ, FIELD(transmissions), .sum = BL_SUM_VALUES},
    {"frame_errors_1", BL_PART_HARQ, FIELD(wrong_after), BL_SUM_BIT, 0},
    {"frame_errors_2", BL_PART_HARQ, FIELD(wrong_after), BL_SUM_BIT, 1},
    {"frame_errors_3", BL_PART_HARQ, FIELD(wrong_after), BL_SUM_BIT, 2},
    {"frame_errors_4", BL_PART_HARQ, FIELD(wrong_after), BL_SUM_BIT, 3},
    {"frame_errors_5", BL_PART_HARQ, FIELD(wrong_after), BL_SUM_BIT, 4},
    {"frame_errors_6", BL_PART_HARQ, FIELD(wrong_after), BL_SUM_BIT, 5},
    {"frame_errors_7", BL_PART_HARQ, FIELD(wrong_after), BL_SUM_BIT, 6},
    {"frame_errors_8", BL_PART_HARQ, FIELD(wrong_after), BL_SUM_BIT, 7},
};

_Static_assert(BL_COUNT(bl_tallies) == BL_TALLY_COUNT, "BL_TALLY_COUNT must count the tallies");

void bl_counts_add_frame(bl_counts *counts, uint64_t frame, const bl_frame_outcome *outcome)
{
    counts->frames++;
    counts->frame_errors += outcome->bit_errors > 0;
    if (outcome->bit_errors > 0 && counts->listed < BL_LISTED_FAILURES)
        counts->failed[counts->listed++] = frame;
#pragma GCC unroll 32
    for (size_t t = 0; t < BL_TALLY_COUNT; t++) {
        const uint32_t field = *(const uint32_t *)((const char *)outcome + bl_tallies[t].field);
        const bl_sum sum = bl_tallies[t].sum;
        const double value = sum == BL_SUM_BIT ? field >> bl_tallies[t].bit & 1 : field;
        counts->tallies[t] += sum == BL_SUM_SQUARES   ? value * value
                              : sum == BL_SUM_NONZERO ? value > 0
                                                      : value;
    }
}

void bl_counts_add(bl_counts *counts, const bl_counts *more)
{
    const bl_counts own = *counts;
    counts->frames += more->frames;
    counts->frame_errors += more->frame_errors;
    counts->seconds += more->seconds;
    for (size_t t = 0; t < BL_TALLY_COUNT; t++)
        counts->tallies[t] += more->tallies[t];
    counts->listed = BL_MIN(own.listed + more->listed, BL_LISTED_FAILURES);
    for (size_t a = 0, b = 0, n = 0; n < counts->listed; n++)
        counts->failed[n] = b == more->listed || (a < own.listed && own.failed[a] < more->failed[b])
                                ? own.failed[a++]
                                : more->failed[b++];
}

void bl_counts_put(const bl_counts *counts, bl_packet *packet)
{
    bl_put(packet, (double)counts->frames);
    bl_put(packet, (double)counts->frame_errors);
    bl_put(packet, counts->seconds);
    bl_put_all(packet, counts->tallies, BL_TALLY_COUNT);
    bl_put(packet, (double)counts->listed);
    for (size_t n = 0; n < counts->listed; n++)
        bl_put(packet, (double)counts->failed[n]);
}

bl_counts bl_counts_get(bl_packet *packet)
{
    bl_counts counts = {0};
    counts.frames = bl_get_size(packet, SIZE_MAX);
    counts.frame_errors = bl_get_size(packet, SIZE_MAX);
    counts.seconds = bl_get(packet);
    bl_get_all(packet, counts.tallies, BL_TALLY_COUNT);
    counts.listed = bl_get_size(packet, BL_LISTED_FAILURES);
    for (size_t n = 0; n < counts.listed; n++)
        counts.failed[n] = bl_get_size(packet, SIZE_MAX);
    return counts;
}

const char *bl_stop_reason(const bl_stop_rule *rule, const bl_counts *counts)
{
    if (counts->frame_errors >= rule->errors)
        return "errors";
    if (counts->frames >= rule->max_frames)
        return "frames";
    return counts->frames > 0 && counts->seconds >= rule->seconds ? "time" : NULL;
}

double bl_seconds_left(const bl_stop_rule *rule, const bl_counts *counts)
{
    const double done = fmax((double)counts->frame_errors / (double)rule->errors,
                             (double)counts->frames / (double)rule->max_frames);
    return fmax(0, fmin(counts->seconds / done, rule->seconds) - counts->seconds);
}

/* Past these sizes GSL's incomplete beta function stops converging, and limits of it take over. */
#define MANY_EVENTS 1e4
#define RARE 1e-6

/* Beta(a, b), and the share of its mass that is looked for. */
typedef struct {
    double a, b, share;
} beta_tail;

/* For rare events the law is a gamma. Its quantile is found here too, since GSL's own inverse fails
 * to converge at some counts. */
static double beta_excess(double log_p, void *context)
{
    const beta_tail *const tail = context;
    const double a = tail->a, b = tail->b, p = exp(log_p);
    return (a < RARE * b ? gsl_cdf_gamma_P(p * (b + a / 2), a, 1) : gsl_cdf_beta_P(p, a, b)) -
           tail->share;
}

/* The point below which Beta(a, b) has `share` of its mass, for a <= b + 1. */
static double beta_quantile(double a, double b, double share)
{
    if (a > MANY_EVENTS) { /* normal, corrected for its skew */
        const double n = a + b, z = gsl_cdf_ugaussian_Pinv(share);
        const double skew = 2 * (b - a) * sqrt(n + 1) / ((n + 2) * sqrt(a * b));
        return a / n + sqrt(a * b / (n + 1)) / n * (z + skew * (z * z - 1) / 6);
    }
    const double mean = a / (a + b);
    return exp(bl_find_root(beta_excess, &(beta_tail){a, b, share}, log(mean / 100),
                            log(fmin(1, 5 * mean)), 1e-12));
}

bl_interval bl_binomial_interval(uint64_t events, uint64_t trials)
{
    if (trials == 0)
        return (bl_interval){0, 1};
    const uint64_t rarer = events <= trials - events ? events : trials - events;
    const double k = (double)rarer, n = (double)trials;
    const double low = rarer == 0 ? 0 : beta_quantile(k, n - k + 1, 0.025);
    const double high = beta_quantile(k + 1, n - k, 0.975);
    return rarer == events ? (bl_interval){low, high} : (bl_interval){1 - high, 1 - low};
}

/* The mean burst's uncertainty, which is normal, and the frame error rate's, which is exact, are
 * added as independent errors in the logarithm. */
bl_interval bl_ber_interval(bl_errors errors, uint64_t trials, double bits_per_frame)
{
    const bl_interval fer = bl_binomial_interval((uint64_t)errors.frames, trials);
    if (errors.frames == 0)
        return fer;
    const double bursts = errors.frames, frames = (double)trials, bits = errors.bits;
    const double ber = bits / (frames * bits_per_frame);
    /* The squared coefficient of variation. One burst cannot show it: take an exponential's. */
    const double spread = bursts > 1 ? fmax(0, errors.bits_squared * bursts / (bits * bits) - 1) *
                                           bursts / (bursts - 1)
                                     : 1;
    const double burst_error = gsl_cdf_ugaussian_Pinv(0.975) * sqrt(spread / bursts);
    return (bl_interval){ber * exp(-hypot(burst_error, log(fer.low * frames / bursts))),
                         fmin(1, ber * exp(hypot(burst_error, log(fer.high * frames / bursts))))};
}
