#include "modem/demappers/llr_sums.h"
#include "modem/demappers/per_axis.h"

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
