/* nuc2d: free points w in one quadrant. Two label bits mirror them in the axes; unless the user's
 * start has others, the first two, so that the labels take w, conj(w), -conj(w) and -w in turn. */
#include "optimizer/family.h"
#include "optimizer/starts.h"

/* Standards give their points to about this precision. */
#define MIRROR_TOLERANCE 1e-3

typedef struct {
    size_t flips_i, flips_q; /* label masks */
    size_t *label;           /* of each w */
} quadrant;

/* The mask of the bit that negates `turned` and leaves `kept`, or 0. */
static size_t find_mirror(const double *turned, const double *kept, size_t size, size_t taken)
{
    for (size_t mask = size / 2; mask > 0; mask /= 2) {
        size_t k = 0;
        while (k < size && fabs(turned[k] + turned[k ^ mask]) + fabs(kept[k] - kept[k ^ mask]) <
                               MIRROR_TOLERANCE)
            k++;
        if (k == size && mask != taken)
            return mask;
    }
    return 0;
}

static bl_status set_up(const bl_family_options *options, bl_arena *arena, bl_shape *shape,
                        bl_error *error)
{
    BL_TRY(bl_shape_take_size(options, 2, bl_bits_for(BL_MAX_UNSEPARABLE_POINTS), shape, error));
    const bl_constellation *const start = options->start;
    quadrant *data;
    BL_NEW(data, 1, arena, error);
    BL_NEW(data->label, shape->size / 4, arena, error);
    data->flips_i = start ? find_mirror(start->i, start->q, start->size, 0) : shape->size / 2;
    data->flips_q =
        start ? find_mirror(start->q, start->i, start->size, data->flips_i) : shape->size / 4;
    if (!data->flips_i || !data->flips_q)
        return BL_REFUSE(error, "constellation: nuc2d needs two label bits that mirror it in the "
                                "axes; try the family free");
    for (size_t label = 0, w = 0; label < shape->size; label++)
        if (!(label & (data->flips_i | data->flips_q)))
            data->label[w++] = label;
    shape->data = data;
    shape->is_mirrored = true;
    shape->parameters = shape->lengths = shape->size / 2;
    shape->per_radius = 2;
    shape->starts = bl_pattern_count() + (start != NULL);
    return BL_OK;
}

static bl_status start(const bl_shape *shape, size_t index, double sigma, bl_rng *rng,
                       bl_design design, bl_error *error)
{
    (void)sigma, (void)rng, (void)error;
    const quadrant *const data = shape->data;
    if (!shape->start || index > 0) {
        bl_pattern_quadrant(index - (shape->start != NULL), shape->bits - 2, design.x);
        return BL_OK;
    }
    for (size_t w = 0; w < shape->size / 4; w++) {
        design.x[2 * w] = shape->start->i[data->label[w]];
        design.x[2 * w + 1] = shape->start->q[data->label[w]];
    }
    return BL_OK;
}

static void place(const bl_shape *shape, bl_design design, double *i, double *q)
{
    const quadrant *const data = shape->data;
    for (size_t w = 0; w < shape->size / 4; w++) {
        for (size_t image = 0; image < 4; image++) {
            const size_t label =
                data->label[w] | (image & 2 ? data->flips_i : 0) | (image & 1 ? data->flips_q : 0);
            i[label] = image & 2 ? -design.x[2 * w] : design.x[2 * w];
            q[label] = image & 1 ? -design.x[2 * w + 1] : design.x[2 * w + 1];
        }
    }
}

static void pull_back(const bl_shape *shape, bl_design design, const bl_gradient *by_point,
                      double *gradient)
{
    (void)design;
    const quadrant *const data = shape->data;
    const size_t a = data->flips_i, b = data->flips_q;
    const double *const i = by_point->i, *const q = by_point->q;
    for (size_t w = 0; w < shape->size / 4; w++) {
        const size_t k = data->label[w];
        gradient[2 * w] = i[k] + i[k | b] - i[k | a] - i[k | a | b];
        gradient[2 * w + 1] = q[k] + q[k | a] - q[k | b] - q[k | a | b];
    }
}

static void mutate(const bl_shape *shape, double spacing, bl_rng *rng, bl_design design)
{
    bl_mutate_points(shape->bits - 2, spacing, rng, design.x);
}

const bl_family bl_family_nuc2d = {set_up, start, place, pull_back, .mutate = mutate};
