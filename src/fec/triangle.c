/* Greedy triangulation. A layer with one unknown block gives that block. When there is none, a
 * layer with the fewest has one of them declared known. */
#include "fec/encoder.h"

typedef struct {
    const bl_ldpc *code;
    size_t *column_start;
    uint32_t *column_layers;
    uint32_t *unknown; /* by layer: its circulants on unknown blocks */
    uint32_t *heads, *next,
        *queued; /* a stack of layers for each such number, from 1; stale entries are passed over */
    size_t entries, lowest;
    bool *is_known, *is_used;
} peeling;

static void push(peeling *p, size_t layer)
{
    const size_t unknown = p->unknown[layer];
    if (unknown == 0)
        return;
    p->queued[++p->entries] = (uint32_t)layer;
    p->next[p->entries] = p->heads[unknown];
    p->heads[unknown] = (uint32_t)p->entries;
    p->lowest = BL_MIN(p->lowest, unknown);
}

static void learn(peeling *p, size_t block)
{
    p->is_known[block] = true;
    for (size_t e = p->column_start[block]; e < p->column_start[block + 1]; e++) {
        p->unknown[p->column_layers[e]]--;
        push(p, p->column_layers[e]);
    }
}

/* SIZE_MAX when no layer has an unknown. */
static size_t pop(peeling *p)
{
    for (; p->lowest <= p->code->max_check_degree; p->lowest++) {
        while (p->heads[p->lowest]) {
            const size_t entry = p->heads[p->lowest], layer = p->queued[entry];
            p->heads[p->lowest] = p->next[entry];
            if (p->unknown[layer] == p->lowest)
                return layer;
        }
    }
    return SIZE_MAX;
}

static bl_status start_peeling(const bl_ldpc *code, bl_arena *arena, peeling *p, bl_error *error)
{
    const size_t count = code->layer_start[code->layers];
    *p = (peeling){code, .lowest = 1};
    BL_NEW(p->column_start, code->blocks + 2, arena, error);
    BL_NEW(p->column_layers, count, arena, error);
    BL_NEW(p->unknown, code->layers, arena, error);
    BL_NEW(p->heads, code->max_check_degree + 1, arena, error);
    BL_NEW(p->next, count + code->layers + 1, arena, error);
    BL_NEW(p->queued, count + code->layers + 1, arena, error);
    BL_NEW(p->is_known, code->blocks, arena, error);
    BL_NEW(p->is_used, code->layers, arena, error);
    for (size_t c = 0; c < count; c++)
        p->column_start[code->circulants[c].block + 2]++;
    for (size_t block = 0; block < code->blocks; block++)
        p->column_start[block + 2] += p->column_start[block + 1];
    for (size_t t = 0; t < code->layers; t++) {
        for (size_t c = code->layer_start[t]; c < code->layer_start[t + 1]; c++, p->unknown[t]++)
            p->column_layers[p->column_start[code->circulants[c].block + 1]++] = (uint32_t)t;
        push(p, t);
    }
    return BL_OK;
}

/* Of a layer's circulants on unknown blocks, the one whose block is in the most layers. */
static size_t heaviest_unknown(const peeling *p, size_t layer)
{
    size_t best = 0, most = 0;
    for (size_t c = p->code->layer_start[layer]; c < p->code->layer_start[layer + 1]; c++) {
        const size_t block = p->code->circulants[c].block,
                     weight = p->column_start[block + 1] - p->column_start[block];
        if (!p->is_known[block] && weight > most) {
            best = c;
            most = weight;
        }
    }
    return best;
}

/* Moves the steps that the gap depends on to the front. */
static bl_status find_early_steps(const bl_ldpc *code, bl_arena *arena, bl_encoder *encoder,
                                  bl_error *error)
{
    bool *is_needed;
    bl_encoder_step *sorted;
    BL_NEW(is_needed, code->blocks, arena, error);
    BL_NEW(sorted, encoder->step_count, arena, error);
    for (size_t n = encoder->step_count + encoder->gap_layer_count; n-- > 0;) {
        const bool is_gap = n >= encoder->step_count;
        if (!is_gap && !is_needed[code->circulants[encoder->steps[n].circulant].block])
            continue;
        const size_t layer =
            is_gap ? encoder->gap_layers[n - encoder->step_count] : encoder->steps[n].layer;
        for (size_t c = code->layer_start[layer]; c < code->layer_start[layer + 1]; c++)
            is_needed[code->circulants[c].block] = true;
        encoder->early_steps += !is_gap;
    }
    for (size_t n = 0, early = 0, late = encoder->early_steps; n < encoder->step_count; n++)
        sorted[is_needed[code->circulants[encoder->steps[n].circulant].block] ? early++ : late++] =
            encoder->steps[n];
    encoder->steps = sorted;
    return BL_OK;
}

bl_status bl_triangulate(const bl_ldpc *code, size_t given, bl_arena *arena, bl_encoder *encoder,
                         bl_error *error)
{
    peeling p;
    *encoder = (bl_encoder){.code = code};
    BL_TRY(start_peeling(code, arena, &p, error));
    BL_NEW(encoder->steps, code->layers, arena, error);
    BL_NEW(encoder->gap_layers, code->layers, arena, error);
    for (size_t block = 0; block < given; block++)
        learn(&p, block);
    for (size_t layer = pop(&p); layer != SIZE_MAX; layer = pop(&p)) {
        const size_t circulant = heaviest_unknown(&p, layer);
        if (p.unknown[layer] == 1) {
            encoder->steps[encoder->step_count++] =
                (bl_encoder_step){(uint32_t)layer, (uint32_t)circulant};
            p.is_used[layer] = true;
        }
        learn(&p, code->circulants[circulant].block);
    }
    for (size_t layer = 0; layer < code->layers; layer++)
        if (!p.is_used[layer])
            encoder->gap_layers[encoder->gap_layer_count++] = (uint32_t)layer;
    return find_early_steps(code, arena, encoder, error);
}
