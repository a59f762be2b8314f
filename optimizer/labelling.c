#include "optimizer/labelling.h"

#include "optimizer/starts.h"

#include <gsl/gsl_sort.h>
#include <stdlib.h>

/* Gray labels by sorting: the sites are cut into equal strips along one coordinate, and each strip
 * is ordered along the other. That gives the Gray labels of QAM, of PSK and of APSK with equal
 * rings. */

typedef struct {
    double key;
    size_t site;
} keyed_site;

static int by_key(const void *first, const void *second)
{
    const keyed_site *const a = first, *const b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->site > b->site) - (a->site < b->site);
}

typedef enum { ALONG_I, ALONG_Q, BY_RADIUS, BY_ANGLE } coordinate;

static void sort_sites(const bl_points *sites, coordinate by, keyed_site *order, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        const double i = sites->i[order[n].site], q = sites->q[order[n].site];
        /* The small terms settle ties, among rounded coordinates too. */
        const double keys[] = {i + 1e-4 * q, q + 1e-4 * i, hypot(i, q),
                               atan2(q + 1e-4 * i, i - 1e-4 * q) + 1e-4 * hypot(i, q)};
        order[n].key = keys[by];
    }
    qsort(order, count, sizeof *order, by_key);
}

static const struct {
    coordinate strips, within;
    int more_strip_bits; /* than half of them */
} sortings[] = {
    {ALONG_I, ALONG_Q, 0},     {ALONG_Q, ALONG_I, 0},     {BY_ANGLE, BY_RADIUS, 0},
    {BY_ANGLE, BY_RADIUS, 1},  {BY_ANGLE, BY_RADIUS, 2},  {BY_RADIUS, BY_ANGLE, 0},
    {BY_RADIUS, BY_ANGLE, -1}, {BY_ANGLE, BY_RADIUS, 99},
};
_Static_assert(4 * BL_COUNT(sortings) == BL_LABELLING_METHODS,
               "each sorting: plain or annealed, whole or mirrored");

static bl_status label_by_sorting(const bl_points *sites, size_t sorting, size_t *site,
                                  bl_error *error)
{
    const int bits = (int)sites->bits, wanted = bits / 2 + sortings[sorting].more_strip_bits;
    const size_t within_bits = (size_t)(bits - BL_MAX(0, BL_MIN(wanted, bits)));
    const size_t size = (size_t)1 << sites->bits, length = (size_t)1 << within_bits;
    BL_SCRATCH scratch = {0};
    keyed_site *order;
    BL_NEW(order, size, &scratch, error);
    for (size_t n = 0; n < size; n++)
        order[n].site = n;
    sort_sites(sites, sortings[sorting].strips, order, size);
    for (size_t strip = 0; strip * length < size; strip++) {
        sort_sites(sites, sortings[sorting].within, order + strip * length, length);
        for (size_t n = 0; n < length; n++)
            site[bl_gray(strip) << within_bits | bl_gray(n)] = order[strip * length + n].site;
    }
    return BL_OK;
}

/* Annealing a stand-in for the rate that an exchange updates in a few dozen operations: the bits in
 * which each site's label differs from its neighbours', weighted by how easily the two are
 * confused. */

enum { NEIGHBOURS = 12, MOST_STEPS = 2000000, SWEEPS = 1000 };

typedef struct {
    size_t site[2 * NEIGHBOURS];
    double weight[2 * NEIGHBOURS];
    size_t count;
} neighbourhood;

static void join(neighbourhood *around, size_t a, size_t b, double weight)
{
    for (size_t n = 0; n < around[a].count; n++)
        if (around[a].site[n] == b)
            return;
    if (around[a].count == BL_COUNT(around->site) || around[b].count == BL_COUNT(around->site))
        return;
    around[a].site[around[a].count] = b;
    around[b].site[around[b].count] = a;
    around[a].weight[around[a].count++] = around[b].weight[around[b].count++] = weight;
}

static bl_status find_neighbours(const bl_points *sites, double sigma, bl_arena *arena,
                                 neighbourhood **out, bl_error *error)
{
    const size_t size = (size_t)1 << sites->bits, count = BL_MIN((size_t)NEIGHBOURS, size - 1);
    double *squares, power = 0;
    BL_NEW(*out, size, arena, error);
    BL_NEW(squares, size, arena, error);
    for (size_t a = 0; a < size; a++)
        power += (sites->i[a] * sites->i[a] + sites->q[a] * sites->q[a]) / (double)size;
    /* Held near the spacing of the points, so that near and far neighbours both still count. */
    const double all = (double)(sites->is_mirrored ? 4 * size : size);
    const double variance = power * fmax(0.3 / all, fmin(sigma * sigma, 1.5 / all));
    for (size_t a = 0; a < size; a++) {
        size_t nearest[NEIGHBOURS];
        for (size_t b = 0; b < size; b++)
            squares[b] =
                a == b ? HUGE_VAL
                       : pow(sites->i[a] - sites->i[b], 2) + pow(sites->q[a] - sites->q[b], 2);
        gsl_sort_smallest_index(nearest, count, squares, 1, size);
        for (size_t n = 0; n < count; n++)
            join(*out, a, nearest[n], exp(-squares[nearest[n]] / (6 * variance)));
    }
    return BL_OK;
}

static double confusion(const neighbourhood *around, const size_t *labels, size_t site)
{
    double sum = 0;
    for (size_t n = 0; n < around[site].count; n++)
        sum += around[site].weight[n] *
               __builtin_popcountl(labels[site] ^ labels[around[site].site[n]]);
    return sum;
}

