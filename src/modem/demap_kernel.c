/* One symbol per lane. With d(x) = |y - gain x|^2 / N0, bit b has the LLR
 *
 *     exact:    ln sum of e^-d(x) over x with b = 0  -  ln sum of e^-d(x) over x with b = 1
 *     max-log:  min of d(x) over x with b = 1  -  min of d(x) over x with b = 0
 */
#include "core/vector_math.h"
#include "modem/mapper.h"

/* Terms are held above e^-79, so that a ratio of two sums of up to 4096 of them is a normal float.
 */
#define LEAST_EXPONENT (-79.0F)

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

/* Priors are held below this, so that a bit's own can be taken out of its LLR again. */
#define PRIOR_LIMIT 20.0F

V_INLINE vf32 prior_of(const bl_point_set *set, size_t bit, const float *priors, size_t stride)
{
    return vf32_clip(vf32_load(priors + set->label_bit[bit] * stride), PRIOR_LIMIT);
}

/* Each bit that is 1 makes a point less likely by its prior, as if it were N0 times that further
 * away. Returns the least distance. The second half of `distances` is scratch. */
static vf32 add_priors(const bl_point_set *set, const float *priors, size_t stride, float n0,
                       vf32 *distances)
{
    const size_t size = (size_t)1 << set->bits;
    vf32 *const penalties = distances + size, least = distances[0];
    penalties[0] = vf32_all(0);
    for (size_t bit = set->bits, known = 1; bit-- > 0; known *= 2) {
        const vf32 penalty = n0 * prior_of(set, bit, priors, stride);
        for (size_t k = known; k < 2 * known; k++) {
            penalties[k] = penalties[k - known] + penalty;
            distances[k] += penalties[k];
            least = vf32_min(least, distances[k]);
        }
    }
    return least;
}

V_INLINE vf32 merge(vf32 a, vf32 b, bool is_exact)
{
    return is_exact ? a + b : vf32_min(a, b);
}

/* Each pass gathers the two halves of the last label bit, and then merges that bit away. That takes
 * 3 M operations for all the bits together. */
V_INLINE void fold(const bl_point_set *set, vf32 *terms, bool is_exact, float per_n0, float *llrs,
                   size_t stride)
{
    for (size_t bit = set->bits; bit-- > 0;) {
        vf32 zero = terms[0], one = terms[1];
        terms[0] = merge(zero, one, is_exact);
        for (size_t k = 1; k < (size_t)1 << bit; k++) {
            zero = merge(zero, terms[2 * k], is_exact);
            one = merge(one, terms[2 * k + 1], is_exact);
            terms[k] = merge(terms[2 * k], terms[2 * k + 1], is_exact);
        }
        vf32_store(llrs + set->label_bit[bit] * stride,
                   is_exact ? vf32_log(zero / one) : (one - zero) * per_n0);
    }
}

V_INLINE void demap_set(const bl_point_set *set, bool is_exact, bool has_gains,
                        const bl_cells *cells, const float *priors, vf32 *terms, float *planes)
{
    const float per_n0 = (float)(1 / cells->n0);
    const size_t size = (size_t)1 << set->bits;
    for (size_t s = 0; s < cells->stride; s += V_FLOATS) {
        received y = {.i = vf32_load(cells->i + s), .q = vf32_load(cells->q + s)};
        if (has_gains) {
            y.gain_i = vf32_load(cells->gain_i + s);
            y.gain_q = vf32_load(cells->gain_q + s);
        }
        vf32 least = measure(set, y, has_gains, terms);
        if (priors)
            least = add_priors(set, priors + s, cells->stride, (float)cells->n0, terms);
        for (size_t k = 0; k < size && is_exact; k++)
            terms[k] = vf32_exp(vf32_max((least - terms[k]) * per_n0, vf32_all(LEAST_EXPONENT)));
        fold(set, terms, is_exact, per_n0, planes + s, cells->stride);
        for (size_t bit = 0; priors && bit < set->bits; bit++) {
            float *const llr = planes + set->label_bit[bit] * cells->stride + s;
            vf32_store(llr, vf32_load(llr) - prior_of(set, bit, priors + s, cells->stride));
        }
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

void BL_TIERED(bl_demap)(const bl_mapper *mapper, bl_demapper_kind kind, const bl_cells *cells,
                         const float *priors, float *scratch, float *planes)
{
    vf32 *const terms = (vf32 *)scratch;
    const bool is_exact = kind == BL_DEMAPPER_EXACT;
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
