#include "optimizer/starts.h"

#include "points/constellation.h"

#include <gsl/gsl_cdf.h>

/* Each maps (u, v) of the unit square into the first quadrant. `reach` is the share of a Gaussian's
 * mass that the points stand for: near 0 they are evenly dense, and near 1 they thin out. */
typedef void map_fn(double u, double v, double reach, double *point);

static void square(double u, double v, double reach, double *point)
{
    point[0] = reach > 0 ? gsl_cdf_ugaussian_Pinv(0.5 + 0.5 * reach * u) : u;
    point[1] = reach > 0 ? gsl_cdf_ugaussian_Pinv(0.5 + 0.5 * reach * v) : v;
}

static void rings(double u, double v, double reach, double *point)
{
    const double radius = sqrt(-log(1 - reach * v));
    point[0] = radius * cos(M_PI_2 * u);
    point[1] = radius * sin(M_PI_2 * u);
}

/* The square's concentric borders, bent into circles. */
static void disc(double u, double v, double reach, double *point)
{
    const double border = fmax(u, v);
    rings(u > v ? v / u / 2 : 1 - u / v / 2, border * border, reach, point);
}

static const struct {
    map_fn *map;
    double reach;
    int fewer_v_bits; /* than half of them */
} patterns[] = {
    {square, 0, 0},   {square, 0.95, 0}, {disc, 0.6, 0},    {disc, 0.95, 0}, {rings, 0.6, 0},
    {rings, 0.95, 0}, {rings, 0.6, -1},  {rings, 0.95, -1}, {rings, 0.9, 1}, {disc, 0.85, 1},
};

/* These patterns also serve at half the size, with every point doubled, for the climb to part. */
static const size_t doubled[] = {1, 3, 4, 5, 7};

size_t bl_pattern_count(void)
{
    return BL_COUNT(patterns) + BL_COUNT(doubled);
}

static void lay_out(size_t pattern, size_t bits, double *x)
{
    const int wanted = (int)(bits / 2) - patterns[pattern].fewer_v_bits;
    const size_t v_bits = (size_t)BL_MAX(0, BL_MIN(wanted, (int)bits));
    const size_t columns = (size_t)1 << (bits - v_bits), rows = (size_t)1 << v_bits;
    for (size_t column = 0; column < columns; column++) {
        for (size_t row = 0; row < rows; row++) {
            double *const point = x + 2 * (bl_gray(column) << v_bits | bl_gray(row));
            const double v = ((double)row + 0.5) / (double)(pattern == 0 ? columns : rows);
            patterns[pattern].map(((double)column + 0.5) / (double)columns, v,
                                  patterns[pattern].reach, point);
        }
    }
}

void bl_pattern_quadrant(size_t pattern, size_t bits, double *x)
{
    const bool is_doubled = pattern >= BL_COUNT(patterns) && bits > 0;
    lay_out(pattern < BL_COUNT(patterns) ? pattern : doubled[pattern - BL_COUNT(patterns)],
            bits - is_doubled, x);
    if (is_doubled)
        for (size_t p = 0; p < (size_t)1 << bits; p++)
            x[((size_t)1 << bits) + p] = x[p];
}

size_t bl_random_neighbour(const double *i, const double *q, size_t stride, size_t size, size_t k,
                           bl_rng *rng)
{
    size_t chosen = k;
    double least = HUGE_VAL;
    for (size_t other = 0; other < size; other++) {
        const double along_i = i[other * stride] - i[k * stride],
                     along_q = q[other * stride] - q[k * stride];
        const double square_distance = along_i * along_i + along_q * along_q;
        if (other == k || square_distance >= least)
            continue;
        /* A random handicap lets the second and third nearest win at times. */
        const double handicapped = (square_distance + 1e-4) / pow(bl_rng_uniform(rng), 1.5);
        if (handicapped < least) {
            least = handicapped;
            chosen = other;
        }
    }
    return chosen;
}

static void exchange(double *x, size_t a, size_t b)
{
    for (size_t c = 0; c < 2; c++) {
        const double kept = x[2 * a + c];
        x[2 * a + c] = x[2 * b + c];
        x[2 * b + c] = kept;
    }
}

/* Turns the points about a centre, by an angle that dies away over `reach`. That shears rows of
 * points past each other, which no single exchange can do. */
static void swirl(size_t size, const double centre[2], double reach, double angle, double *x)
{
    for (double *point = x; point < x + 2 * size; point += 2) {
        const double i = point[0] - centre[0], q = point[1] - centre[1];
        const double square_distance = (i * i + q * q) / (reach * reach);
        if (square_distance > 10)
            continue;
        const double turn = angle * exp(-square_distance);
        point[0] = centre[0] + i * cos(turn) - q * sin(turn);
        point[1] = centre[1] + i * sin(turn) + q * cos(turn);
    }
}

static void scatter(size_t size, const double centre[2], double reach, double sigma, bl_rng *rng,
                    double *x)
{
    for (double *point = x; point < x + 2 * size; point += 2) {
        if (hypot(point[0] - centre[0], point[1] - centre[1]) < reach) {
            point[0] += sigma * bl_rng_gaussian(rng);
            point[1] += sigma * bl_rng_gaussian(rng);
        }
    }
}

void bl_mutate_points(size_t bits, double spacing, bl_rng *rng, double *x)
{
    const size_t size = (size_t)1 << bits, k = bl_rng_below(rng, size);
    const size_t other = bl_random_neighbour(x, x + 1, 2, size, k, rng);
    const double centre[2] = {(x[2 * k] + x[2 * other]) / 2, (x[2 * k + 1] + x[2 * other + 1]) / 2};
    const double kind = bl_rng_uniform(rng), reach = 1.5 * spacing * pow(6, bl_rng_uniform(rng));
    const double angle = bl_rng_uniform(rng);
    if (kind < 0.3)
        exchange(x, k, other);
    else if (kind < 0.85)
        swirl(size, centre, reach, (kind < 0.575 ? 1 : -1) * (0.8 + angle), x);
    else
        scatter(size, centre, reach, spacing, rng, x);
}
