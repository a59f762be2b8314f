/* Elementary functions on vectors, from their Taylor series, good to a few units in the last place.
 * The kernels use these in place of libm so that every tier and every machine gives the same bits.
 */
#ifndef BL_CORE_VECTOR_MATH_H
#define BL_CORE_VECTOR_MATH_H

#include "core/vector.h"

/* Adding this to a float below 2^22 rounds it to a whole number, which lands in the low bits. */
#define V_ROUNDER 0x1.8p23F

/* e^x for -87 <= x <= 87, as 2^n e^r with |r| <= ln(2) / 2. */
V_INLINE vf32 vf32_exp(vf32 x)
{
    const vf32 octaves = x * (float)M_LOG2E;
    const vf32 rounded = octaves + V_ROUNDER;
    const vf32 r = (octaves - (rounded - V_ROUNDER)) * (float)M_LN2;
    const vf32 r2 = r * r;
    const vf32 high = (1.0F / 24 + r * (1.0F / 120)) + r2 * (1.0F / 720);
    const vf32 series = (1.0F + r) + r2 * ((0.5F + r * (1.0F / 6)) + r2 * high);
    return (vf32)((vu32)series + ((vu32)rounded << 23));
}

/* ln(a / b) for normal a, b > 0, as n ln 2 + 2 atanh(s) with s = (a - 2^n b) / (a + 2^n b). A
 * float's bits are nearly its logarithm, so their difference gives an n that leaves |s| <= 0.2. */
V_INLINE vf32 vf32_log_ratio(vf32 a, vf32 b)
{
    const vi32 n = ((vi32)a - (vi32)b + (1 << 22)) >> 23;
    const vf32 scaled = (vf32)((vu32)b + ((vu32)n << 23));
    const vf32 s = (a - scaled) / (a + scaled);
    const vf32 s2 = s * s;
    const vf32 series = 2.0F + s2 * (2.0F / 3 + s2 * (2.0F / 5 + s2 * (2.0F / 7)));
    return __builtin_convertvector(n, vf32) * (float)M_LN2 + s * series;
}

V_INLINE vf32 vf32_log(vf32 x)
{
    return vf32_log_ratio(x, vf32_all(1));
}

/* sin x and cos x for |x| <= pi / 4. */
V_INLINE vf32 vf32_sin_near_zero(vf32 x)
{
    const vf32 x2 = x * x;
    return x + x * x2 * (-1.0F / 6 + x2 * (1.0F / 120 + x2 * (-1.0F / 5040)));
}

V_INLINE vf32 vf32_cos_near_zero(vf32 x)
{
    const vf32 x2 = x * x;
    return 1.0F + x2 * (-0.5F + x2 * (1.0F / 24 + x2 * (-1.0F / 720 + x2 * (1.0F / 40320))));
}

#endif
