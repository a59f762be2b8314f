/* A row of eight doubles, for kernels whose sums must run in the same order on every tier. The
 * compiler splits it into the tier's own vectors. Nothing here compares lanes or converts between
 * integers and doubles, which it would do one lane at a time. */
#ifndef BL_CORE_VECTOR_ROW_H
#define BL_CORE_VECTOR_ROW_H

#include "core/vector.h"

#define ROW_LENGTH 8

typedef double vrow __attribute__((vector_size(ROW_LENGTH * sizeof(double))));
typedef uint64_t vrow_bits __attribute__((vector_size(sizeof(vrow))));

V_INLINE vrow vrow_load(const double *from)
{
    vrow v;
    memcpy(&v, from, sizeof v);
    return v;
}

V_INLINE void vrow_store(double *to, vrow v)
{
    memcpy(to, &v, sizeof v);
}

V_INLINE double vrow_sum(vrow v)
{
    return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
}

/* e^x for |x| <= 700, to 1e-14, as 2^n e^r with |r| <= ln(2) / 2. */
V_INLINE vrow vrow_exp(vrow x)
{
    const double rounder = 0x1.8p52; /* leaves a whole number in the low bits */
    const vrow rounded = x * M_LOG2E + rounder;
    const vrow r = x - (rounded - rounder) * M_LN2, r2 = r * r, r4 = r2 * r2;
    const vrow low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
    const vrow middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    const vrow high =
        (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
    return (vrow)((vrow_bits)(low + r4 * (middle + r4 * high)) + ((vrow_bits)rounded << 52));
}

/* ln x for normal x > 0, to 1e-14, as n ln 2 + 2 atanh(s) with x = 2^n m and s = (m - 1) / (m + 1).
 */
V_INLINE vrow vrow_log(vrow x)
{
    const uint64_t one = 0x3ff0000000000000, root_half = 0x3fe6a09e667f3bcd,
                   two_to_52 = 0x4330000000000000;
    const vrow_bits biased = ((vrow_bits)x + (one - root_half)) >> 52; /* n + 1023 */
    const vrow n = (vrow)(biased | two_to_52) - (0x1p52 + 1023);
    const vrow m = (vrow)((vrow_bits)x - (biased << 52) + one);
    const vrow s = (m - 1) / (m + 1), s2 = s * s, s4 = s2 * s2;
    const vrow low = (2 + s2 * (2.0 / 3)) + s4 * (2.0 / 5 + s2 * (2.0 / 7));
    const vrow high = (2.0 / 9 + s2 * (2.0 / 11)) + s4 * (2.0 / 13 + s2 * (2.0 / 15));
    return n * M_LN2 + s * (low + s4 * s4 * high);
}

#endif
