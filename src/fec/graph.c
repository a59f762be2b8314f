#include "fec/graph.h"

static void list_checks(const bl_ldpc *code, const bl_graph *graph)
{
    const size_t z = code->z;
    uint32_t edge = 0;
    for (size_t check = 0; check < graph->checks; check++) {
        for (size_t c = code->layer_start[check / z]; c < code->layer_start[check / z + 1]; c++) {
            const bl_circulant circulant = code->circulants[c];
            const uint32_t bit = (uint32_t)(circulant.block * z + (check + circulant.shift) % z);
            graph->check_bits[edge++] = bit;
            graph->bit_start[bit + 2]++;
        }
        graph->check_start[check + 1] = edge;
    }
}

/* A counting sort. bit_start[v + 2] starts as the degree of bit v. */
static void list_bits(const bl_graph *graph)
{
    for (size_t bit = 0; bit < graph->bits; bit++)
        graph->bit_start[bit + 2] += graph->bit_start[bit + 1];
    for (uint32_t check = 0; check < graph->checks; check++)
        for (size_t edge = graph->check_start[check]; edge < graph->check_start[check + 1]; edge++)
            graph->bit_checks[graph->bit_start[graph->check_bits[edge] + 1]++] = check;
}

static bool has_bit(const bl_graph *graph, uint32_t check, uint32_t bit)
{
    for (size_t edge = graph->bit_start[bit]; edge < graph->bit_start[bit + 1]; edge++)
        if (graph->bit_checks[edge] == check)
            return true;
    return false;
}

/* Is `other` what a shift by one, in blocks of z, makes of `check`? */
static bool is_shift_of(const bl_graph *graph, uint32_t other, size_t check, size_t z)
{
    const size_t first = graph->check_start[check], end = graph->check_start[check + 1];
    bool is_same = graph->check_start[other + 1] - graph->check_start[other] == end - first;
    for (size_t edge = first; edge < end && is_same; edge++)
        is_same = has_bit(graph, other, bl_shifted_bit(graph->check_bits[edge], 1, z));
    return is_same;
}

uint32_t bl_shifted_check(const bl_graph *graph, size_t check, size_t z)
{
    const uint32_t bit = bl_shifted_bit(graph->check_bits[graph->check_start[check]], 1, z);
    for (size_t edge = graph->bit_start[bit]; edge < graph->bit_start[bit + 1]; edge++)
        if (is_shift_of(graph, graph->bit_checks[edge], check, z))
            return graph->bit_checks[edge];
    return UINT32_MAX;
}

static bool has_symmetry(const bl_graph *graph, size_t z)
{
    for (size_t check = 0; check < graph->checks; check++)
        if (bl_shifted_check(graph, check, z) == UINT32_MAX)
            return false;
    return true;
}

static size_t largest_symmetry(const bl_graph *graph)
{
    for (size_t z = graph->bits / 2; z > 1; z--)
        if (graph->bits % z == 0 && has_symmetry(graph, z))
            return z;
    return 1;
}

bl_status bl_graph_create(const bl_ldpc *code, bl_arena *arena, bl_graph *graph, bl_error *error)
{
    const size_t edges = code->layer_start[code->layers] * code->z;
    *graph = (bl_graph){code->n, code->layers * code->z, .z = code->z};
    BL_NEW(graph->bit_start, graph->bits + 2, arena, error);
    BL_NEW(graph->bit_checks, edges, arena, error);
    BL_NEW(graph->check_start, graph->checks + 1, arena, error);
    BL_NEW(graph->check_bits, edges, arena, error);
    BL_NEW(graph->position, graph->bits, arena, error);
    list_checks(code, graph);
    list_bits(graph);
    for (size_t bit = 0; bit < graph->bits; bit++)
        graph->position[bit] = (uint32_t)bl_ldpc_position(code, bit / code->z, bit % code->z);
    if (code->z == 1)
        graph->z = largest_symmetry(graph);
    return BL_OK;
}
