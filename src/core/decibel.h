/* Power ratios and decibels. */
#ifndef BL_CORE_DECIBEL_H
#define BL_CORE_DECIBEL_H

#include <math.h>

static inline double bl_from_db(double db)
{
    return pow(10, db / 10);
}

static inline double bl_to_db(double ratio)
{
    return 10 * log10(ratio);
}

#endif
