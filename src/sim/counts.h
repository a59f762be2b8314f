/* What a run of frames adds up to, when it stops, and how sure its rates are. */
#ifndef BL_SIM_COUNTS_H
#define BL_SIM_COUNTS_H

#include "core/packet.h"

#include <stdint.h>

/* So many of the first failed frames are remembered. */
#define BL_LISTED_FAILURES ((size_t)64)

/* Where errors are counted, beside the whole payload. */
typedef enum {
    BL_PART_LDPC,    /* the LDPC decoder's information bits, before BCH */
    BL_PART_CODED,   /* the payload's coded bits */
    BL_PART_UNCODED, /* those that pass the code by */
    BL_PART_COUNT
} bl_part;

typedef struct {
    double frames, bits;
    double bits_squared; /* the sum over frames */
} bl_errors;

void bl_errors_add_frame(bl_errors *errors, uint32_t wrong_bits);

/* Of the first frames of a point, or of a shard's part of it. A tally that is a double is NAN if
 * some of the frames come from a file that did not keep it. */
typedef struct {
    uint64_t frames;
    uint64_t frame_errors, bit_errors; /* in the payload */
    uint64_t iterations;
    double bit_errors_squared; /* the sum over frames */
    bl_errors parts[BL_PART_COUNT];
    double retries, undetected_errors, ldpc_undetected_errors; /* frames */
    double seconds;
    uint64_t failed[BL_LISTED_FAILURES]; /* their numbers, rising */
    size_t listed;
} bl_counts;

/* Of different frames. */
void bl_counts_add(bl_counts *counts, const bl_counts *more);

void bl_counts_put(const bl_counts *counts, bl_packet *packet);
bl_counts bl_counts_get(bl_packet *packet);

typedef struct {
    uint64_t errors, max_frames;
    double seconds; /* NAN for no limit */
} bl_stop_rule;

/* "errors", "frames" or "time"; NULL while the rule is not met. */
const char *bl_stop_reason(const bl_stop_rule *rule, const bl_counts *counts);

/* Until the rule is met, at the rates so far. */
double bl_seconds_left(const bl_stop_rule *rule, const bl_counts *counts);

typedef struct {
    double low, high;
} bl_interval;

/* The two-sided 95% Clopper-Pearson interval of a probability. */
bl_interval bl_binomial_interval(uint64_t events, uint64_t trials);

/* An approximate 95% interval of the bit error rate. Bit errors come in bursts, so it treats
 * frames, not bits, as the independent trials. With no errors, all that is known is BER <= FER. */
bl_interval bl_ber_interval(const bl_counts *counts, double bits_per_frame);

#endif
