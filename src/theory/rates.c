#include "theory/rates.h"

#include "theory/tiles.h"

#include <math.h>
#include <string.h>

/* Steps per unit of amplitude stop growing here, near 180 dB, so that nodes stay distinct. */
#define FINEST_GRID 3e9

struct bl_rate_workspace {
    bl_machine machine;
    bl_footprint *footprints;
    size_t sorted_size, *by_i, *by_q; /* labels, by coordinate */
    size_t *first_band;               /* by label */
    bl_band *bands;
    bl_member *members;
};

bl_status bl_rate_workspace_create(size_t size, bl_machine machine, bl_arena *arena,
                                   bl_rate_workspace **out, bl_error *error)
{
    bl_rate_workspace *w;
    BL_NEW(w, 1, arena, error);
    w->machine = machine;
    BL_NEW(w->footprints, size, arena, error);
    BL_NEW(w->by_i, size, arena, error);
    BL_NEW(w->by_q, size, arena, error);
    BL_NEW(w->first_band, size, arena, error);
    BL_NEW(w->bands, BL_TILE_SPAN * size, arena, error);
    BL_NEW(w->members, BL_TILE_SPAN * size, arena, error);
    *out = w;
    return BL_OK;
}

/* Insertion sort, because an optimiser's points are nearly in order from the last evaluation. Ties
 * go by label, so the order does not depend on that history. */
static void sort_labels(size_t *labels, size_t size, const double *key)
{
    for (size_t n = 1; n < size; n++) {
        const size_t label = labels[n];
        size_t at = n;
        for (; at > 0 && (key[labels[at - 1]] > key[label] ||
                          (key[labels[at - 1]] == key[label] && labels[at - 1] > label));
             at--)
            labels[at] = labels[at - 1];
        labels[at] = label;
    }
}

static void sort_points(bl_rate_workspace *w, const bl_points *points)
{
    const size_t size = (size_t)1 << points->bits;
    if (w->sorted_size != size)
        for (size_t k = 0; k < size; k++)
            w->by_i[k] = w->by_q[k] = k;
    w->sorted_size = size;
    sort_labels(w->by_i, size, points->i);
    sort_labels(w->by_q, size, points->q);
}

static int64_t tile_of(double position)
{
    const int64_t truncated = (int64_t)(position / BL_TILE);
    return truncated - (position < (double)(truncated * BL_TILE));
}

static void place(bl_profile *profile, double position, bool is_mirrored)
{
    profile->position = position;
    profile->first = tile_of(position - BL_TILE_REACH);
    profile->last = tile_of(position + BL_TILE_REACH);
    if (is_mirrored)
        profile->first = BL_MAX(profile->first, 0);
}

static bool is_on_grid(const bl_footprint *footprint)
{
    return footprint->i.first <= footprint->i.last && footprint->q.first <= footprint->q.last;
}

/* Lists the rows of tiles that points reach, each with its points. Returns their number. */
static size_t form_bands(bl_rate_workspace *w, size_t size)
{
    size_t count = 0;
    for (size_t n = 0; n < size; n++) {
        const size_t label = w->by_q[n];
        const bl_profile *const q = &w->footprints[label].q;
        if (!is_on_grid(&w->footprints[label]))
            continue;
        for (int64_t row = count ? BL_MAX(q->first, w->bands[count - 1].row + 1) : q->first;
             row <= q->last; row++)
            w->bands[count++] = (bl_band){.row = row};
        w->first_band[label] = count - 1 - (size_t)(q->last - q->first);
        for (size_t b = w->first_band[label]; b < count; b++)
            w->bands[b].count++;
    }
    bl_member *next = w->members;
    for (bl_band *band = w->bands; band < w->bands + count; band++) {
        band->members = next;
        next += band->count;
        band->count = 0;
    }
    for (size_t n = 0; n < size; n++) {
        const size_t label = w->by_i[n];
        const bl_footprint *const footprint = &w->footprints[label];
        for (int64_t row = 0;
             is_on_grid(footprint) && row <= footprint->q.last - footprint->q.first; row++) {
            bl_band *const band = &w->bands[w->first_band[label] + (size_t)row];
            band->members[band->count++] = (bl_member){.label = label};
        }
    }
    return count;
}

