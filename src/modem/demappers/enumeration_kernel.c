#include "modem/demappers/enumeration.h"
#include "modem/demappers/llr_sums.h"
#include "modem/demappers/rotated_lanes.h"

typedef struct {
    vf32 i, q, gain_i, gain_q;
} received;

/* Squared distances to every point; returns the least. */
V_INLINE vf32 measure(const bl_point_set *set, received y, bool has_gains, vf32 *distances)
{
    const size_t size = (size_t)1 << set->bits;
    const float *const i = set->i, *const q = set->q;
    vf32 least[2] = {vf32_all(INFINITY), vf32_all(INFINITY)};
    for (size_t pair = 0; pair < size; pair += 2) {
        for (size_t k = pair; k < pair + 2; k++) {
            const vf32 along_i = i ? y.i - (has_gains ? y.gain_i * i[k] : vf32_all(i[k])) : y.i;
            const vf32 along_q = q ? y.q - (has_gains ? y.gain_q * q[k] : vf32_all(q[k])) : y.q;
            distances[k] = !q   ? along_i * along_i
                           : !i ? along_q * along_q
                                : along_i * along_i + along_q * along_q;
            least[k - pair] = vf32_min(least[k - pair], distances[k]);
        }
    }
    return vf32_min(least[0], least[1]);
}

V_INLINE void demap_set(const bl_point_set *set, bool is_exact, bool has_gains,
                        const bl_cells *cells, const float *priors, vf32 *terms, float *planes)
{
    for (size_t s = 0; s < cells->stride; s += V_FLOATS) {
        received y = {.i = vf32_load(cells->i + s), .q = vf32_load(cells->q + s)};
        if (has_gains) {
            y.gain_i = vf32_load(cells->gain_i + s);
            y.gain_q = vf32_load(cells->gain_q + s);
        }
        llrs_of_distances(set, terms, measure(set, y, has_gains, terms), is_exact, (float)cells->n0,
                          priors ? priors + s : NULL, planes + s, cells->stride);
    }
}

/* With two levels both forms are linear: (x0 - x1) gain (2 y - gain (x0 + x1)) / N0. */
static void demap_two_levels(const float *levels, const float *y, const float *gains,
                             const bl_cells *cells, float *plane)
{
    const float slope = (float)(2 * (double)(levels[0] - levels[1]) / cells->n0);
    const float middle = (levels[0] + levels[1]) / 2;
    for (size_t s = 0, stride = cells->stride; s < stride; s += V_FLOATS) {
        const vf32 gain = gains ? vf32_load(gains + s) : vf32_all(1);
        vf32_store(plane + s, slope * gain * (vf32_load(y + s) - gain * middle));
    }
}

void BL_TIERED(bl_enumerate_symbols)(const bl_mapper *mapper, bl_terms kept, const bl_cells *cells,
                                     const float *priors, float *scratch, float *planes)
{
    vf32 *const terms = (vf32 *)scratch;
    const bool is_exact = kept == BL_SUM_OF_TERMS;
    for (size_t n = 0; n < mapper->set_count; n++) {
        const bl_point_set set = mapper->sets[n];
        float *const first_plane = planes + set.label_bit[0] * cells->stride;
        if (set.bits == 1 && !set.q)
            demap_two_levels(set.i, cells->i, cells->gain_i, cells, first_plane);
        else if (set.bits == 1 && !set.i)
            demap_two_levels(set.q, cells->q, cells->gain_q, cells, first_plane);
        else if (is_exact && cells->gain_i)
            demap_set(&set, true, true, cells, priors, terms, planes);
        else if (is_exact)
            demap_set(&set, true, false, cells, priors, terms, planes);
        else if (cells->gain_i)
            demap_set(&set, false, true, cells, priors, terms, planes);
        else
            demap_set(&set, false, false, cells, priors, terms, planes);
    }
}

V_INLINE void demap_vectors(const bl_modem *modem, bl_terms kept, size_t dimensions, const vf32 *y,
                            const vf32 *gains, float n0, const vf32 *priors, vf32 *terms,
                            vf32 *llrs)
{
    bl_point_set set = {.bits = bl_vector_bits(modem->rotation)};
    for (size_t b = 0; b < set.bits; b++)
        set.label_bit[b] = b;
    vf32 least = vf32_all(INFINITY);
    const float *vector = modem->tables;
    for (size_t k = 0; k < (size_t)1 << set.bits; k++, vector += dimensions) {
        vf32 distance = {0};
        for (size_t d = 0; d < dimensions; d++) {
            const vf32 miss = y[d] - gains[d] * vector[d];
            distance = d ? distance + miss * miss : miss * miss;
        }
        terms[k] = distance;
        least = vf32_min(least, distance);
    }
    if (kept == BL_SUM_OF_TERMS)
        llrs_of_distances(&set, terms, least, true, n0, (const float *)priors, (float *)llrs,
                          V_FLOATS);
    else
        llrs_of_distances(&set, terms, least, false, n0, (const float *)priors, (float *)llrs,
                          V_FLOATS);
}

V_INLINE void demap_frame(const bl_modem *modem, bl_terms kept, size_t dimensions,
                          const bl_reception *reception, vf32 *terms, float *planes)
{
    const bl_cells *const symbols = reception->symbols;
    const float *const priors = reception->priors;
    const size_t step = dimensions / 2, bits = modem->rotation->symbol_bits;
    const size_t count = bl_rotated_symbols(modem->rotation, symbols->count);
    for (size_t s = 0; s < count; s += step * V_FLOATS) {
        vf32 y[BL_MAX_DIMENSIONS], gains[BL_MAX_DIMENSIONS];
        vf32 known[BL_MAX_ENUMERATED_BITS], llrs[BL_MAX_ENUMERATED_BITS];
        load_vectors(symbols, s, dimensions, y, gains);
        if (priors)
            for (size_t b = 0; b < step * bits; b++)
                known[b] = load_every(priors + b % bits * symbols->stride + s + b / bits, step);
        demap_vectors(modem, kept, dimensions, y, gains, (float)symbols->n0, priors ? known : NULL,
                      terms, llrs);
        store_llrs(modem->rotation, dimensions, symbols, s, llrs, planes);
    }
}

void BL_TIERED(bl_enumerate_vectors)(const bl_modem *modem, bl_terms kept,
                                     const bl_reception *reception, float *scratch, float *planes)
{
    if (modem->rotation->dimensions == 2)
        demap_frame(modem, kept, 2, reception, (vf32 *)scratch, planes);
    else if (modem->rotation->dimensions == 4)
        demap_frame(modem, kept, 4, reception, (vf32 *)scratch, planes);
    else
        demap_frame(modem, kept, BL_MAX_DIMENSIONS, reception, (vf32 *)scratch, planes);
}
