/* An LDPC code's Tanner graph, with its circulant symmetry.
 *
 * Bit z b + e is element e of block b. Adding one to every element, modulo z, takes the graph to
 * itself. The edge that DVB's first check lacks is present here, so that this holds. */
#ifndef BL_FEC_GRAPH_H
#define BL_FEC_GRAPH_H

#include "fec/ldpc.h"

typedef struct {
    size_t bits, checks;
    size_t z; /* 1 if there is no symmetry */
    /* Bit v is in the checks bit_checks[bit_start[v]] to bit_checks[bit_start[v + 1] - 1], and
     * likewise for a check's bits. */
    uint32_t *bit_start, *bit_checks, *check_start, *check_bits;
    uint32_t *position; /* of each bit in the codeword */
} bl_graph;

/* The symmetry is looked for even where the code's file did not state one. */
bl_status bl_graph_create(const bl_ldpc *code, bl_arena *arena, bl_graph *graph, bl_error *error);

static inline uint32_t bl_shifted_bit(uint32_t bit, size_t shift, size_t z)
{
    return (uint32_t)(bit - bit % z + (bit + shift) % z);
}

/* What a shift by one, in blocks of z, makes of a check; UINT32_MAX if that is no check. */
uint32_t bl_shifted_check(const bl_graph *graph, size_t check, size_t z);

static inline size_t bl_bit_degree(const bl_graph *graph, uint32_t bit)
{
    return graph->bit_start[bit + 1] - graph->bit_start[bit];
}

#endif
