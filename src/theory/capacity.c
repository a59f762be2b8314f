#include "theory/capacity.h"

#include "core/root.h"
#include "theory/shannon.h"

#define SNR_TOLERANCE_DB 1e-7

struct bl_capacity {
    const bl_constellation *points;
    const bl_fading_law *law;
    bl_rate_workspace *workspace;
    double *zeros; /* the other coordinate of an axis */
};

bl_status bl_capacity_create(const bl_constellation *points, const bl_fading_law *law,
                             bl_machine machine, bl_arena *arena, bl_capacity **out,
                             bl_error *error)
{
    const size_t widest_axis = BL_MAX(points->axes[0].bits, points->axes[1].bits);
    const size_t size = points->is_separable ? (size_t)1 << widest_axis : points->size;
    bl_capacity *capacity;
    BL_NEW(capacity, 1, arena, error);
    *capacity = (bl_capacity){points, .law = law};
    BL_NEW(capacity->zeros, size, arena, error);
    *out = capacity;
    return bl_rate_workspace_create(size, machine, arena, &capacity->workspace, error);
}

bl_rates bl_capacity_at(bl_capacity *capacity, double esn0_db, bl_measure measure)
{
    const bl_constellation *const points = capacity->points;
    const double n0 = bl_from_db(-esn0_db);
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
