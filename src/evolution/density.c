#include "evolution/density.h"

#include "evolution/node_rule.h"

#include <math.h>

#define LEVELS BL_DENSITY_LEVELS

struct bl_density_rules {
    double crossover[LEVELS], doubt[LEVELS];
    bl_node_rule at_bit, at_check;
    bl_combine_densities_fn *combine;
};

static double entropy(double p)
{
    return p > 0 ? -(p * log(p) + (1 - p) * log1p(-p)) / M_LN2 : 0;
}

/* The lower of the two levels around a crossover probability. `share` gets that of the upper. */
static size_t level_below(const bl_density_rules *rules, double crossover, double *share)
{
    size_t level = 0;
    while (level + 2 < LEVELS && rules->crossover[level + 1] >= crossover)
        level++;
    const double *const doubt = rules->doubt + level;
    *share = fmin(1, fmax(0, (doubt[0] - entropy(crossover)) / (doubt[0] - doubt[1])));
    return level;
}

static void add_outcome(const bl_density_rules *rules, uint32_t pair, double crossover,
                        double weight, bl_node_rule *rule)
{
    double upper;
    const size_t below = level_below(rules, crossover, &upper);
    for (size_t level = below; level <= below + 1; level++) {
        const double share = weight * (level == below ? 1 - upper : upper);
        if (share > 1e-7)
            rule->terms[level][rule->count[level]++] = (bl_node_term){pair, (float)share};
    }
}

/* At a bit, two channels either agree, or the surer one prevails. */
static void add_pair(bl_density_rules *rules, uint32_t pair, double less_sure, double surer)
{
    const double differ = less_sure * (1 - surer) + surer * (1 - less_sure);
    add_outcome(rules, pair, differ, 1, &rules->at_check);
    add_outcome(rules, pair, less_sure * surer / (1 - differ), 1 - differ, &rules->at_bit);
    if (differ > 0)
        add_outcome(rules, pair, surer * (1 - less_sure) / differ, differ, &rules->at_bit);
}

/* The levels' LLRs are close where messages are weak, and reach 14. */
bl_status bl_density_rules_create(bl_simd tier, bl_arena *arena, const bl_density_rules **out,
                                  bl_error *error)
{
    bl_density_rules *rules;
    BL_NEW(rules, 1, arena, error);
    for (size_t level = 0; level + 1 < LEVELS; level++) {
        const double x = (double)level;
        rules->crossover[level] = 1 / (1 + exp(0.25 * x + 0.00025 * x * x * x));
        rules->doubt[level] = entropy(rules->crossover[level]);
    }
    uint32_t pair = 0;
    for (size_t a = 0; a < LEVELS; a++)
        for (size_t b = a; b < LEVELS; b++)
            add_pair(rules, pair++, rules->crossover[a], rules->crossover[b]);
    rules->combine = BL_KERNEL(bl_combine_densities, tier);
    *out = rules;
    return BL_OK;
}

void bl_density_add(const bl_density_rules *rules, double crossover, double weight, size_t lane,
                    bl_density *density)
{
    double upper;
    const size_t level = level_below(rules, crossover, &upper);
    density->mass[level][lane] += (float)(weight * (1 - upper));
    density->mass[level + 1][lane] += (float)(weight * upper);
}

bl_density bl_density_at(size_t level)
{
    bl_density density = {0};
    density.mass[level] += 1;
    return density;
}

void bl_density_sum(const bl_density_rules *rules, const bl_density *a, const bl_density *b,
                    bl_density *out)
{
    rules->combine(&rules->at_bit, a, b, out);
}

void bl_density_box_plus(const bl_density_rules *rules, const bl_density *a, const bl_density *b,
                         bl_density *out)
{
    rules->combine(&rules->at_check, a, b, out);
}

static void add_mean(const double *values, const bl_density *density, double *sums)
{
    for (size_t level = 0; level < LEVELS; level++)
        for (size_t lane = 0; lane < BL_DENSITY_LANES; lane++)
            sums[lane] += values[level] * (double)density->mass[level][lane];
}

void bl_density_add_error(const bl_density_rules *rules, const bl_density *density, double *sums)
{
    add_mean(rules->crossover, density, sums);
}

void bl_density_add_doubt(const bl_density_rules *rules, const bl_density *density, double *sums)
{
    add_mean(rules->doubt, density, sums);
}
