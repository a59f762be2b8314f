#include "theory/outputs.h"

#include "core/decibel.h"

#include <stdint.h>
#include <stdlib.h>

/* In steps of the grid. */
#define STEPS_PER_SIGMA 2.0
#define REACH 14.0

/* Beyond this SNR, points that differ at all are never confused. */
#define HIGHEST_SNR 1e16

typedef struct {
    size_t label;
    double i, q;          /* in steps */
    double in_row, along; /* its density's factors for the present row, and for the present node */
} grid_point;

typedef struct {
    size_t bits;
    double weight; /* of a node at which a point's density is 1 */
    bl_output_visitor visitor;
} grid;

static int by_i(const void *first, const void *second)
{
    const grid_point *const a = first, *const b = second;
    return a->i != b->i ? (a->i > b->i) - (a->i < b->i)
                        : (a->label > b->label) - (a->label < b->label);
}

static double gaussian_at(double steps)
{
    return exp(-steps * steps / (2 * STEPS_PER_SIGMA * STEPS_PER_SIGMA));
}

static void visit_node(const grid *g, grid_point *near, size_t count, double i)
{
    double all = 0, by_bit[BL_MAX_LABEL_BITS][2] = {{0}};
    for (grid_point *p = near; p < near + count; p++) {
        p->along = p->in_row * gaussian_at(p->i - i);
        all += p->along;
        for (size_t b = 0; b < g->bits; b++)
            by_bit[b][bl_label_bit(p->label, b, g->bits)] += p->along;
    }
    for (const grid_point *p = near; p < near + count; p++) {
        bl_output output = {g->weight * p->along, .of_point = p->along / all};
        for (size_t b = 0; b < g->bits; b++)
            output.of_bit[b] = by_bit[b][bl_label_bit(p->label, b, g->bits)] / all;
        g->visitor.see(g->visitor.context, &output);
    }
}

/* `row` has the points that reach it, from left to right. Those from `first` to `end` reach the
 * node.
 */
static void visit_row(const grid *g, grid_point *row, size_t count)
{
    size_t first = 0, end = 0;
    for (int64_t i = INT64_MIN; first < count; i++) {
        i = BL_MAX(i, (int64_t)ceil(row[first].i - REACH));
        while (end < count && row[end].i - REACH <= (double)i)
            end++;
        visit_node(g, row + first, end - first, (double)i);
        while (first < end && row[first].i + REACH < (double)(i + 1))
            first++;
    }
}

/* The next row from `q` on that a point reaches; INT64_MAX if there is none. */
static int64_t next_row(const grid_point *points, size_t count, int64_t q)
{
    int64_t next = INT64_MAX;
    for (const grid_point *p = points; p < points + count; p++)
        if (p->q + REACH >= (double)q)
            next = BL_MIN(next, BL_MAX(q, (int64_t)ceil(p->q - REACH)));
    return next;
}

static void visit_grid(const grid *g, const grid_point *points, size_t count, grid_point *row)
{
    for (int64_t q = next_row(points, count, INT64_MIN); q < INT64_MAX;
         q = next_row(points, count, q + 1)) {
        size_t in_row = 0;
        for (const grid_point *p = points; p < points + count; p++) {
            if (fabs(p->q - (double)q) > REACH)
                continue;
            row[in_row] = *p;
            row[in_row++].in_row = gaussian_at(p->q - (double)q);
        }
        visit_row(g, row, in_row);
    }
}

bl_status bl_visit_outputs(const bl_constellation *points, const bl_fading_law *law, double esn0_db,
                           bl_output_visitor visitor, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    grid_point *scaled, *row;
    BL_NEW(scaled, points->size, &scratch, error);
    BL_NEW(row, points->size, &scratch, error);
    for (size_t node = 0; node < law->count; node++) {
        const double snr = fmin(HIGHEST_SNR, law->power[node] * bl_from_db(esn0_db));
        const double scale = STEPS_PER_SIGMA * sqrt(2 * snr);
        const double area = 2 * M_PI * STEPS_PER_SIGMA * STEPS_PER_SIGMA;
        const grid g = {points->bits, law->weight[node] / (area * (double)points->size), visitor};
        for (size_t label = 0; label < points->size; label++)
            scaled[label] =
                (grid_point){label, scale * points->i[label], .q = scale * points->q[label]};
        qsort(scaled, points->size, sizeof *scaled, by_i);
        visit_grid(&g, scaled, points->size, row);
    }
    return BL_OK;
}
