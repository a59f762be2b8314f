/* Rotated vectors between planes and registers. For kernels: each lane is a vector. */
#ifndef BL_MODEM_DEMAPPERS_ROTATED_LANES_H
#define BL_MODEM_DEMAPPERS_ROTATED_LANES_H

#include "core/vector.h"
#include "modem/rotation.h"

#define MOST_VECTOR_BITS (BL_MAX_LABEL_BITS * BL_MAX_DIMENSIONS / 2)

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

/* Loads the components of the vectors from symbol s on, and their gains. */
V_INLINE void load_vectors(const bl_cells *symbols, size_t s, size_t dimensions, vf32 *y,
                           vf32 *gains)
{
    for (size_t d = 0; d < dimensions; d++) {
        const float *const gain = d % 2 ? symbols->gain_q : symbols->gain_i;
        y[d] = load_every((d % 2 ? symbols->q : symbols->i) + s + d / 2, dimensions / 2);
        gains[d] = gain ? load_every(gain + s + d / 2, dimensions / 2) : vf32_all(1);
    }
}

/* Stores their LLRs, which are in the order of a vector's label bits. */
V_INLINE void store_llrs(const bl_rotation *rotation, size_t dimensions, const bl_cells *symbols,
                         size_t s, const vf32 *llrs, float *planes)
{
    const size_t step = dimensions / 2, bits = rotation->symbol_bits;
    const size_t lanes = BL_MIN(V_FLOATS, (symbols->count - s) / step);
    for (size_t symbol = 0; symbol < step; symbol++)
        for (size_t b = 0; b < bits; b++)
            store_every(planes + b * symbols->stride + s + symbol, step, lanes,
                        llrs[symbol * bits + b]);
}

#endif
