/* Dijkstra's search from all the odd checks at once. Wherever two of its branches meet, they make a
 * path. A bit of degree d on it costs its own cost, and that of the d - 2 checks it leaves odd. */
#include "rare/floor/closures.h"

#define NONE UINT32_MAX

/* The search gives up after looking along so many edges for each closure that is wanted. */
#define EDGES_PER_CLOSURE ((size_t)1000)
#define MAX_BRANCHES (BL_MAX_CLOSURES * EDGES_PER_CLOSURE + BL_MAX_ODD_CHECKS)

/* A way to a check: from an earlier branch's check, through a bit. */
typedef struct {
    float cost;
    uint32_t check, bit, earlier;
} branch;

/* Two branches and the bit between them. A path that ends on a bit of degree 1 has no second. */
typedef struct {
    float cost;
    uint32_t first, bit, second;
} meeting;

struct bl_closure_finder {
    const bl_costed_graph *costed;
    bl_set_scratch scratch;
    /* These two mark what the present search has reached, by its number. */
    uint32_t search, *bit_marks, *check_marks;
    uint32_t *best_branch; /* [check]; NONE once the search has gone on from it */
    branch *branches;
    uint32_t *heap; /* of the branches that wait, the cheapest first */
    size_t branch_count, waiting;
    meeting meetings[BL_MAX_CLOSURES]; /* the cheapest first */
    size_t meeting_count, wanted, edges_left;
};

bl_status bl_closure_finder_create(const bl_costed_graph *costed, bl_arena *arena,
                                   bl_closure_finder **out, bl_error *error)
{
    bl_closure_finder *f;
    BL_NEW(f, 1, arena, error);
    f->costed = costed;
    BL_NEW(f->bit_marks, costed->graph.bits, arena, error);
    BL_NEW(f->check_marks, costed->graph.checks, arena, error);
    BL_NEW(f->best_branch, costed->graph.checks, arena, error);
    BL_NEW(f->branches, MAX_BRANCHES, arena, error);
    BL_NEW(f->heap, MAX_BRANCHES, arena, error);
    *out = f;
    return bl_set_scratch_create(&costed->graph, arena, &f->scratch, error);
}

static float cost_at(const bl_closure_finder *f, size_t place)
{
    return f->branches[f->heap[place]].cost;
}

static void add_branch(bl_closure_finder *f, branch added)
{
    const uint32_t number = (uint32_t)f->branch_count++;
    f->branches[number] = added;
    f->check_marks[added.check] = f->search;
    f->best_branch[added.check] = number;
    size_t place = f->waiting++;
    for (; place > 0 && cost_at(f, (place - 1) / 2) > added.cost; place = (place - 1) / 2)
        f->heap[place] = f->heap[(place - 1) / 2];
    f->heap[place] = number;
}

static uint32_t take_cheapest(bl_closure_finder *f)
{
    const uint32_t cheapest = f->heap[0], last = f->heap[--f->waiting];
    size_t place = 0;
    for (size_t child = 1; child < f->waiting; child = 2 * place + 1) {
        child += child + 1 < f->waiting && cost_at(f, child + 1) < cost_at(f, child);
        if (cost_at(f, child) >= f->branches[last].cost)
            break;
        f->heap[place] = f->heap[child];
        place = child;
    }
    f->heap[place] = last;
    return cheapest;
}

/* No dearer path is of interest. */
static float highest_cost(const bl_closure_finder *f)
{
    return f->meeting_count < f->wanted ? 1e30F : f->meetings[f->wanted - 1].cost;
}

static void note_meeting(bl_closure_finder *f, meeting met)
{
    if (met.cost >= highest_cost(f))
        return;
    f->meeting_count = BL_MIN(f->meeting_count + 1, f->wanted);
    size_t place = f->meeting_count - 1;
    for (; place > 0 && f->meetings[place - 1].cost > met.cost; place--)
        f->meetings[place] = f->meetings[place - 1];
    f->meetings[place] = met;
}

