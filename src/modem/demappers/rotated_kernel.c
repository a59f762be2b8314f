/* The joint demapper of rotated vectors, one vector per lane. */
#include "modem/demappers/reduced_search.h"

/* Item 0, `step`, 2 `step` and so on. */
V_INLINE vf32 load_every(const float *from, size_t step)
{
    if (step == 1)
        return vf32_load(from);
    vf32 items = {0};
    EACH_LANE (lane, V_FLOATS)
        items[lane] = from[lane * step];
    return items;
}

V_INLINE void store_every(float *to, size_t step, size_t lanes, vf32 items)
{
    if (step == 1)
        vf32_store(to, items);
    else
        EACH_LANE (lane, lanes)
            to[lane * step] = items[lane];
}

V_INLINE void enumerate(const bl_rotation *rotation, size_t dimensions, const vf32 *y,
                        const vf32 *gains, float n0, const vf32 *priors, vf32 *terms, vf32 *llrs)
{
    bl_point_set set = {.bits = rotation->symbol_bits * dimensions / 2};
    for (size_t b = 0; b < set.bits; b++)
        set.label_bit[b] = b;
    vf32 least = vf32_all(INFINITY);
    const float *vector = rotation->vectors;
    for (size_t k = 0; k < (size_t)1 << set.bits; k++, vector += dimensions) {
        vf32 distance = {0};
        for (size_t d = 0; d < dimensions; d++) {
            const vf32 miss = y[d] - gains[d] * vector[d];
            distance = d ? distance + miss * miss : miss * miss;
        }
        terms[k] = distance;
        least = vf32_min(least, distance);
    }
    if (rotation->demapper == BL_DEMAPPER_EXACT)
        llrs_of_distances(&set, terms, least, true, n0, (const float *)priors, (float *)llrs,
                          V_FLOATS);
    else
        llrs_of_distances(&set, terms, least, false, n0, (const float *)priors, (float *)llrs,
                          V_FLOATS);
}

V_INLINE void demap(const bl_rotation *rotation, size_t dimensions, const bl_cells *symbols,
                    const float *priors, vf32 *terms, float *planes)
{
    const size_t step = dimensions / 2, bits = rotation->symbol_bits, stride = symbols->stride;
    const size_t count = bl_rotated_symbols(rotation, symbols->count);
    for (size_t s = 0; s < count; s += step * V_FLOATS) {
        vf32 y[BL_MAX_DIMENSIONS], gains[BL_MAX_DIMENSIONS], known[BL_MAX_ENUMERATED_BITS];
        vf32 llrs[BL_MAX_LABEL_BITS * BL_MAX_DIMENSIONS / 2];
        for (size_t d = 0; d < dimensions; d++) {
            const float *const gain = d % 2 ? symbols->gain_q : symbols->gain_i;
            y[d] = load_every((d % 2 ? symbols->q : symbols->i) + s + d / 2, step);
            gains[d] = gain ? load_every(gain + s + d / 2, step) : vf32_all(1);
        }
        for (size_t symbol = 0; symbol < step && priors; symbol++)
            for (size_t b = 0; b < bits; b++)
                known[symbol * bits + b] = load_every(priors + b * stride + s + symbol, step);
        if (rotation->demapper == BL_DEMAPPER_REDUCED)
            search_reduced(rotation, dimensions, y, gains, symbols->n0, terms, llrs);
        else
            enumerate(rotation, dimensions, y, gains, (float)symbols->n0, priors ? known : NULL,
                      terms, llrs);
        for (size_t symbol = 0; symbol < step; symbol++)
            for (size_t b = 0; b < bits; b++)
                store_every(planes + b * stride + s + symbol, step,
                            BL_MIN(V_FLOATS, (count - s) / step), llrs[symbol * bits + b]);
    }
}

void BL_TIERED(bl_demap_rotated)(const bl_rotation *rotation, const bl_cells *symbols,
                                 const float *priors, float *scratch, float *planes)
{
    if (rotation->dimensions == 2)
        demap(rotation, 2, symbols, priors, (vf32 *)scratch, planes);
    else if (rotation->dimensions == 4)
        demap(rotation, 4, symbols, priors, (vf32 *)scratch, planes);
    else
        demap(rotation, BL_MAX_DIMENSIONS, symbols, priors, (vf32 *)scratch, planes);
}
