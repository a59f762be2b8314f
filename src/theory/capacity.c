#include "theory/capacity.h"

#include "core/root.h"
#include "modem/rotation.h"
#include "theory/shannon.h"

#define SNR_TOLERANCE_DB 1e-7

struct bl_capacity {
    const bl_constellation *points;
    const bl_fading_law *law;
    bl_rate_workspace *workspace;
    double *zeros; /* the other coordinate of an axis */
    double *faded; /* I, then Q, if their gains are independent */
};

bl_status bl_capacity_create(const bl_constellation *points, const bl_fading_law *law,
                             bl_machine machine, bl_arena *arena, bl_capacity **out,
                             bl_error *error)
{
    BL_TRY(bl_require_plain_points(points, "a capacity", error));
    const size_t widest_axis = BL_MAX(points->axes[0].bits, points->axes[1].bits);
    const size_t size = points->is_separable ? (size_t)1 << widest_axis : points->size;
    bl_capacity *capacity;
    BL_NEW(capacity, 1, arena, error);
    *capacity = (bl_capacity){points, .law = law};
    BL_NEW(capacity->zeros, size, arena, error);
    *out = capacity;
    return bl_rate_workspace_create(size, machine, arena, &capacity->workspace, error);
}

bl_status bl_capacity_create_rotated(const bl_constellation *points, const bl_matrix *rotation,
                                     const bl_fading_law *law, bl_machine machine, bl_arena *arena,
                                     bl_capacity **out, bl_error *error)
{
    BL_TRY(bl_rotated_constellation(points, rotation, arena, &points, error));
    BL_TRY(bl_capacity_create(points, law, machine, arena, out, error));
    if (!points->is_separable) /* otherwise each axis has its own rate anyway */
        BL_NEW((*out)->faded, 2 * points->size, arena, error);
    return BL_OK;
}

/* The mean over pairs of gains. The rarest pairs, which weigh under 1e-5 in all, are left out. */
static bl_rates separated_rates(bl_capacity *capacity, double n0, bl_measure measure)
{
    static const bl_fading_law unfaded = {1, {1}, {1}};
    const bl_constellation *const points = capacity->points;
    const bl_fading_law *const law = capacity->law;
    double *const i = capacity->faded, *const q = i + points->size, total = 0;
    bl_rates mean = {0};
    for (size_t pair = 0; pair < law->count * law->count; pair++) {
        const size_t a = pair / law->count, b = pair % law->count;
        const double weight = law->weight[a] * law->weight[b];
        if (weight < 3e-8)
            continue;
        for (size_t k = 0; k < points->size; k++) {
            i[k] = sqrt(law->power[a]) * points->i[k];
            q[k] = sqrt(law->power[b]) * points->q[k];
        }
        const bl_rates rates =
            bl_rates_of(capacity->workspace, &(bl_points){points->bits, i, q, false}, n0, &unfaded,
                        measure, NULL);
        total += weight;
        const double share = weight / total;
        mean.cm += share * (rates.cm - mean.cm);
        mean.bicm += share * (rates.bicm - mean.bicm);
        for (size_t bit = 0; bit < points->bits; bit++)
            mean.bit[bit] += share * (rates.bit[bit] - mean.bit[bit]);
    }
    return mean;
}

bl_rates bl_capacity_at(bl_capacity *capacity, double esn0_db, bl_measure measure)
{
    const bl_constellation *const points = capacity->points;
    const double n0 = bl_from_db(-esn0_db);
    if (capacity->faded)
        return separated_rates(capacity, n0, measure);
    if (!points->is_separable)
        return bl_rates_of(capacity->workspace,
                           &(bl_points){points->bits, points->i, points->q, false}, n0,
                           capacity->law, measure, NULL);
    bl_rates sum = {0};
    for (const bl_axis *axis = points->axes; axis < points->axes + 2; axis++) {
        const bl_points line = {axis->bits, axis->levels, capacity->zeros, false};
        const bl_rates rates =
            bl_rates_of(capacity->workspace, &line, n0, capacity->law, measure, NULL);
        sum.cm += rates.cm;
        sum.bicm += rates.bicm;
        for (size_t b = 0; b < axis->bits; b++)
            sum.bit[axis->label_bit[b]] = rates.bit[b];
    }
    return sum;
}

typedef struct {
    bl_capacity *capacity; /* or NULL, for the channel's limit */
    const bl_fading_law *law;
    bl_measure measure;
    double rate;
} target;

static double surplus(double esn0_db, void *context)
{
    const target *const t = context;
    if (!t->capacity)
        return bl_channel_limit(t->law, esn0_db) - t->rate;
    const bl_rates rates = bl_capacity_at(t->capacity, esn0_db, t->measure);
    return bl_rate_of(&rates, t->measure) - t->rate;
}

/* Nothing beats AWGN's limit, so the search steps up from just below that. */
static double solve(target t)
{
    const double low = fmax(BL_LOWEST_SNR_DB, bl_shannon_esn0_db(t.rate) - 0.1);
    return bl_find_rising_root(surplus, &t, low, BL_HIGHEST_SNR_DB, SNR_TOLERANCE_DB);
}

double bl_capacity_esn0_db(bl_capacity *capacity, double rate, bl_measure measure)
{
    return solve((target){capacity, capacity->law, measure, rate});
}

double bl_channel_limit(const bl_fading_law *law, double esn0_db)
{
    double mean = 0;
    for (size_t n = 0; n < law->count; n++)
        mean += law->weight[n] * bl_shannon_rate(esn0_db + bl_to_db(law->power[n]));
    return mean;
}

double bl_channel_limit_esn0_db(const bl_fading_law *law, double rate)
{
    return solve((target){.law = law, .rate = rate});
}
