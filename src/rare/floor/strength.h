/* A belief about how hard a kind of set must be pushed before the decoder fails on it.
 *
 * Gaussian LLRs of total cost c that are tilted by theta have the sum 4 c (1 - 2 theta), which the
 * channel gives with a probability of about e^(-4 c theta^2). A codeword turns over at theta = 1/2.
 * An (a,b) set is taken to need
 *
 *     theta = 1/2 + slope b / (2 a) + offset
 *
 * where related sets share the slope, and each kind has its own offset. Both are Gaussian, and each
 * decoding updates them by matching moments. The belief only shares out the work: were it wrong, an
 * estimate would be less precise, or would leave out sets that matter. */
#ifndef BL_RARE_FLOOR_STRENGTH_H
#define BL_RARE_FLOOR_STRENGTH_H

#include <stdbool.h>

typedef struct {
    double mean, variance;
} bl_belief;

#define BL_FIRST_SLOPE ((bl_belief){1.2, 0.4})

typedef struct {
    double cost;
    double exposure; /* b / (2 a) */
    bl_belief *slope, offset;
} bl_strength;

bl_strength bl_first_strength(double cost, double odd_checks_per_bit, bl_belief *slope);

/* The theta at which most of its failures are expected. */
double bl_likeliest_theta(const bl_strength *strength);

/* A theta at which a decoding would tell much. */
double bl_telling_theta(const bl_strength *strength);

/* The expected probability that one such set fails. Doubt raises it. */
double bl_expected_failure(const bl_strength *strength);

void bl_learn_strength(bl_strength *strength, double theta, bool has_failed);

#endif
