#include "core/vector_math.h"
#include "modem/subsets.h"

void BL_TIERED(bl_decide_uncoded)(const bl_subsets *subsets, const bl_cells *cells, uint8_t *planes)
{
    const size_t uncoded = subsets->bits - subsets->coded_bits, stride = cells->stride,
                 count = (size_t)1 << subsets->coded_bits;
    for (size_t s = 0; s < stride; s += V_FLOATS) {
        const vf32 i = vf32_load(cells->i + s), q = vf32_load(cells->q + s);
        const vf32 gain_i = cells->gain_i ? vf32_load(cells->gain_i + s) : vf32_all(1);
        const vf32 gain_q = cells->gain_q ? vf32_load(cells->gain_q + s) : vf32_all(1);
        vu32 subset = {0}, best = {0};
        vf32 least = vf32_all(INFINITY);
        for (size_t b = uncoded; b < subsets->bits; b++)
            subset += subset + vu32_load_bytes(planes + b * stride + s);
        for (uint32_t member = 0; member < 1U << uncoded; member++) {
            const vf32 along =
                i - gain_i * vf32_look_up(subsets->i + member * count, count, subset);
            const vf32 across =
                q - gain_q * vf32_look_up(subsets->q + member * count, count, subset);
            const vf32 distance = along * along + across * across;
            best ^= (best ^ member) & (vu32)(distance < least);
            least = vf32_min(least, distance);
        }
        for (size_t b = 0; b < uncoded; b++)
            vu32_store_bytes(planes + b * stride + s, best >> (uncoded - 1 - b) & 1);
    }
}
