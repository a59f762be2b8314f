/* Small sets of a code's bits. An (a,b) set has a bits, and b checks that hold an odd number of
 * them. With b = 0 it is a codeword, and with a small b it may trap a decoder. */
#ifndef BL_RARE_FLOOR_BIT_SET_H
#define BL_RARE_FLOOR_BIT_SET_H

#include "fec/graph.h"

#define BL_MAX_SET_BITS ((size_t)96)

/* A set with more odd checks than this is of no interest. */
#define BL_MAX_ODD_CHECKS ((size_t)64)

typedef struct {
    uint32_t size, odd_checks;
    /* The sum of its bits' costs: the channel turns a codeword over with a probability of about
     * e^-cost. The score adds a cost for each odd check. */
    float cost, score;
    uint64_t hash; /* the same for all its shifts */
    uint32_t bits[BL_MAX_SET_BITS];
} bl_bit_set;

/* A graph, and what it costs to be wrong in it. */
typedef struct {
    bl_graph graph;
    const float *bit_costs; /* [bit], equal within a block */
    float check_cost;
} bl_costed_graph;

/* One thread's scratch. Between calls it is all zero. */
typedef struct {
    uint8_t *parities; /* [check] */
    uint64_t *colours; /* [check] */
} bl_set_scratch;

bl_status bl_set_scratch_create(const bl_graph *graph, bl_arena *arena, bl_set_scratch *scratch,
                                bl_error *error);

/* Lists the first BL_MAX_ODD_CHECKS of the set's odd checks, and returns the number of all. */
size_t bl_find_odd_checks(const bl_graph *graph, const bl_bit_set *set, bl_set_scratch scratch,
                          uint32_t *checks);

/* Takes a set of which only `size` and `bits` are given, in any order and with any repeats. Shifts
 * it to the one place that all its shifts share, and fills in the rest. */
void bl_complete_set(const bl_costed_graph *costed, bl_set_scratch scratch, bl_bit_set *set);

/* Drops the bits that have more odd checks than even ones, as a decoder soon would. */
void bl_trim_set(const bl_graph *graph, bl_set_scratch scratch, bl_bit_set *set);

/* The number of different sets among a completed set's shifts. */
size_t bl_count_shifts(const bl_graph *graph, const bl_bit_set *set);

/* A hash of the set's subgraph and its bits' costs. Sets that look alike from inside share it. */
uint64_t bl_set_shape(const bl_costed_graph *costed, bl_set_scratch scratch, const bl_bit_set *set);

#endif
