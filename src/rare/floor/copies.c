/* Backtracking: the set's bits are matched one by one, each among the neighbours of an earlier one.
 * They are taken in an order that closes cycles early, since a cycle is what rules a match out. */
#include "rare/floor/copies.h"

enum { MOST_BITS = 64, MOST_COPIES = 1 << 14 };

#define MOST_STEPS ((size_t)400000000)

/* Bit n of a mask stands for member n of the set. */
typedef struct {
    size_t size;
    uint64_t neighbours[MOST_BITS]; /* those that share a check with each member */
    size_t order[MOST_BITS];
} pattern;

typedef struct {
    const bl_graph *graph;
    const bl_bit_set *set;
    pattern pattern;
    uint64_t *members_of_check; /* [check]: those whose match it has */
    uint8_t *is_matched;        /* [bit] */
    bl_bit_set match;
    size_t steps_left;
    bl_set_list found;
} matcher;

static uint64_t only(size_t member)
{
    return (uint64_t)1 << member;
}

static void toggle(const matcher *m, size_t member, uint32_t bit)
{
    m->is_matched[bit] ^= 1;
    for (size_t edge = m->graph->bit_start[bit]; edge < m->graph->bit_start[bit + 1]; edge++)
        m->members_of_check[m->graph->bit_checks[edge]] ^= only(member);
}

static uint64_t members_beside(const matcher *m, uint32_t bit)
{
    uint64_t members = 0;
    for (size_t edge = m->graph->bit_start[bit]; edge < m->graph->bit_start[bit + 1]; edge++)
        members |= m->members_of_check[m->graph->bit_checks[edge]];
    return members;
}

static uint64_t neighbours_of_all(const pattern *p, uint64_t members)
{
    uint64_t neighbours = 0;
    for (; members; members &= members - 1)
        neighbours |= p->neighbours[__builtin_ctzll(members)];
    return neighbours;
}

/* How many more members it takes to get back to the placed ones by another edge. */
static size_t way_back(const pattern *p, size_t member, uint64_t placed)
{
    if (__builtin_popcountll(p->neighbours[member] & placed) > 1)
        return 0;
    uint64_t reached = 0;
    for (size_t length = 1; length < p->size; length++) {
        reached |= neighbours_of_all(p, reached | only(member)) & ~placed & ~only(member);
        if (neighbours_of_all(p, reached) & placed)
            return length;
    }
    return p->size;
}

/* False if the set is not connected. */
static bool find_pattern(matcher *m)
{
    pattern *const p = &m->pattern;
    p->size = m->set->size;
    for (size_t n = 0; n < p->size; n++)
        toggle(m, n, m->set->bits[n]);
    for (size_t n = 0; n < p->size; n++)
        p->neighbours[n] = members_beside(m, m->set->bits[n]) & ~only(n);
    for (size_t n = 0; n < p->size; n++)
        toggle(m, n, m->set->bits[n]);
    uint64_t placed = only(0);
    for (size_t depth = 1; depth < p->size; depth++) {
        size_t shortest = SIZE_MAX;
        for (uint64_t next = neighbours_of_all(p, placed) & ~placed; next; next &= next - 1) {
            const size_t member = (size_t)__builtin_ctzll(next),
                         length = way_back(p, member, placed);
            if (length < shortest) {
                shortest = length;
                p->order[depth] = member;
            }
        }
        if (shortest == SIZE_MAX)
            return false;
        placed |= only(p->order[depth]);
    }
    return true;
}

/* Matches the member at `depth` to `bit`, and goes on with the next. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the set has bits */
static void match_from(matcher *m, size_t depth, uint32_t bit, uint64_t placed)
{
    const bl_graph *const graph = m->graph;
    const size_t member = m->pattern.order[depth];
    if (bl_bit_degree(graph, bit) != bl_bit_degree(graph, m->set->bits[member]))
        return;
    m->match.bits[member] = bit;
    if (depth + 1 == m->pattern.size) {
        if (m->found.count < MOST_COPIES)
            m->found.sets[m->found.count++] = m->match;
        return;
    }
    toggle(m, member, bit);
    placed |= only(member);
    const uint64_t wanted = m->pattern.neighbours[m->pattern.order[depth + 1]] & placed;
    const uint32_t anchor = m->match.bits[__builtin_ctzll(wanted)];
    for (size_t edge = graph->bit_start[anchor]; edge < graph->bit_start[anchor + 1]; edge++) {
        const uint32_t check = graph->bit_checks[edge];
        const size_t first = graph->check_start[check], end = graph->check_start[check + 1];
        if (m->steps_left < end - first || (m->members_of_check[check] & ~wanted))
            continue;
        m->steps_left -= end - first;
        for (const uint32_t *next = graph->check_bits + first; next < graph->check_bits + end;
             next++)
            if (members_beside(m, *next) == wanted && !m->is_matched[*next])
                match_from(m, depth + 1, *next, placed);
    }
    toggle(m, member, bit);
}

bl_status bl_find_copies(const bl_costed_graph *costed, const bl_bit_set *set,
                         const bl_monitor *monitor, bl_arena *arena, bl_set_list *out,
                         bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const bl_graph *const graph = &costed->graph;
    const size_t blocks = graph->bits / graph->z;
    matcher m = {graph, set, .match.size = set->size};
    bl_set_scratch set_scratch;
    *out = (bl_set_list){0};
    BL_NEW(m.members_of_check, graph->checks, &scratch, error);
    BL_NEW(m.is_matched, graph->bits, &scratch, error);
    if (set->size > MOST_BITS || !find_pattern(&m))
        return BL_OK;
    BL_TRY(bl_set_scratch_create(graph, &scratch, &set_scratch, error));
    BL_NEW(m.found.sets, MOST_COPIES, arena, error);
    for (size_t block = 0; block < blocks; block++) {
        const size_t before = m.found.count;
        m.steps_left = MOST_STEPS / blocks;
        match_from(&m, 0, (uint32_t)(block * graph->z), 0);
        for (size_t n = before; n < m.found.count; n++)
            bl_complete_set(costed, set_scratch, &m.found.sets[n]);
        /* A set with symmetries of its own is found several times. */
        if (before < MOST_COPIES / 2 && m.found.count >= MOST_COPIES / 2)
            bl_keep_best_sets(&m.found, MOST_COPIES);
        BL_TRY(bl_monitor_report(monitor, "finding the copies of a set", (double)NAN, error));
    }
    bl_keep_best_sets(&m.found, MOST_COPIES);
    *out = m.found;
    return BL_OK;
}
