/* Two uniform words into two standard Gaussians. */
#ifndef BL_CORE_BOX_MULLER_H
#define BL_CORE_BOX_MULLER_H

#include "core/vector_math.h"

/* The radius is sqrt(-2 ln u), where u has the top 31 bits of `a`, then the low 9 bits of `b`, then
 * a half. Small u, which make the tail, keep all their precision in a float.
 * The top 21 bits of `b` give an angle within one quarter of the circle, and the next two say which
 * quarter. */
V_INLINE void box_muller(vu32 a, vu32 b, vf32 *x, vf32 *y)
{
    const vf32 coarse = __builtin_convertvector((vi32)(a >> 1), vf32);
    const vf32 fine = __builtin_convertvector((vi32)(b & 511), vf32) + 0.5F;
    const vf32 radius = vf32_sqrt(-2.0F * vf32_log(coarse * 0x1p-31F + fine * 0x1p-40F));

    const vf32 steps = __builtin_convertvector((vi32)b >> 11, vf32) + 0.5F;
    const vf32 angle = steps * (float)(M_PI_4 * 0x1p-20);
    const vf32 along = vf32_negate_if(radius * vf32_cos_near_zero(angle), b << 21);
    const vf32 across = radius * vf32_sin_near_zero(angle);
    const vi32 exchange = (vi32)(b << 22) >> 31;
    *x = vf32_select(exchange, across, along);
    *y = vf32_select(exchange, along, across);
}

#endif
