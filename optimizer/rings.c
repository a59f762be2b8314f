#include "optimizer/rings.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Radii within this share of each other are one ring, and angles within this many radians even. */
#define SAME_RADIUS 2e-3
#define SAME_ANGLE 1e-3

static bl_status allocate_sites(bl_rings *rings, bl_arena *arena, bl_error *error)
{
    BL_NEW(rings->ring, rings->size, arena, error);
    BL_NEW(rings->angle, rings->size, arena, error);
    return BL_OK;
}

/* Shares out the grid of rings [first, end), whose sites start at `site`. */
static void deal_angles(bl_rings *rings, size_t first, size_t end, size_t site, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        rings->ring[site + n] = first;
        rings->angle[site + n] = M_PI * (double)(2 * n + 1) / (double)count;
    }
    for (size_t r = end - 1, free = count; r > first; free -= rings->points[r--])
        for (size_t n = 0, place = 0, taken = 0; n < count && taken < rings->points[r]; n++)
            if (rings->ring[site + n] == first &&
                place++ == (2 * taken + 1) * free / (2 * rings->points[r])) {
                rings->ring[site + n] = r;
                taken++;
            }
}

bl_status bl_rings_parse(const char *text, bl_arena *arena, bl_rings *out, bl_error *error)
{
    *out = (bl_rings){0};
    size_t grid = 0;
    for (const char *at = text;; at++) {
        const size_t digits = strspn(at, "0123456789"), points = strtoul(at, NULL, 10);
        at += digits;
        if (digits == 0 || digits > 4 || points == 0 || !strchr("+/", *at))
            return BL_REFUSE(error, "'%.60s' is not a layout such as 4+12+16 or 4+8/4+16", text);
        if (out->rings == BL_MAX_RINGS)
            return BL_REFUSE(error, "more than %d rings", BL_MAX_RINGS);
        out->radius[out->rings] = sqrt((double)out->size + (double)points / 2);
        out->points[out->rings] = points;
        out->grid[out->rings++] = grid;
        out->size += points;
        grid += *at == '+';
        if (*at == '\0')
            break;
    }
    if (out->size < 2 || out->size > BL_MAX_UNSEPARABLE_POINTS || (out->size & (out->size - 1)))
        return BL_REFUSE(error, "'%.60s' has %zu points, not a power of two from 2 to %zu", text,
                         out->size, BL_MAX_UNSEPARABLE_POINTS);
    BL_TRY(allocate_sites(out, arena, error));
    for (size_t first = 0, end = 0, site = 0; first < out->rings; first = end) {
        size_t count = 0;
        while (end < out->rings && out->grid[end] == out->grid[first])
            count += out->points[end++];
        deal_angles(out, first, end, site, count);
        site += count;
    }
    return BL_OK;
}

/* Are the angles of rings `first` to `last` evenly spaced, all together? */
static bool is_even(const bl_rings *rings, size_t first, size_t last, double *scratch)
{
    size_t count = 0;
    for (size_t s = 0; s < rings->size; s++)
        if (rings->ring[s] >= first && rings->ring[s] <= last)
            scratch[count++] = rings->angle[s];
    gsl_sort(scratch, 1, count);
    for (size_t n = 1; n < count; n++)
        if (fabs(scratch[n] - scratch[n - 1] - 2 * M_PI / (double)count) > SAME_ANGLE)
            return false;
    return true;
}

/* Do ring r and the one inside it make an even grid that they do not both make alone? */
static bool completes(const bl_rings *rings, size_t r, double *scratch)
{
    return is_even(rings, r - 1, r, scratch) &&
           !(is_even(rings, r - 1, r - 1, scratch) && is_even(rings, r, r, scratch));
}

bl_status bl_rings_detect(const bl_constellation *points, bl_arena *arena, bl_rings *out,
                          bl_error *error)
{
    *out = (bl_rings){.size = points->size};
    double *radii;
    size_t *order;
    BL_TRY(allocate_sites(out, arena, error));
    BL_NEW(radii, points->size, arena, error);
    BL_NEW(order, points->size, arena, error);
    for (size_t k = 0; k < points->size; k++) {
        radii[k] = hypot(points->i[k], points->q[k]);
        out->angle[k] = atan2(points->q[k], points->i[k]);
    }
    gsl_sort_index(order, radii, 1, points->size);
    if (radii[order[0]] < SAME_RADIUS)
        return BL_REFUSE(error, "it has a point at the centre, so its rings have no ratios");
    for (size_t n = 0; n < points->size; n++) {
        if (n == 0 || radii[order[n]] > (1 + SAME_RADIUS) * out->radius[out->rings - 1]) {
            if (out->rings == BL_MAX_RINGS)
                return BL_REFUSE(error, "its points lie on more than %d rings", BL_MAX_RINGS);
            out->radius[out->rings++] = radii[order[n]];
        }
        out->ring[order[n]] = out->rings - 1;
        out->points[out->rings - 1]++;
    }
    /* A ring that would fill the gaps of both its neighbours goes with the nearer. */
    for (size_t r = 1; r < out->rings; r++) {
        const bool is_taken = r > 1 && out->grid[r - 1] == out->grid[r - 2];
        const bool prefers_next =
            r + 1 < out->rings && completes(out, r + 1, radii) &&
            out->radius[r + 1] - out->radius[r] < out->radius[r] - out->radius[r - 1];
        out->grid[r] = out->grid[r - 1] + (is_taken || prefers_next || !completes(out, r, radii));
    }
    return BL_OK;
}

bl_status bl_rings_set_ratios(bl_rings *rings, const char *ratios, bl_error *error)
{
    const char *at = ratios;
    size_t count = 1;
    rings->radius[0] = 1;
    for (char *end; count < rings->rings; at = end + strspn(end, ", ")) {
        const double ratio = strtod(at, &end);
        if (end == at || !(ratio > 0 && ratio < 1e3))
            break;
        rings->radius[count++] = ratio;
    }
    if (count < rings->rings || *at != '\0')
        return BL_REFUSE(error,
                         "'%.60s' is not %zu positive ratios, one for each ring but the first",
                         ratios, rings->rings - 1);
    return BL_OK;
}
