/* From the distances to all the points of a set, to LLRs. For kernels: each lane is a symbol.
 *
 * With d(x) = |y - gain x|^2 / N0, bit b has the LLR
 *
 *     exact:    ln sum of e^-d(x) over x with b = 0  -  ln sum of e^-d(x) over x with b = 1
 *     max-log:  min of d(x) over x with b = 1  -  min of d(x) over x with b = 0 */
#ifndef BL_MODEM_DEMAPPERS_LLR_SUMS_H
#define BL_MODEM_DEMAPPERS_LLR_SUMS_H

#include "core/vector_math.h"
#include "modem/mapper.h"

/* Terms are held above e^-79, so that the ratio of two sums of equally many is a normal float. */
#define LEAST_EXPONENT (-79.0F)

V_INLINE vf32 term_of(vf32 exponent)
{
    return vf32_exp(vf32_max(exponent, vf32_all(LEAST_EXPONENT)));
}

/* Priors are held below this, so that a bit's own can be taken out of its LLR again. */
#define PRIOR_LIMIT 20.0F

V_INLINE vf32 prior_of(const bl_point_set *set, size_t bit, const float *priors, size_t stride)
{
    return vf32_clip(vf32_load(priors + set->label_bit[bit] * stride), PRIOR_LIMIT);
}

/* Each bit that is 1 makes a point less likely by its prior, as if it were N0 times that further
 * away. Returns the least distance. The second half of `distances` is scratch. */
V_INLINE vf32 add_priors(const bl_point_set *set, const float *priors, size_t stride, float n0,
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
                   is_exact ? vf32_log_ratio(zero, one) : (one - zero) * per_n0);
    }
}

/* `terms` holds the squared distances, of which `least` is the least. `priors` may be NULL. */
V_INLINE void llrs_of_distances(const bl_point_set *set, vf32 *terms, vf32 least, bool is_exact,
                                float n0, const float *priors, float *llrs, size_t stride)
{
    const float per_n0 = 1 / n0;
    if (priors)
        least = add_priors(set, priors, stride, n0, terms);
    if (is_exact)
        for (size_t k = 0; k < (size_t)1 << set->bits; k++)
            terms[k] = term_of((least - terms[k]) * per_n0);
    fold(set, terms, is_exact, per_n0, llrs, stride);
    if (priors)
        for (size_t bit = 0; bit < set->bits; bit++) {
            float *const llr = llrs + set->label_bit[bit] * stride;
            vf32_store(llr, vf32_load(llr) - prior_of(set, bit, priors, stride));
        }
}

#endif
