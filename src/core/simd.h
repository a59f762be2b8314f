/* Run-time choice of instruction set.
 *
 * A file named *_kernel.c is written once, over core/vector.h, and compiled once per tier. Every
 * tier does the same IEEE operations on each element (no fused multiply-add, no libm), so all give
 * the same bits. */
#ifndef BL_CORE_SIMD_H
#define BL_CORE_SIMD_H

#include "core/names.h"

typedef enum {
    BL_SIMD_PORTABLE,
    BL_SIMD_AVX2,
    BL_SIMD_AVX512,
    BL_SIMD_NEON,
    BL_SIMD_COUNT
} bl_simd;

/* Where work runs. No result depends on it. */
typedef struct {
    bl_simd tier;
    size_t threads;
    const struct bl_team *team; /* NULL without other ranks */
    size_t row;                 /* by which they know the work */
} bl_machine;

/* Float arrays that kernels read or write are padded to a multiple of this many items. */
#define BL_PADDING 64

const char *bl_simd_name(bl_simd tier);
bool bl_simd_available(bl_simd tier);
bl_simd bl_simd_best(void);

/* The tier called `name` ("auto" is the best), if this processor has it. */
bl_status bl_simd_find(const char *name, bl_simd *tier, bl_error *error);

/* BL_DECLARE_KERNEL declares each tier's copy of a function, BL_KERNEL picks one, and BL_TIERED
 * names the copy that is being compiled. */
#ifdef BL_HAVE_X86_TIERS
#define BL_DECLARE_KERNEL(type, name) type name##_portable, name##_avx2, name##_avx512
#define BL_KERNEL(name, tier)                 \
    ((tier) == BL_SIMD_AVX512 ? name##_avx512 \
     : (tier) == BL_SIMD_AVX2 ? name##_avx2   \
                              : name##_portable)
#elif defined(BL_HAVE_NEON_TIER)
#define BL_DECLARE_KERNEL(type, name) type name##_portable, name##_neon
#define BL_KERNEL(name, tier) ((tier) == BL_SIMD_NEON ? name##_neon : name##_portable)
#else
#define BL_DECLARE_KERNEL(type, name) type name##_portable
#define BL_KERNEL(name, tier) ((void)(tier), name##_portable)
#endif

#if defined(BL_TIER_AVX512)
#define BL_TIERED(name) name##_avx512
#elif defined(BL_TIER_AVX2)
#define BL_TIERED(name) name##_avx2
#elif defined(BL_TIER_NEON)
#define BL_TIERED(name) name##_neon
#else
#define BL_TIERED(name) name##_portable
#endif

#endif
