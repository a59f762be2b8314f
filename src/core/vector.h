/* The vector layer of the *_kernel.c files: GCC's vector types at the width of the tier being
 * compiled. C's operators work on them lane by lane. What C has no operator for is a function here,
 * whose portable branch is its definition. Loads and stores need no alignment. */
#ifndef BL_CORE_VECTOR_H
#define BL_CORE_VECTOR_H

#include "core/simd.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#if defined(BL_TIER_AVX512)
#include <immintrin.h>
#define V_BYTES ((size_t)64)
#define V_REGISTERS 32
#define V_X86(operation) _mm512_##operation
typedef __m512i v_native;
#elif defined(BL_TIER_AVX2)
#include <immintrin.h>
#define V_BYTES ((size_t)32)
#define V_REGISTERS 16
#define V_X86(operation) _mm256_##operation
typedef __m256i v_native;
#elif defined(BL_TIER_NEON)
#include <arm_neon.h>
#define V_BYTES ((size_t)16)
#define V_REGISTERS 32
#define V_NEON
#else
#define V_BYTES ((size_t)16)
#define V_REGISTERS 16
#endif

#define V_FLOATS (V_BYTES / sizeof(float))
#define V_INLINE static inline __attribute__((always_inline))
#define EACH_LANE(lane, count) for (size_t lane = 0; lane < (count); lane++)

/* Stops the compiler from loading a value again at each use, which is slow if it is not aligned. */
#ifdef V_X86
#define V_KEEP_IN_REGISTER(v) __asm__("" : "+v"(v))
#else
#define V_KEEP_IN_REGISTER(v) (void)(v)
#endif

typedef float vf32 __attribute__((vector_size(V_BYTES)));
typedef int32_t vi32 __attribute__((vector_size(V_BYTES)));
typedef uint32_t vu32 __attribute__((vector_size(V_BYTES)));
typedef int8_t vi8 __attribute__((vector_size(V_BYTES)));
typedef uint8_t vu8 __attribute__((vector_size(V_BYTES)));

/* Floats */

V_INLINE vf32 vf32_load(const float *from)
{
    vf32 v;
    memcpy(&v, from, sizeof v);
    return v;
}

V_INLINE void vf32_store(float *to, vf32 v)
{
    memcpy(to, &v, sizeof v);
}

V_INLINE vf32 vf32_all(float x)
{
    return x - (vf32){0};
}

/* mask ? a : b, where `mask` comes from a comparison. */
V_INLINE vf32 vf32_select(vi32 mask, vf32 a, vf32 b)
{
    return (vf32)((mask & (vi32)a) | (~mask & (vi32)b));
}

V_INLINE vf32 vf32_min(vf32 a, vf32 b)
{
#ifdef V_X86
    return V_X86(min_ps)(a, b);
#else
    return vf32_select(a < b, a, b);
#endif
}

V_INLINE vf32 vf32_max(vf32 a, vf32 b)
{
#ifdef V_X86
    return V_X86(max_ps)(a, b);
#else
    return vf32_select(a > b, a, b);
#endif
}

V_INLINE vf32 vf32_clip(vf32 v, float limit)
{
    return vf32_max(vf32_min(v, vf32_all(limit)), vf32_all(-limit));
}

V_INLINE vf32 vf32_sqrt(vf32 v)
{
#ifdef V_X86
    return V_X86(sqrt_ps)(v);
#elif defined(V_NEON)
    return (vf32)vsqrtq_f32((float32x4_t)v);
#else
    EACH_LANE (lane, V_FLOATS)
        v[lane] = sqrtf(v[lane]);
    return v;
#endif
}

V_INLINE vf32 vf32_abs(vf32 v)
{
    return (vf32)((vu32)v & 0x7fffffffU);
}

/* -v where the top bit of `sign` is set, else v. */
V_INLINE vf32 vf32_negate_if(vf32 v, vu32 sign)
{
    return (vf32)((vu32)v ^ (sign & 0x80000000U));
}

