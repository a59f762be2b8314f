/* The joint law of one symbol's LLRs, on a channel that treats every symbol alike and apart; and
 * that law tilted towards errors. Each LLR L is taken in favour of the bit that was sent.
 *
 * The law is a quadrature rule over the label, the noise and the gain, whose LLRs come from the
 * link's own demapper. Tilting some label bits by theta multiplies it by e^(-theta times the sum of
 * their L). At theta = 1/2 such a bit is as often wrong as right, and at 1 it looks as if the other
 * value had been sent. A tilt thus also favours the points and the fades that make errors easy. */
#ifndef BL_RARE_FLOOR_LLR_LAW_H
#define BL_RARE_FLOOR_LLR_LAW_H

#include "core/rng.h"
#include "link/link.h"

#define BL_TILT_LEVELS ((size_t)7)

extern const double bl_tilt_thetas[BL_TILT_LEVELS];

/* The level whose theta is nearest. */
size_t bl_tilt_level(double theta);

typedef struct {
    unsigned mask; /* bit b: label bit b is tilted */
    size_t level;
    double log_mean;          /* ln E e^(-theta sum L) */
    const double *cumulative; /* of the tilted law, over the rule's nodes */
} bl_tilt;

typedef struct bl_llr_law bl_llr_law;

/* Does the link have such a law at this SNR? */
bool bl_has_llr_law(const bl_link *link, double snr_db);

/* The law goes on using `arena`. */
bl_status bl_llr_law_create(const bl_link *link, bl_simd tier, double snr_db, bl_arena *arena,
                            bl_llr_law **out, bl_error *error);

/* -ln E e^(-sum L / 2) over some label bits: the exponent of their Bhattacharyya bound. Bits of one
 * symbol share its fade, so together they may cost far less than apart. */
double bl_label_bits_cost(bl_llr_law *law, unsigned mask);

/* Makes the tilt, or finds it again. *out is NULL if the law has no room for more. */
bl_status bl_llr_law_tilt(bl_llr_law *law, unsigned mask, size_t level, const bl_tilt **out,
                          bl_error *error);

/* Writes the LLRs of one symbol. */
void bl_draw_tilted(const bl_llr_law *law, const bl_tilt *tilt, bl_rng *rng, float *llrs);

#endif