static void pass_through(bl_closure_finder *f, uint32_t from, uint32_t bit)
{
    const bl_graph *const graph = &f->costed->graph;
    const size_t degree = bl_bit_degree(graph, bit);
    /* A bit of degree 1 mends one odd check, where a meeting mends two. */
    const size_t left_odd = degree == 1 ? 1 : degree - 2;
    const float cost = f->branches[from].cost + f->costed->bit_costs[bit] +
                       f->costed->check_cost * (float)left_odd;
    if (cost >= highest_cost(f) || degree > f->edges_left)
        return;
    f->edges_left -= degree;
    if (degree == 1)
        note_meeting(f, (meeting){cost, from, bit, NONE});
    for (size_t edge = graph->bit_start[bit]; edge < graph->bit_start[bit + 1]; edge++) {
        const uint32_t check = graph->bit_checks[edge];
        const bool is_reached = f->check_marks[check] == f->search;
        const uint32_t other = f->best_branch[check];
        if (is_reached && other == NONE)
            continue;
        if (is_reached)
            note_meeting(f, (meeting){cost + f->branches[other].cost, from, bit, other});
        if (!is_reached || cost < f->branches[other].cost)
            add_branch(f, (branch){cost, check, bit, from});
    }
}

static void go_on_from(bl_closure_finder *f, uint32_t number)
{
    const bl_graph *const graph = &f->costed->graph;
    const uint32_t check = f->branches[number].check;
    if (f->best_branch[check] != number)
        return;
    f->best_branch[check] = NONE;
    for (size_t edge = graph->check_start[check]; edge < graph->check_start[check + 1]; edge++) {
        const uint32_t bit = graph->check_bits[edge];
        if (f->bit_marks[bit] != f->search)
            pass_through(f, number, bit);
        f->bit_marks[bit] = f->search;
    }
}

/* These two return false if the set would be too large. */
static bool add_bit(bl_bit_set *set, uint32_t bit)
{
    if (set->size == BL_MAX_SET_BITS)
        return false;
    set->bits[set->size++] = bit;
    return true;
}

static bool add_path(const bl_closure_finder *f, uint32_t number, bl_bit_set *set)
{
    for (; number != NONE && f->branches[number].bit != NONE; number = f->branches[number].earlier)
        if (!add_bit(set, f->branches[number].bit))
            return false;
    return true;
}

size_t bl_find_closures(bl_closure_finder *f, const bl_bit_set *set, size_t most,
                        bl_bit_set *larger)
{
    uint32_t odd[BL_MAX_ODD_CHECKS];
    const size_t odd_count = bl_find_odd_checks(&f->costed->graph, set, f->scratch, odd);
    if (odd_count > BL_MAX_ODD_CHECKS)
        return 0;
    f->search++;
    f->branch_count = f->waiting = f->meeting_count = 0;
    f->wanted = most;
    f->edges_left = most * EDGES_PER_CLOSURE;
    for (size_t n = 0; n < set->size; n++)
        f->bit_marks[set->bits[n]] = f->search;
    for (size_t n = 0; n < odd_count; n++)
        add_branch(f, (branch){0, odd[n], NONE, NONE});
    /* Whatever meets from now on has two branches that are no cheaper than the next. */
    while (f->waiting > 0 && f->edges_left > BL_MAX_ODD_CHECKS &&
           2 * cost_at(f, 0) < highest_cost(f))
        go_on_from(f, take_cheapest(f));

    size_t count = 0;
    for (const meeting *met = f->meetings; met < f->meetings + f->meeting_count; met++) {
        bl_bit_set *const child = &larger[count];
        *child = *set;
        if (add_bit(child, met->bit) && add_path(f, met->first, child) &&
            add_path(f, met->second, child)) {
            bl_complete_set(f->costed, f->scratch, child);
            count++;
        }
    }
    return count;
}