/* table[index], from a table of `size` items that is padded to BL_PADDING. */
V_INLINE vf32 vf32_look_up(const float *table, size_t size, vu32 index)
{
#if defined(BL_TIER_AVX512)
    if (size <= 16 * V_FLOATS) {
        vf32 chosen =
            _mm512_permutex2var_ps(vf32_load(table), (v_native)index, vf32_load(table + V_FLOATS));
        for (uint32_t first = 2 * V_FLOATS; first < size; first += 2 * V_FLOATS)
            chosen = _mm512_mask_mov_ps(
                chosen, _mm512_cmpge_epu32_mask((v_native)index, _mm512_set1_epi32((int)first)),
                _mm512_permutex2var_ps(vf32_load(table + first), (v_native)index,
                                       vf32_load(table + first + V_FLOATS)));
        return chosen;
    }
#elif defined(BL_TIER_AVX2)
    if (size <= V_FLOATS)
        return _mm256_permutevar8x32_ps(vf32_load(table), (v_native)index);
#endif
    (void)size;
    vf32 found = {0};
    EACH_LANE (lane, V_FLOATS)
        found[lane] = table[index[lane]];
    return found;
}

/* Loads one byte into each lane. */
V_INLINE vu32 vu32_load_bytes(const uint8_t *from)
{
#if defined(BL_TIER_AVX512)
    return (vu32)_mm512_cvtepu8_epi32(_mm_loadu_si128((const void *)from));
#elif defined(BL_TIER_AVX2)
    return (vu32)_mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)from));
#else
    return (vu32){from[0], from[1], from[2], from[3]};
#endif
}

/* Stores the low byte of each lane. */
V_INLINE void vu32_store_bytes(void *to, vu32 v)
{
#if defined(BL_TIER_AVX512)
    _mm_storeu_si128(to, _mm512_cvtepi32_epi8((v_native)v));
#elif defined(BL_TIER_AVX2)
    const __m256i packed = _mm256_shuffle_epi8((v_native)v, _mm256_set1_epi32(0x0c080400));
    _mm_storel_epi64(to, _mm_unpacklo_epi32(_mm256_castsi256_si128(packed),
                                            _mm256_extracti128_si256(packed, 1)));
#else
    typedef uint8_t narrow __attribute__((vector_size(V_FLOATS)));
    const narrow bytes = __builtin_convertvector(v, narrow);
    memcpy(to, &bytes, sizeof bytes);
#endif
}

/* Bytes. One type serves for both signs: the functions named vs8 read its lanes as signed. */

V_INLINE vu8 vu8_load(const void *from)
{
    vu8 v;
    memcpy(&v, from, sizeof v);
    return v;
}

V_INLINE void vu8_store(void *to, vu8 v)
{
    memcpy(to, &v, sizeof v);
}

V_INLINE vu8 vu8_all(uint8_t x)
{
    return x - (vu8){0};
}

V_INLINE vu8 vu8_min(vu8 a, vu8 b)
{
#ifdef V_X86
    return (vu8)V_X86(min_epu8)((v_native)a, (v_native)b);
#elif defined(V_NEON)
    return (vu8)vminq_u8((uint8x16_t)a, (uint8x16_t)b);
#else
    return b ^ ((vu8)(a < b) & (a ^ b));
#endif
}

V_INLINE vu8 vu8_max(vu8 a, vu8 b)
{
#ifdef V_X86
    return (vu8)V_X86(max_epu8)((v_native)a, (v_native)b);
#elif defined(V_NEON)
    return (vu8)vmaxq_u8((uint8x16_t)a, (uint8x16_t)b);
#else
    return a ^ ((vu8)(a < b) & (a ^ b));
#endif
}

V_INLINE vu8 vu8_add_saturated(vu8 a, vu8 b)
{
#ifdef V_X86
    return (vu8)V_X86(adds_epu8)((v_native)a, (v_native)b);
#elif defined(V_NEON)
    return (vu8)vqaddq_u8((uint8x16_t)a, (uint8x16_t)b);
#else
    return (a + b) | (vu8)(a + b < a);
#endif
}

V_INLINE vu8 vu8_sub_saturated(vu8 a, vu8 b)
{
#ifdef V_X86
    return (vu8)V_X86(subs_epu8)((v_native)a, (v_native)b);
#elif defined(V_NEON)
    return (vu8)vqsubq_u8((uint8x16_t)a, (uint8x16_t)b);
#else
    return (a - b) & (vu8)(a > b);
#endif
}

