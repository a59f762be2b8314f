/* The limit for any constellation on AWGN: log2(1 + Es/N0) bit per complex symbol. */
#ifndef BL_THEORY_SHANNON_H
#define BL_THEORY_SHANNON_H

#include "core/decibel.h"

static inline double bl_shannon_rate(double esn0_db)
{
    return log1p(bl_from_db(esn0_db)) / M_LN2;
}

static inline double bl_shannon_esn0_db(double rate)
{
    return bl_to_db(expm1(rate * M_LN2));
}

#endif
