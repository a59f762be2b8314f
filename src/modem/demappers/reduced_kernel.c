/* LLRs of a rotated vector of square QAM, at a cost that grows with the levels of an axis and not
 * with the number of vectors. Each lane is a vector.
 *
 * Taken as Gaussian, the unrotated components have a posterior whose mean and covariance are known
 * in closed form. For the bits of one component, each of its levels is tried. The other components
 * follow in turn, each conditioned on those before it: it adds the likelihood of its two nearest
 * levels, and passes their weighted mean on. A component that is too uncertain to choose a level
 * stays Gaussian instead. As a
 * wrong choice would miss the vector that was sent, the Gaussian likelihood is added with the
 * chance of one. Lengths are in steps between levels. */
#include "modem/demappers/llr_sums.h"
#include "modem/demappers/reduced.h"
#include "modem/demappers/rotated_lanes.h"

/* Below this noise, rounding would swamp the directions that an erasure leaves open. */
#define QUIETEST_N0 1e-9

/* The variance at which a component is half way between choosing a level and staying Gaussian. */
#define UNDECIDED_VARIANCE 0.12F

/* e^(-sharpness / 4) overstates the chance of a wrong choice by about this factor. */
#define MISS_WEIGHT 0.25F

typedef struct {
    vf32 mean[BL_MAX_DIMENSIONS];
    vf32 roots[BL_MAX_DIMENSIONS][BL_MAX_DIMENSIONS]; /* the covariance of two components is twice
                                                         the product of their rows */
} posterior;

/* One component, given those before it in the order. */
typedef struct {
    vf32 mean, sharpness;         /* its density is e^(-sharpness (x - mean)^2) */
    vf32 undecided;               /* from 0 to 1 */
    vf32 pull[BL_MAX_DIMENSIONS]; /* on the means of those after it */
} component;

V_INLINE vf32 product(const vf32 *a, const vf32 *b, size_t dimensions)
{
    vf32 sum = a[0] * b[0];
    for (size_t d = 1; d < dimensions; d++)
        sum += a[d] * b[d];
    return sum;
}

/* The rotated components are independent, so theirs is turned back. `prior` is the prior's
 * sharpness. */
V_INLINE void find_posterior(const bl_rotation *rotation, size_t dimensions, const vf32 *y,
                             const vf32 *gains, float n0, float prior, posterior *out)
{
    const float per_n0 = rotation->step / n0;
    for (size_t r = 0; r < dimensions; r++) {
        const vf32 spread = 1.0F / (gains[r] * gains[r] * (rotation->step * per_n0) + prior);
        const vf32 mean = gains[r] * y[r] * per_n0 * spread, root = vf32_sqrt(spread);
        for (size_t c = 0; c < dimensions; c++) {
            out->mean[c] = (r ? out->mean[c] : vf32_all(0)) + mean * rotation->matrix[r][c];
            out->roots[c][r] = root * rotation->matrix[r][c];
        }
    }
}

/* Gram-Schmidt on the rows, from component `first` on. What stays Gaussian is not taken out. */
V_INLINE void order_components(const posterior *all, size_t dimensions, size_t first,
                               component *components)
{
    vf32 rows[BL_MAX_DIMENSIONS][BL_MAX_DIMENSIONS];
    for (size_t j = 0; j < dimensions; j++) {
        components[j].mean = all->mean[(first + j) % dimensions];
        memcpy(rows[j], all->roots[(first + j) % dimensions], dimensions * sizeof(vf32));
    }
    for (size_t j = 0; j < dimensions; j++) {
        const vf32 spread = product(rows[j], rows[j], dimensions);
        components[j].sharpness = 1.0F / spread;
        const vf32 ratio = components[j].sharpness * (2 * UNDECIDED_VARIANCE),
                   odds = vf32_min(ratio * ratio, vf32_all(1e6F));
        components[j].undecided = j ? 1.0F / (1.0F + odds * odds) : vf32_all(0);
        const vf32 removed = 1.0F - vf32_sqrt(components[j].undecided);
        for (size_t later = j + 1; later < dimensions; later++) {
            components[j].pull[later] =
                product(rows[later], rows[j], dimensions) * components[j].sharpness;
            for (size_t d = 0; d < dimensions; d++)
                rows[later][d] -= removed * components[j].pull[later] * rows[j][d];
        }
    }
}

/* The levels are equally likely, so the Gaussian prior is taken out again. */
V_INLINE vf32 gaussian_cost(const component *first, float level, float prior)
{
    return first->sharpness * (level - first->mean) * (level - first->mean) - prior * level * level;
}