/* v where a < b; else 0. */
V_INLINE vu8 vu8_where_less(vu8 v, vu8 a, vu8 b)
{
#if defined(BL_TIER_AVX512)
    return (vu8)_mm512_maskz_mov_epi8(_mm512_cmplt_epu8_mask((v_native)a, (v_native)b),
                                      (v_native)v);
#else
    return v & (vu8)(a < b);
#endif
}

/* table[index - V_TABLE_START], or 0 past its 16 entries. `table` repeats them to fill the vector.
 * No index may be below V_TABLE_START. */
#define V_TABLE_START 112

V_INLINE vu8 vu8_look_up(vu8 table, vu8 index)
{
#ifdef V_X86
    return (vu8)V_X86(shuffle_epi8)((v_native)table, (v_native)index);
#elif defined(V_NEON)
    return (vu8)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)(index - V_TABLE_START));
#else
    vu8 found = {0};
#pragma GCC unroll 16
    EACH_LANE (entry, V_BYTES)
        found |= (vu8)(index == (uint8_t)(V_TABLE_START + entry)) & table[entry];
    return found;
#endif
}

/* -v where `sign` is negative, else v. */
V_INLINE vu8 vs8_negate_if(vu8 v, vu8 sign)
{
#if defined(BL_TIER_AVX512)
    return (vu8)_mm512_mask_sub_epi8((v_native)v, _mm512_movepi8_mask((v_native)sign),
                                     _mm512_setzero_si512(), (v_native)v);
#elif defined(BL_TIER_AVX2)
    return (vu8)_mm256_sign_epi8((v_native)v, (v_native)(sign | 1));
#elif defined(V_NEON)
    return (vu8)vbslq_s8(vcltzq_s8((int8x16_t)sign), vnegq_s8((int8x16_t)v), (int8x16_t)v);
#else
    const vu8 negative = (vu8)((vi8)sign < 0);
    return (v ^ negative) - negative;
#endif
}

/* The magnitude, unsigned: 128 for -128. */
V_INLINE vu8 vs8_abs(vu8 v)
{
#ifdef V_X86
    return (vu8)V_X86(abs_epi8)((v_native)v);
#elif defined(V_NEON)
    return (vu8)vabsq_s8((int8x16_t)v);
#else
    return vs8_negate_if(v, v);
#endif
}

#if !defined(V_X86) && !defined(V_NEON)
/* `wrapped`, or the limit on the side of `a` where `overflow` is negative. */
V_INLINE vu8 vs8_saturate(vu8 wrapped, vu8 a, vu8 overflow)
{
    const vu8 limit = (vu8)((vi8)a < 0) ^ INT8_MAX;
    return wrapped ^ ((vu8)((vi8)overflow < 0) & (wrapped ^ limit));
}
#endif

V_INLINE vu8 vs8_add_saturated(vu8 a, vu8 b)
{
#ifdef V_X86
    return (vu8)V_X86(adds_epi8)((v_native)a, (v_native)b);
#elif defined(V_NEON)
    return (vu8)vqaddq_s8((int8x16_t)a, (int8x16_t)b);
#else
    return vs8_saturate(a + b, a, ~(a ^ b) & (a ^ (a + b)));
#endif
}

V_INLINE vu8 vs8_sub_saturated(vu8 a, vu8 b)
{
#ifdef V_X86
    return (vu8)V_X86(subs_epi8)((v_native)a, (v_native)b);
#elif defined(V_NEON)
    return (vu8)vqsubq_s8((int8x16_t)a, (int8x16_t)b);
#else
    return vs8_saturate(a - b, a, (a ^ b) & (a ^ (a - b)));
#endif
}

V_INLINE size_t vs8_count_negative(vu8 v)
{
#if defined(BL_TIER_AVX512)
    return (size_t)__builtin_popcountll(_mm512_movepi8_mask((v_native)v));
#elif defined(BL_TIER_AVX2)
    return (size_t)__builtin_popcount((unsigned)_mm256_movemask_epi8((v_native)v));
#elif defined(V_NEON)
    return vaddvq_u8((uint8x16_t)(v >> 7));
#else
    size_t count = 0;
    EACH_LANE (lane, V_BYTES)
        count += v[lane] >> 7;
    return count;
#endif
}

#endif
