/* nuc1d: the same levels on both axes, symmetric about zero. Parameter k is the level of axis label
 * k; the label's first bit turns it over. */
#include "optimizer/family.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort.h>

enum { SHAPED_STARTS = 8 };

static bl_status set_up(const bl_family_options *options, bl_arena *arena, bl_shape *shape,
                        bl_error *error)
{
    (void)arena;
    BL_TRY(bl_shape_take_size(options, 2, BL_MAX_LABEL_BITS, shape, error));
    const bl_constellation *const start = options->start;
    if (start && !(start->is_separable && start->axes[0].bits == start->axes[1].bits))
        return BL_REFUSE(
            error, "constellation: nuc1d starts from a square grid; try the family nuc2d or free");
    if (shape->bits % 2 != 0)
        return BL_REFUSE(error,
                         "size: nuc1d takes a power of 4; for %zu points try the family nuc2d",
                         shape->size);
    shape->bits /= 2;
    shape->size = (size_t)1 << shape->bits;
    shape->is_axis = shape->is_mirrored = true;
    shape->parameters = shape->lengths = shape->size / 2;
    shape->starts = SHAPED_STARTS;
    return BL_OK;
}

/* Gray levels: the user's, or the quantiles of a Gaussian that is cut off ever further out,
 * beginning with uniform ones. */
static bl_status start(const bl_shape *shape, size_t index, double sigma, bl_rng *rng,
                       bl_design design, bl_error *error)
{
    (void)sigma, (void)rng, (void)error;
    const size_t half = shape->parameters;
    double levels[(size_t)1 << BL_MAX_LABEL_BITS / 2];
    const double reach = 1 - pow(0.5, (double)index);
    for (size_t n = 0; n < shape->size; n++) {
        const double uniform = (2 * (double)n + 1) / (double)shape->size - 1;
        levels[n] = index > 0      ? gsl_cdf_ugaussian_Pinv(0.5 + 0.5 * reach * uniform)
                    : shape->start ? shape->start->axes[0].levels[n]
                                   : uniform;
    }
    gsl_sort(levels, 1, shape->size);
    for (size_t rank = 0; rank < half; rank++)
        design.x[bl_gray(rank)] = (levels[shape->size - 1 - rank] - levels[rank]) / 2;
    return BL_OK;
}

static void place(const bl_shape *shape, bl_design design, double *i, double *q)
{
    for (size_t k = 0; k < shape->size; k++) {
        i[k] = k < shape->parameters ? design.x[k] : -design.x[k - shape->parameters];
        q[k] = 0;
    }
}

static void pull_back(const bl_shape *shape, bl_design design, const bl_gradient *by_point,
                      double *gradient)
{
    (void)design;
    for (size_t k = 0; k < shape->parameters; k++)
        gradient[k] = by_point->i[k] - by_point->i[k + shape->parameters];
}

/* Shakes a run of neighbouring levels, so that those that have merged can part another way. */
static void mutate(const bl_shape *shape, double spacing, bl_rng *rng, bl_design design)
{
    const size_t first = bl_rng_below(rng, shape->parameters);
    const size_t end = first + 1 + bl_rng_below(rng, shape->parameters - first);
    const double strength = spacing * 2 * bl_rng_uniform(rng);
    for (size_t rank = first; rank < end; rank++)
        design.x[bl_gray(rank)] = fabs(design.x[bl_gray(rank)] + strength * bl_rng_gaussian(rng));
}

/* From the inside out, relative to the innermost; or to the outermost, if that is at the centre. */
static bl_status describe(const bl_shape *shape, bl_design design, bl_arena *arena,
                          const char **text, bl_error *error)
{
    double levels[(size_t)1 << BL_MAX_LABEL_BITS / 2];
    const size_t half = shape->parameters;
    for (size_t k = 0; k < half; k++)
        levels[k] = fabs(design.x[k]);
    gsl_sort(levels, 1, half);
    const double unit = levels[0] > 1e-3 * levels[half - 1] ? levels[0] : levels[half - 1];
    *text = "levels";
    for (size_t k = 0; k < half; k++)
        BL_TRY(bl_arena_format(arena, text, error, "%s %.4f", *text, levels[k] / unit));
    return BL_OK;
}

const bl_family bl_family_nuc1d = {set_up, start, place, pull_back, mutate, .describe = describe};