static void make_footprint(bl_rate_workspace *w, const bl_points *points, size_t label,
                           double steps)
{
    bl_footprint *const footprint = &w->footprints[label];
    place(&footprint->i, points->i[label] * steps, points->is_mirrored);
    place(&footprint->q, points->q[label] * steps, points->is_mirrored);
    if (is_on_grid(footprint)) {
        BL_KERNEL(bl_fill_profile, w->machine.tier)(&footprint->i);
        BL_KERNEL(bl_fill_profile, w->machine.tier)(&footprint->q);
    }
}

/* Lays the points on a grid of `steps` nodes per unit and sums every band. Returns their number. */
static size_t sum_bands(bl_rate_workspace *w, const bl_points *points, double steps,
                        const bl_band_task *task)
{
    const size_t size = (size_t)1 << points->bits;
    size_t count = 0;
#pragma omp parallel num_threads((int)BL_MIN(w->machine.threads, 1 + size / 256))
    {
#pragma omp for
        for (size_t label = 0; label < size; label++)
            make_footprint(w, points, label, steps);
#pragma omp single
        count = form_bands(w, size);
#pragma omp for schedule(dynamic)
        for (size_t b = 0; b < count; b++)
            BL_KERNEL(bl_sum_band, w->machine.tier)(task, &w->bands[b]);
    }
    return count;
}

/* Adds `weight` times the shortfall of each rate from its limit, and the gradient, at one SNR:
 *
 *     I(B_b; Y) = 1 + sum of p_b log2(p_b / p)          I(X; Y) = bits + sum of (g log2 g - p log2
 * p)
 *
 * where g is each point's own density. Dividing by the mass on the grid makes up for the cut-off.
 */
static void add_awgn(bl_rate_workspace *w, const bl_points *points, double n0, double weight,
                     const bl_band_task *task, bl_rates *rates, const bl_gradient *gradient)
{
    const double steps = fmin(2 / sqrt(n0 / 2), FINEST_GRID);
    const size_t count = sum_bands(w, points, steps, task);
    double mass = 0, own = 0, all = 0;
    for (const bl_footprint *f = w->footprints; f < w->footprints + ((size_t)1 << points->bits);
         f++) {
        if (is_on_grid(f)) {
            mass += f->i.mass * f->q.mass;
            own -= f->i.energy * f->q.mass + f->i.mass * f->q.energy;
        }
    }
    const double scale = weight / (mass * M_LN2);
    for (const bl_band *band = w->bands; band < w->bands + count; band++) {
        all += band->all;
        for (size_t b = 0; b < points->bits; b++)
            rates->bit[b] += scale * band->bit[b];
        if (gradient)
            for (const bl_member *m = band->members; m < band->members + band->count; m++) {
                gradient->i[m->label] += scale * steps * m->slope_i;
                gradient->q[m->label] += scale * steps * m->slope_q;
            }
    }
    rates->cm += scale * (own - all);
}

bl_rates bl_rates_of(bl_rate_workspace *workspace, const bl_points *points, double n0,
                     const bl_fading_law *law, bl_measure measure, const bl_gradient *gradient)
{
    const bl_band_task task = {
        workspace->footprints, points->bits, .wants_bits = measure != BL_MEASURE_CM,
        .wants_all = measure != BL_MEASURE_BICM, .wants_slopes = gradient != NULL};
    bl_rates rates = {0};
    if (gradient) {
        memset(gradient->i, 0, sizeof(double) << points->bits);
        memset(gradient->q, 0, sizeof(double) << points->bits);
    }
    sort_points(workspace, points);
    for (size_t n = 0; n < law->count; n++)
        add_awgn(workspace, points, n0 / law->power[n], law->weight[n], &task, &rates, gradient);

    const double bits = (double)points->bits;
    rates.cm = task.wants_all ? fmax(0, fmin(bits, bits + rates.cm)) : 0;
    for (size_t b = 0; b < points->bits; b++) {
        rates.bit[b] = task.wants_bits ? fmax(0, fmin(1, 1 + rates.bit[b])) : 0;
        rates.bicm += rates.bit[b];
    }
    return rates;
}
