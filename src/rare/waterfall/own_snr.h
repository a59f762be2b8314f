/* Carrying a frame's own SNR up the ladder.
 *
 * A long frame that fails at a high SNR has, by chance, a lower SNR of its own (core/moves.h). That
 * explains about half of its fate, and is one Gaussian number: its shortfall. So each step up adds
 * to every member's shortfall what failing frames gain in the mean, and weighs the member for that.
 * More of them then go on failing, and half as many rungs are needed. The estimate has no bias
 * whatever is added; only its variance depends on the model here. */
#ifndef BL_RARE_WATERFALL_OWN_SNR_H
#define BL_RARE_WATERFALL_OWN_SNR_H

#include "link/link.h"

/* A long code fails by the sum of all its noise. On these links a few numbers may be enough. */
bool bl_few_numbers_decide(const bl_link *link);

/* Do the link's moves set their frames' own SNR? */
bool bl_carries_own_snr(const bl_link *link);

/* The model of a waterfall near one SNR: FER = Q(depth), and the depth grows by 1 in `width_db`. */
typedef struct {
    double snr_db, depth, width_db;
} bl_waterfall_model;

/* Where the error rate is `fer`, before anything is known of its slope. */
bl_waterfall_model bl_first_model(const bl_link *link, double snr_db, double fer);

/* The model at a higher SNR, from the error rate that was found there. */
bl_waterfall_model bl_next_model(const bl_link *link, bl_waterfall_model lower, double snr_db,
                                 double fer);

/* The mean shortfall that the model expects of the frames that fail at an SNR; 0 if the link does
 * not carry its own SNR. */
double bl_mean_shortfall(const bl_link *link, bl_waterfall_model model, double snr_db);

#endif
