#include "core/simd.h"

static const char *const names[BL_SIMD_COUNT + 1] = {"portable", "avx2", "avx512", "neon", "auto"};

const char *bl_simd_name(bl_simd tier)
{
    return names[tier];
}

bool bl_simd_available(bl_simd tier)
{
#ifdef BL_HAVE_X86_TIERS
    if (tier == BL_SIMD_AVX2)
        return __builtin_cpu_supports("avx2");
    if (tier == BL_SIMD_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
               __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
#elif defined(BL_HAVE_NEON_TIER)
    if (tier == BL_SIMD_NEON)
        return true; /* every 64-bit ARM has it */
#endif
    return tier == BL_SIMD_PORTABLE;
}

bl_simd bl_simd_best(void)
{
    bl_simd best = BL_SIMD_PORTABLE;
    for (bl_simd tier = best; tier < BL_SIMD_COUNT; tier++)
        if (bl_simd_available(tier))
            best = tier;
    return best;
}

bl_status bl_simd_find(const char *name, bl_simd *tier, bl_error *error)
{
    size_t index;
    BL_TRY(bl_names_find(BL_NAMES(names), "tier", name, &index, error));
    *tier = index == BL_SIMD_COUNT ? bl_simd_best() : (bl_simd)index;
    if (!bl_simd_available(*tier))
        return BL_REFUSE(error, "this processor has no %s; its best is %s", name,
                         names[bl_simd_best()]);
    return BL_OK;
}
