/* What a receiver learns about an amplifier from known symbols without noise. */
#ifndef BL_TUNING_CALIBRATION_H
#define BL_TUNING_CALIBRATION_H

#include "link/chain.h"

/* The tuning for a back-off. The receiver expects the nominal points times their least-squares
 * gain, or each label's centroid; whatever is left it treats as more noise. With predistortion the
 * sent points are first moved until their centroids have the nominal shape.
 *
 * The link has no codes. `chain` is one of its chains, and is left tuned otherwise. */
bl_status bl_calibrate(const bl_link *link, bl_chain *chain, double ibo_db, bl_arena *arena,
                       bl_tuning *tuning, bl_error *error);

#endif