static void exchange(size_t *items, size_t a, size_t b)
{
    const size_t kept = items[a];
    items[a] = items[b];
    items[b] = kept;
}

static bl_status anneal(const bl_points *sites, double sigma, bl_rng *rng, size_t *site,
                        bl_error *error)
{
    const size_t size = (size_t)1 << sites->bits;
    BL_SCRATCH scratch = {0};
    neighbourhood *around;
    size_t *labels;
    double total = 0;
    BL_TRY(find_neighbours(sites, sigma, &scratch, &around, error));
    BL_NEW(labels, size, &scratch, error);
    for (size_t k = 0; k < size; k++) {
        labels[site[k]] = k;
        for (size_t n = 0; n < around[k].count; n++)
            total += around[k].weight[n];
    }
    const size_t steps = BL_MIN(SWEEPS * size, (size_t)MOST_STEPS);
    const double hottest = (0.15 + 0.35 * bl_rng_uniform(rng)) * total / (double)size;
    for (size_t step = 0; step < steps; step++) {
        /* A site takes the label that is one bit from a neighbour's. */
        const size_t a = bl_rng_below(rng, size);
        const size_t near =
            around[a].count ? around[a].site[bl_rng_below(rng, around[a].count)] : a;
        const size_t b = site[labels[near] ^ size >> (1 + bl_rng_below(rng, sites->bits + 1))];
        const double before = confusion(around, labels, a) + confusion(around, labels, b);
        exchange(labels, a, b);
        const double rise = confusion(around, labels, a) + confusion(around, labels, b) - before;
        const double temperature = hottest * (1 - 0.9 * (double)step / (double)steps);
        if (rise > -temperature * log(bl_rng_uniform(rng)))
            exchange(labels, a, b);
        else
            exchange(site, labels[a], labels[b]);
    }
    return BL_OK;
}

static bl_status label(const bl_points *sites, size_t method, double sigma, bl_rng *rng,
                       size_t *site, bl_error *error)
{
    BL_TRY(label_by_sorting(sites, method % BL_COUNT(sortings), site, error));
    return method / BL_COUNT(sortings) % 2 ? anneal(sites, sigma, rng, site, error) : BL_OK;
}

/* Finds the sites of the first quadrant and the three mirror images of each: images[4 w + image].
 * False if the sites lack that symmetry. */
static bool find_images(const bl_points *sites, size_t *images, bool *is_taken)
{
    const size_t size = (size_t)1 << sites->bits;
    size_t found = 0;
    for (size_t w = 0; w < size; w++) {
        if (sites->i[w] > 1e-4 && sites->q[w] > 1e-4)
            for (size_t image = 0; image < 4; image++) {
                const double i = image & 2 ? -sites->i[w] : sites->i[w],
                             q = image & 1 ? -sites->q[w] : sites->q[w];
                size_t other = 0;
                while (other < size &&
                       (is_taken[other] ||
                        fabs(sites->i[other] - i) + fabs(sites->q[other] - q) > 5e-5))
                    other++;
                if (other == size)
                    return false;
                is_taken[other] = true;
                images[found++] = other;
            }
    }
    return found == size;
}

/* In the later half of the methods, and where the sites allow it, two bits choose the quadrant, and
 * only one quadrant is left to label. */
bl_status bl_make_labelling(const bl_points *sites, size_t method, double sigma, bl_rng *rng,
                            size_t *site, bl_error *error)
{
    if (method < BL_LABELLING_METHODS / 2)
        return label(sites, method, sigma, rng, site, error);
    const size_t size = (size_t)1 << sites->bits, quarter = size / 4;
    BL_SCRATCH scratch = {0};
    size_t *images, *inner;
    bool *is_taken;
    double *i, *q;
    BL_NEW(images, size, &scratch, error);
    BL_NEW(is_taken, size, &scratch, error);
    if (sites->bits < 3 || !find_images(sites, images, is_taken))
        return label(sites, method | BL_COUNT(sortings), sigma, rng, site, error);
    BL_NEW(inner, quarter, &scratch, error);
    BL_NEW(i, quarter, &scratch, error);
    BL_NEW(q, quarter, &scratch, error);
    for (size_t w = 0; w < quarter; w++) {
        i[w] = sites->i[images[4 * w]];
        q[w] = sites->q[images[4 * w]];
    }
    BL_TRY(label(&(bl_points){sites->bits - 2, i, q, true}, method, sigma, rng, inner, error));
    for (size_t image = 0; image < 4; image++)
        for (size_t w = 0; w < quarter; w++)
            site[image * quarter + w] = images[4 * inner[w] + image];
    return BL_OK;
}

void bl_mutate_labelling(const bl_shape *shape, double spacing, bl_rng *rng, bl_design design)
{
    (void)spacing;
    double i[BL_MAX_UNSEPARABLE_POINTS], q[BL_MAX_UNSEPARABLE_POINTS];
    shape->family->place(shape, design, i, q);
    size_t k = bl_rng_below(rng, shape->size);
    do {
        const size_t near = bl_random_neighbour(i, q, 1, shape->size, k, rng);
        const size_t flip =
            bl_rng_uniform(rng) < 0.7 ? 0 : (size_t)1 << bl_rng_below(rng, shape->bits);
        exchange(design.site, k, near ^ flip);
        k = bl_random_neighbour(i, q, 1, shape->size, near, rng);
    } while (bl_rng_uniform(rng) < 0.4);
}
