#include "core/vector_row.h"
#include "theory/tiles.h"

_Static_assert(BL_TILE == ROW_LENGTH, "a row of a tile is one vector");

#define EACH_VECTOR(r) _Pragma("GCC unroll 8") for (size_t r = 0; r < BL_TILE; r++)

/* The distances, in sigmas, from a point to the nodes of a tile. */
V_INLINE vrow offsets(const bl_profile *profile, int64_t tile)
{
    const vrow nodes = {0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5};
    return (nodes + ((double)(tile * BL_TILE) - profile->position)) * 0.5;
}

void BL_TIERED(bl_fill_profile)(bl_profile *profile)
{
    vrow mass = {0}, energy = {0};
    for (int64_t tile = profile->first; tile <= profile->last; tile++) {
        const vrow z = offsets(profile, tile), half_square = z * z * 0.5;
        const vrow density = vrow_exp(-half_square);
        vrow_store(profile->density[tile - profile->first], density);
        mass += density;
        energy += density * half_square;
    }
    profile->mass = vrow_sum(mass);
    profile->energy = vrow_sum(energy);
}

typedef struct {
    vrow row[BL_TILE];
} plane;

/* One tile, and the points that reach it. A bit that they all share has p_b = p and adds nothing,
 * so only the others have planes. */
typedef struct {
    int64_t column, row;
    bl_member *members;
    size_t count;
    size_t varied, shift[BL_MAX_LABEL_BITS]; /* the bits that differ: label >> shift */
    plane all, subset[BL_MAX_LABEL_BITS][2];
} tile;

V_INLINE const double *density_in(const bl_profile *profile, int64_t place)
{
    return profile->density[place - profile->first];
}

static void find_varied_bits(const bl_band_task *task, tile *t)
{
    size_t differences = 0;
    if (task->wants_bits)
        for (size_t m = 1; m < t->count; m++)
            differences |= t->members[m].label ^ t->members[0].label;
    for (t->varied = 0; differences; differences &= differences - 1)
        t->shift[t->varied++] = (size_t)__builtin_ctzl(differences);
}

/* The Gaussian separates into I and Q, so each point adds an outer product. */
static void add_densities(const bl_band_task *task, tile *t)
{
    const size_t varied = t->varied;
    plane all = {{{0}}};
    for (size_t v = 0; v < varied; v++)
        t->subset[v][0] = t->subset[v][1] = all;
    for (size_t m = 0; m < t->count; m++) {
        const size_t label = t->members[m].label;
        const vrow across = vrow_load(density_in(&task->footprints[label].i, t->column));
        const double *const up = density_in(&task->footprints[label].q, t->row);
        plane own;
        EACH_VECTOR (r) {
            own.row[r] = across * up[r];
            all.row[r] += own.row[r];
        }
        for (size_t v = 0; v < varied; v++) {
            plane *const subset = &t->subset[v][label >> t->shift[v] & 1];
            EACH_VECTOR (r)
                subset->row[r] += own.row[r];
        }
    }
    t->all = all;
}

/* Adds the tile to the band's sums, and leaves ln(p_b / p) and -ln p in the planes. */
static void take_logarithms(const bl_band_task *task, tile *t, bl_band *band)
{
    vrow sum = {0};
    for (size_t r = 0; r < BL_TILE; r++) {
        const vrow logarithm = vrow_log(t->all.row[r]);
        sum += t->all.row[r] * logarithm;
        t->all.row[r] = -logarithm;
    }
    band->all += vrow_sum(sum);
    for (size_t v = 0; v < t->varied; v++) {
        sum = (vrow){0};
        for (size_t r = 0; r < BL_TILE; r++) {
            for (size_t value = 0; value < 2; value++) {
                vrow *const density = &t->subset[v][value].row[r];
                const vrow logarithm = vrow_log(*density) + t->all.row[r];
                sum += *density * logarithm;
                *density = logarithm;
            }
        }
        band->bit[task->bits - 1 - t->shift[v]] += vrow_sum(sum);
    }
}

/* Moving a point by a step changes its density by z / 2 times itself. */
static void add_slopes(const bl_band_task *task, const tile *t)
{
    for (bl_member *member = t->members; member < t->members + t->count; member++) {
        const bl_footprint *const footprint = &task->footprints[member->label];
        plane weights = task->wants_bits ? t->subset[0][member->label >> t->shift[0] & 1] : t->all;
        for (size_t v = 1; v < t->varied; v++) {
            const plane *const subset = &t->subset[v][member->label >> t->shift[v] & 1];
            EACH_VECTOR (r)
                weights.row[r] += subset->row[r];
        }
        const double *const up = density_in(&footprint->q, t->row);
        double up_slope[BL_TILE];
        vrow_store(up_slope, vrow_load(up) * offsets(&footprint->q, t->row));
        vrow plain = {0}, sloped = {0};
        EACH_VECTOR (r) {
            plain += weights.row[r] * up[r];
            sloped += weights.row[r] * up_slope[r];
        }
        const vrow across = vrow_load(density_in(&footprint->i, t->column)) * 0.5;
        member->slope_i += vrow_sum(plain * across * offsets(&footprint->i, t->column));
        member->slope_q += vrow_sum(sloped * across);
    }
}

void BL_TIERED(bl_sum_band)(const bl_band_task *task, bl_band *band)
{
    tile t;
    t.row = band->row;
    t.column = INT64_MIN;
    for (size_t begin = 0, end = 0;; t.column++) {
        while (begin < band->count &&
               task->footprints[band->members[begin].label].i.last < t.column)
            begin++;
        if (begin == band->count)
            return;
        t.column = BL_MAX(t.column, task->footprints[band->members[begin].label].i.first);
        while (end < band->count && task->footprints[band->members[end].label].i.first <= t.column)
            end++;
        t.members = band->members + begin;
        t.count = end - begin;
        find_varied_bits(task, &t);
        if (t.varied == 0 && !task->wants_all)
            continue;
        add_densities(task, &t);
        take_logarithms(task, &t, band);
        if (task->wants_slopes && (t.varied > 0 || !task->wants_bits))
            add_slopes(task, &t);
    }
}
