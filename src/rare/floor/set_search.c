#include "rare/floor/set_search.h"

#include "rare/floor/closures.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* A codeword with 16 information bits of degree 3 has 9 independent cycles. */
enum { MOST_CYCLES = 11, FEWEST_CLOSURES = 6 };

/* A code without symmetry has each kind of set many times, and so needs a wider beam. */
#define NARROWEST_BEAM ((size_t)2000)
#define WIDEST_BEAM ((size_t)10000)
#define BEAM_PER_BLOCK ((size_t)3)

/* Sets are grown in pieces that have room for so many children. */
#define PIECE ((size_t)8192)

typedef struct {
    const bl_costed_graph *costed;
    const bl_trial_source *source;
    size_t width;
    bl_closure_finder **finders; /* by thread */
    bl_set_scratch scratch;
    bl_bit_set *piece, *parents;
    bl_set_list children; /* the best so far, with room for a piece more */
} beam;

static int by_score(const void *left, const void *right)
{
    const bl_bit_set *const a = left, *const b = right;
    if (a->score != b->score)
        return a->score < b->score ? -1 : 1;
    return (a->hash > b->hash) - (a->hash < b->hash);
}

void bl_keep_best_sets(bl_set_list *list, size_t most)
{
    size_t kept = 0;
    qsort(list->sets, list->count, sizeof *list->sets, by_score);
    for (size_t n = 0; n < list->count && kept < most; n++)
        if (kept == 0 || list->sets[n].hash != list->sets[kept - 1].hash)
            list->sets[kept++] = list->sets[n];
    list->count = kept;
}

/* The copies of a few small shapes would fill the beam, and crowd out the ancestors of larger and
 * worse sets. Shapes that share a counter only make the beam a little more varied. */
static void thin_out_shapes(beam *b)
{
    enum { COUNTERS = 1 << 14, FEWEST_SHAPES = 16 };
    uint16_t kept_of_shape[COUNTERS] = {0};
    size_t kept = 0;
    for (size_t n = 0; n < b->children.count && kept < b->width; n++) {
        const bl_bit_set *const set = &b->children.sets[n];
        uint16_t *const count = &kept_of_shape[bl_set_shape(b->costed, b->scratch, set) % COUNTERS];
        if (*count < b->width / FEWEST_SHAPES) {
            ++*count;
            b->children.sets[kept++] = *set;
        }
    }
    b->children.count = kept;
}

/* Each parent has places of its own in the piece, so the threads do not matter. */
static bl_status grow_piece(beam *b, const bl_bit_set *parents, size_t count, size_t closures,
                            bl_error *error)
{
    size_t found[PIECE / FEWEST_CLOSURES];
#pragma omp parallel for num_threads((int)b->source->machine.threads) schedule(dynamic, 8)
    for (size_t p = 0; p < count; p++)
        found[p] = bl_find_closures(b->finders[omp_get_thread_num()], &parents[p], closures,
                                    b->piece + p * closures);
    for (size_t p = 0; p < count; p++) {
        memcpy(b->children.sets + b->children.count, b->piece + p * closures,
               found[p] * sizeof *b->piece);
        b->children.count += found[p];
    }
    bl_keep_best_sets(&b->children, b->children.count);
    if (bl_beam_takes_samples(&b->costed->graph))
        thin_out_shapes(b);
    b->children.count = BL_MIN(b->children.count, b->width);
    return bl_monitor_report(b->source->monitor, "searching for trapping sets", (double)NAN, error);
}

static size_t closures_for(const beam *b, size_t parents)
{
    return BL_MIN(BL_MAX(FEWEST_CLOSURES * b->width / parents, (size_t)FEWEST_CLOSURES),
                  BL_MAX_CLOSURES);
}

static bl_status grow_from_bits(beam *b, bl_error *error)
{
    const bl_graph *const graph = &b->costed->graph;
    const size_t blocks = graph->bits / graph->z, closures = closures_for(b, blocks);
    for (size_t first = 0; first < blocks; first += PIECE / closures) {
        const size_t count = BL_MIN(PIECE / closures, blocks - first);
        for (size_t p = 0; p < count; p++) {
            b->parents[p] = (bl_bit_set){.size = 1, .bits = {(uint32_t)((first + p) * graph->z)}};
            bl_complete_set(b->costed, b->scratch, &b->parents[p]);
        }
        BL_TRY(grow_piece(b, b->parents, count, closures, error));
    }
    return BL_OK;
}

static bl_status grow_from_sets(beam *b, const bl_bit_set *parents, size_t count, bl_error *error)
{
    const size_t closures = closures_for(b, count), size = PIECE / closures;
    b->children.count = 0;
    for (size_t first = 0; first < count; first += size)
        BL_TRY(grow_piece(b, parents + first, BL_MIN(size, count - first), closures, error));
    return BL_OK;
}

/* A set with a bit that most of its checks vote against is only a step on the way to another. */
static void drop_unstable(const beam *b, bl_set_list *list)
{
    size_t kept = 0;
    for (size_t n = 0; n < list->count; n++) {
        bl_bit_set trimmed = list->sets[n];
        bl_trim_set(&b->costed->graph, b->scratch, &trimmed);
        if (trimmed.size == list->sets[n].size)
            list->sets[kept++] = list->sets[n];
    }
    list->count = kept;
}

static bl_status create_beam(beam *b, bl_arena *scratch, bl_error *error)
{
    const bl_graph *const graph = &b->costed->graph;
    b->width = BL_MIN(BL_MAX(BEAM_PER_BLOCK * graph->bits / graph->z, NARROWEST_BEAM), WIDEST_BEAM);
    BL_NEW(b->finders, b->source->machine.threads, scratch, error);
    for (size_t t = 0; t < b->source->machine.threads; t++)
        BL_TRY(bl_closure_finder_create(b->costed, scratch, &b->finders[t], error));
    BL_NEW(b->piece, PIECE, scratch, error);
    BL_NEW(b->parents, PIECE / FEWEST_CLOSURES, scratch, error);
    BL_NEW(b->children.sets, b->width + PIECE, scratch, error);
    return bl_set_scratch_create(graph, scratch, &b->scratch, error);
}

bl_status bl_search_sets(const bl_costed_graph *costed, const bl_trial_source *source,
                         bl_arena *arena, bl_set_list *out, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    beam b = {costed, .source = source};
    BL_TRY(create_beam(&b, &scratch, error));
    out->count = 0;
    BL_NEW(out->sets, MOST_CYCLES * b.width, arena, error);
    BL_TRY(grow_from_bits(&b, error));
    for (size_t cycles = 1; b.children.count > 0; cycles++) {
        const bl_set_list latest = {out->sets + out->count, b.children.count};
        memcpy(latest.sets, b.children.sets, latest.count * sizeof *latest.sets);
        out->count += latest.count;
        if (cycles == MOST_CYCLES)
            break;
        BL_TRY(grow_from_sets(&b, latest.sets, latest.count, error));
    }
    drop_unstable(&b, out);
    bl_keep_best_sets(out, out->count);
    return BL_OK;
}
