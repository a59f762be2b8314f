/* An SNR as a user gives it: one value, and the axis that it is on. */
#ifndef BL_THEORY_SNR_H
#define BL_THEORY_SNR_H

#include "core/decibel.h"
#include "points/constellation.h"

typedef enum {
    BL_SNR_NONE,
    BL_SNR_ESN0,
    BL_SNR_EBN0,  /* per payload bit */
    BL_SNR_PEAK,  /* of the outermost point */
    BL_SNR_CSAT_N /* of an amplifier's saturated power */
} bl_snr_axis;

typedef struct {
    bl_snr_axis axis;
    double db; /* NAN if there is none */
} bl_snr;

/* The ratio of unit power to N0, at which a link is run: Es/N0, or with an amplifier Csat/N. Only
 * Eb/N0 needs the efficiency, in payload bits per symbol. */
static inline double bl_channel_snr_db(bl_snr snr, const bl_constellation *points,
                                       double efficiency)
{
    if (snr.axis == BL_SNR_EBN0)
        return snr.db + bl_to_db(efficiency);
    if (snr.axis == BL_SNR_PEAK)
        return snr.db - bl_to_db(bl_constellation_peak_power(points));
    return snr.db;
}

/* The peak SNR that goes with that ratio. One that was given comes back to the last digit. */
static inline double bl_peak_snr_db(bl_snr snr, const bl_constellation *points, double channel_db)
{
    return snr.axis == BL_SNR_PEAK ? snr.db
                                   : channel_db + bl_to_db(bl_constellation_peak_power(points));
}

#endif
