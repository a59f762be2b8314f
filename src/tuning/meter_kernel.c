#include "core/vector_math.h"
#include "tuning/meter.h"

double BL_TIERED(bl_information_lost)(const uint8_t *bits, const float *llrs, size_t count)
{
    /* Sixteen running sums on every tier, so that all add in the same order. */
    enum { LANES = 16, RUN = 1024 };
    double total = 0;
    for (size_t first = 0; first < count; first += RUN) {
        float sums[LANES] = {0};
        for (size_t s = first; s < BL_MIN(first + RUN, count); s += V_FLOATS) {
            const vf32 against =
                vf32_negate_if(-vf32_load(llrs + s), vu32_load_bytes(bits + s) << 31);
            const vf32 small = vf32_exp(-vf32_min(vf32_abs(against), vf32_all(80)));
            const vf32 lost = vf32_max(against, vf32_all(0)) + vf32_log(1.0F + small);
            vf32_store(sums + s % LANES, vf32_load(sums + s % LANES) + lost);
        }
        for (size_t lane = 0; lane < LANES; lane++)
            total += (double)sums[lane];
    }
    return total / M_LN2;
}