/* The likelihood that the first component is at `level` is *weight e^-cost. Returns the cost. */
V_INLINE vf32 try_level(const component *components, size_t dimensions, float level, float edge,
                        float prior, vf32 *weight)
{
    vf32 means[BL_MAX_DIMENSIONS];
    const vf32 miss = level - components[0].mean;
    vf32 cost = gaussian_cost(components, level, prior);
    for (size_t j = 1; j < dimensions; j++)
        means[j] = components[j].mean + components[0].pull[j] * miss;
    for (size_t j = 1; j < dimensions; j++) {
        const vf32 sharpness = components[j].sharpness;
        const vf32 between = (vf32_clip(means[j], edge - 0.5F) + V_ROUNDER) - V_ROUNDER;
        const vf32 offset = means[j] - between, distance = vf32_abs(offset);
        const vf32 other = term_of(-2.0F * sharpness * distance);
        const vf32 nearest = between + vf32_negate_if(vf32_all(0.5F), (vu32)offset);
        cost += sharpness * (distance - 0.5F) * (distance - 0.5F) -
                (prior - prior * prior / sharpness) * nearest * nearest;
        *weight = j > 1 ? *weight * (1.0F + other) : 1.0F + other;
        if (j + 1 == dimensions)
            break;
        const vf32 chosen = nearest - vf32_negate_if(other / (1.0F + other), (vu32)offset);
        const vf32 move = (chosen - means[j]) * (1.0F - components[j].undecided);
        for (size_t later = j + 1; later < dimensions; later++)
            means[later] += components[j].pull[later] * move;
    }
    return cost;
}

/* -ln of the chance of a wrong choice, times the mean weight that the later components give to a
 * level.
 */
V_INLINE vf32 cost_of_missing(const component *components, size_t dimensions)
{
    vf32 chance = vf32_all(0), cost = vf32_all(0);
    for (size_t j = 1; j < dimensions; j++) {
        if (j + 1 < dimensions)
            chance += (1.0F - components[j].undecided) * term_of(components[j].sharpness * -0.25F);
        cost += 0.5F * vf32_log(vf32_max(components[j].sharpness * (float)M_1_PI, vf32_all(0.25F)));
    }
    return cost - vf32_log(vf32_max(MISS_WEIGHT * chance, vf32_all(1e-35F)));
}

/* llrs[b] is bit b of the vector's labels. `terms` has room for twice the levels. */
V_INLINE void search_reduced(const bl_rotation *rotation, size_t dimensions, const vf32 *y,
                             const vf32 *gains, double n0, vf32 *terms, vf32 *llrs)
{
    const size_t side = rotation->side;
    const float edge = (float)(side - 1) / 2, prior = 6 / (float)(side * side - 1);
    vf32 *const costs = terms + side;
    posterior all;
    find_posterior(rotation, dimensions, y, gains, (float)fmax(n0, QUIETEST_N0), prior, &all);
    for (size_t d = 0; d < dimensions; d++) {
        const bl_lattice_axis *const axis = &rotation->axes[d % 2];
        component components[BL_MAX_DIMENSIONS];
        order_components(&all, dimensions, d, components);
        const vf32 missing = dimensions > 2 ? cost_of_missing(components, dimensions) : vf32_all(0);
        vf32 least = vf32_all(INFINITY);
        for (size_t k = 0; k < side; k++) {
            const size_t label = axis->label[k];
            costs[label] =
                try_level(components, dimensions, (float)k - edge, edge, prior, &terms[label]);
            least = vf32_min(least, costs[label]);
            if (dimensions > 2)
                least =
                    vf32_min(least, missing + gaussian_cost(components, (float)k - edge, prior));
        }
        for (size_t k = 0; k < side; k++) {
            const size_t label = axis->label[k];
            terms[label] *= term_of(least - costs[label]);
            if (dimensions > 2)
                terms[label] +=
                    term_of(least - (missing + gaussian_cost(components, (float)k - edge, prior)));
        }
        fold(&axis->bits, terms, true, 1, (float *)(llrs + d / 2 * rotation->symbol_bits),
             V_FLOATS);
    }
}

V_INLINE void demap_frame(const bl_rotation *rotation, size_t dimensions, const bl_cells *symbols,
                          vf32 *terms, float *planes)
{
    const size_t count = bl_rotated_symbols(rotation, symbols->count);
    for (size_t s = 0; s < count; s += dimensions / 2 * V_FLOATS) {
        vf32 y[BL_MAX_DIMENSIONS], gains[BL_MAX_DIMENSIONS], llrs[MOST_VECTOR_BITS];
        load_vectors(symbols, s, dimensions, y, gains);
        search_reduced(rotation, dimensions, y, gains, symbols->n0, terms, llrs);
        store_llrs(rotation, dimensions, symbols, s, llrs, planes);
    }
}

void BL_TIERED(bl_search_reduced)(const bl_rotation *rotation, const bl_cells *symbols,
                                  float *scratch, float *planes)
{
    if (rotation->dimensions == 2)
        demap_frame(rotation, 2, symbols, (vf32 *)scratch, planes);
    else if (rotation->dimensions == 4)
        demap_frame(rotation, 4, symbols, (vf32 *)scratch, planes);
    else
        demap_frame(rotation, BL_MAX_DIMENSIONS, symbols, (vf32 *)scratch, planes);
}
