#include "rare/floor/bit_set.h"

#include <math.h>
#include <string.h>

/* Runs `edge` over the places of a bit's checks in graph->bit_checks. */
#define EACH_EDGE(edge, graph, bit) \
    for (size_t edge = (graph)->bit_start[bit]; (edge) < (graph)->bit_start[(bit) + 1]; (edge)++)

bl_status bl_set_scratch_create(const bl_graph *graph, bl_arena *arena, bl_set_scratch *scratch,
                                bl_error *error)
{
    BL_NEW(scratch->parities, graph->checks, arena, error);
    BL_NEW(scratch->colours, graph->checks, arena, error);
    return BL_OK;
}

static uint64_t mixed(uint64_t value)
{
    value = (value ^ value >> 31) * 0x9e3779b97f4a7c15U + 1;
    return (value ^ value >> 29) * 0xd6e8feb86659fd93U;
}

static void toggle_checks(const bl_graph *graph, uint32_t bit, uint8_t *parities)
{
    EACH_EDGE(edge, graph, bit)
    parities[graph->bit_checks[edge]] ^= 1;
}

static void toggle_set(const bl_graph *graph, const bl_bit_set *set, uint8_t *parities)
{
    for (size_t n = 0; n < set->size; n++)
        toggle_checks(graph, set->bits[n], parities);
}

size_t bl_find_odd_checks(const bl_graph *graph, const bl_bit_set *set, bl_set_scratch scratch,
                          uint32_t *checks)
{
    size_t count = 0;
    toggle_set(graph, set, scratch.parities);
    for (size_t n = 0; n < set->size; n++) {
        EACH_EDGE(edge, graph, set->bits[n])
        {
            const uint32_t check = graph->bit_checks[edge];
            if (scratch.parities[check] && count < BL_MAX_ODD_CHECKS)
                checks[count] = check;
            count += scratch.parities[check];
            scratch.parities[check] = 0;
        }
    }
    return count;
}

/* By insertion, since the sets are small and mostly in order. */
static void sort_without_repeats(bl_bit_set *set)
{
    uint32_t count = 0;
    for (size_t n = 0; n < set->size; n++) {
        const uint32_t bit = set->bits[n];
        size_t place = count;
        while (place > 0 && set->bits[place - 1] > bit)
            place--;
        if (place > 0 && set->bits[place - 1] == bit)
            continue;
        memmove(set->bits + place + 1, set->bits + place, (count++ - place) * sizeof bit);
        set->bits[place] = bit;
    }
    set->size = count;
}

static uint64_t hash_at_shift(const bl_bit_set *set, size_t shift, size_t z)
{
    uint64_t hash = 0;
    for (size_t n = 0; n < set->size; n++)
        hash += mixed(bl_shifted_bit(set->bits[n], shift, z));
    return hash;
}

/* The bits of a sorted set that lie in its first block. */
static size_t count_leaders(const bl_bit_set *set, size_t z)
{
    size_t count = 0;
    while (count < set->size && set->bits[count] / z == set->bits[0] / z)
        count++;
    return count;
}

/* Of the shifts that bring one of those bits to the block's start, it takes that with the least
 * hash. */
static void shift_into_place(bl_bit_set *set, size_t z)
{
    size_t best = 0;
    set->hash = UINT64_MAX;
    for (size_t n = 0, leaders = count_leaders(set, z); n < leaders; n++) {
        const size_t shift = z - set->bits[n] % z;
        const uint64_t hash = hash_at_shift(set, shift, z);
        if (hash < set->hash) {
            set->hash = hash;
            best = shift;
        }
    }
    for (size_t n = 0; n < set->size; n++)
        set->bits[n] = bl_shifted_bit(set->bits[n], best, z);
    sort_without_repeats(set);
}

void bl_complete_set(const bl_costed_graph *costed, bl_set_scratch scratch, bl_bit_set *set)
{
    uint32_t checks[BL_MAX_ODD_CHECKS];
    sort_without_repeats(set);
    shift_into_place(set, costed->graph.z);
    set->odd_checks = (uint32_t)bl_find_odd_checks(&costed->graph, set, scratch, checks);
    set->cost = 0;
    for (size_t n = 0; n < set->size; n++)
        set->cost += costed->bit_costs[set->bits[n]];
    set->score = set->cost + costed->check_cost * (float)set->odd_checks;
}

static size_t odd_checks_of(const bl_graph *graph, uint32_t bit, const uint8_t *parities)
{
    size_t count = 0;
    EACH_EDGE(edge, graph, bit)
    count += parities[graph->bit_checks[edge]];
    return count;
}

void bl_trim_set(const bl_graph *graph, bl_set_scratch scratch, bl_bit_set *set)
{
    toggle_set(graph, set, scratch.parities);
    size_t n = 0;
    while (n < set->size) {
        const uint32_t bit = set->bits[n++];
        if (2 * odd_checks_of(graph, bit, scratch.parities) > bl_bit_degree(graph, bit)) {
            toggle_checks(graph, bit, scratch.parities);
            set->bits[n - 1] = set->bits[--set->size];
            n = 0;
        }
    }
    toggle_set(graph, set, scratch.parities);
}

size_t bl_count_shifts(const bl_graph *graph, const bl_bit_set *set)
{
    const size_t z = graph->z;
    size_t unchanged = 1;
    for (size_t n = 1, leaders = count_leaders(set, z); n < leaders; n++)
        unchanged += hash_at_shift(set, z - set->bits[n] % z, z) == set->hash;
    return z / unchanged;
}

/* Each bit takes a new colour from those of the bits that it shares a check with. */
static void refine_colours(const bl_graph *graph, const bl_bit_set *set, uint64_t *of_checks,
                           uint64_t *of_bits)
{
    for (size_t n = 0; n < set->size; n++)
        EACH_EDGE(edge, graph, set->bits[n])
    of_checks[graph->bit_checks[edge]] += of_bits[n];
    for (size_t n = 0; n < set->size; n++)
        EACH_EDGE(edge, graph, set->bits[n])
    of_bits[n] += mixed(of_checks[graph->bit_checks[edge]]);
    for (size_t n = 0; n < set->size; n++) {
        of_bits[n] = mixed(of_bits[n]);
        EACH_EDGE(edge, graph, set->bits[n])
        of_checks[graph->bit_checks[edge]] = 0;
    }
}

uint64_t bl_set_shape(const bl_costed_graph *costed, bl_set_scratch scratch, const bl_bit_set *set)
{
    enum { ROUNDS = 4, STEPS_OF_COST = 8 };
    uint64_t colours[BL_MAX_SET_BITS], shape = 0;
    for (size_t n = 0; n < set->size; n++)
        colours[n] = mixed((uint64_t)lroundf(STEPS_OF_COST * costed->bit_costs[set->bits[n]]));
    for (size_t round = 0; round < ROUNDS; round++)
        refine_colours(&costed->graph, set, scratch.colours, colours);
    for (size_t n = 0; n < set->size; n++)
        shape += colours[n];
    return shape;
}
