/* What a run of frames adds up to, when it stops, and how sure its rates are. */
#ifndef BL_SIM_COUNTS_H
#define BL_SIM_COUNTS_H

#include "codec/codec.h"
#include "core/packet.h"

/* So many of the first failed frames are remembered. */
#define BL_LISTED_FAILURES ((size_t)64)

/* What a tally is of. A link may lack any but the first. */
typedef enum {
    BL_PART_PAYLOAD,
    BL_PART_LDPC,    /* the inner decoder's information bits, before any outer code */
    BL_PART_CODED,   /* the payload's coded bits */
    BL_PART_UNCODED, /* those that pass the code by */
    BL_PART_DECODER,
    BL_PART_PACKETS,
    BL_PART_HARQ,
    BL_PART_COUNT
} bl_part;

typedef enum { BL_SUM_VALUES, BL_SUM_SQUARES, BL_SUM_NONZERO, BL_SUM_BIT } bl_sum;

/* A sum over frames. A new one is a field of bl_frame_outcome, a row in counts.c and a column. */
typedef struct {
    const char *column;
    bl_part part;
    size_t field; /* its offset in bl_frame_outcome */
    bl_sum sum;
    unsigned bit; /* the one that BL_SUM_BIT takes */
} bl_tally;

enum { BL_TALLY_ITERATIONS, BL_TALLY_COUNT = 18 + BL_MAX_TRANSMISSIONS };

extern const bl_tally bl_tallies[];

/* Of the first frames of a point, or of a shard's part of it. */
typedef struct {
    uint64_t frames, frame_errors;
    double tallies[BL_TALLY_COUNT]; /* NAN if some frames come from a file that did not keep it */
    double seconds;
    uint64_t failed[BL_LISTED_FAILURES]; /* their numbers, rising */
    size_t listed;
} bl_counts;

/* Adds the frame with this number, which is above all those so far. */
void bl_counts_add_frame(bl_counts *counts, uint64_t frame, const bl_frame_outcome *outcome);

/* Adds the counts of other frames. */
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

typedef struct {
    double frames, bits;
    double bits_squared; /* the sum over frames */
} bl_errors;

/* An approximate 95% interval of the bit error rate. Bit errors come in bursts, so it treats
 * frames, not bits, as the independent trials. With no errors, all that is known is BER <= FER. */
bl_interval bl_ber_interval(bl_errors errors, uint64_t trials, double bits_per_frame);

#endif
