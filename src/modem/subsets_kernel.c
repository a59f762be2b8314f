#include "modem/demappers/llr_sums.h"
#include "modem/subsets.h"

V_INLINE void demap_axis(const bl_subset_axis *axis, const float *received, const float *gains,
                         const bl_cells *cells, vf32 *terms, float *planes)
{
    const size_t classes = axis->split << axis->bits.bits, stride = cells->stride;
    const float n0 = (float)cells->n0, per_n0 = 1 / n0;
    for (size_t s = 0; s < stride; s += V_FLOATS) {
        const vf32 y = vf32_load(received + s), gain = gains ? vf32_load(gains + s) : vf32_all(1);
        vf32 least = vf32_all(INFINITY);
        for (size_t class = 0, n = 0; class < classes; class ++) {
            vf32 nearest = vf32_all(INFINITY);
            for (; n < axis->class_start[class + 1]; n++) {
                const vf32 miss = y - (gains ? gain * axis->levels[n] : vf32_all(axis->levels[n]));
                nearest = vf32_min(nearest, miss * miss - n0 * axis->log_shares[n]);
            }
            terms[class] = nearest;
            least = vf32_min(least, nearest);
        }
        for (size_t class = 0; class < classes; class ++) {
            const vf32 term = term_of((least - terms[class]) * per_n0);
            terms[axis->split == 1 ? class : class / 2] =
                axis->split == 2 && class % 2 ? terms[class / 2] + term : term;
        }
        fold(&axis->bits, terms, true, per_n0, planes + s, stride);
    }
}

void BL_TIERED(bl_demap_axes)(const bl_subsets *subsets, const bl_cells *cells, float *scratch,
                              float *planes)
{
    for (size_t a = 0; a < 2; a++) {
        if (cells->gain_i)
            demap_axis(&subsets->axes[a], a ? cells->q : cells->i,
                       a ? cells->gain_q : cells->gain_i, cells, (vf32 *)scratch, planes);
        else
            demap_axis(&subsets->axes[a], a ? cells->q : cells->i, NULL, cells, (vf32 *)scratch,
                       planes);
    }
}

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
