#include "rare/floor/code_sets.h"

/* A bit that the decoder is told of. */
#define SHORTENED_COST 50.0F

/* An odd check weighs as much as so many typical bits. Tanner's and Margulis's codes, whose worst
 * sets are known, put it near 3. */
#define BITS_PER_CHECK 2.5

bool bl_has_floor_search(const bl_link *link, double snr_db)
{
    const bl_codec *const codec = link->codec;
    return bl_has_bit_places(codec) && codec->steps->decide_all && bl_has_llr_law(link, snr_db);
}

bl_status bl_bit_costs(const bl_code_sets *sets, bl_llr_law *law, bl_arena *arena, float **costs,
                       bl_error *error)
{
    const size_t stride = bl_plane_stride(sets->link->codec);
    BL_NEW(*costs, sets->costed.graph.bits, arena, error);
    for (size_t bit = 0; bit < sets->costed.graph.bits; bit++) {
        const uint32_t place = sets->places.in_planes[bit];
        if (place == BL_SHORTENED)
            (*costs)[bit] = SHORTENED_COST;
        else if (place != BL_PUNCTURED)
            (*costs)[bit] = (float)bl_label_bits_cost(law, 1U << place / stride);
    }
    return BL_OK;
}

static double typical_cost(const float *costs, size_t count)
{
    double sum = 0;
    for (size_t n = 0; n < count; n++)
        sum += exp(-(double)costs[n]);
    return fmax(0, -log(sum / (double)count));
}

void bl_average_costs(const bl_graph *graph, float *costs)
{
    for (float *block = costs; block < costs + graph->bits; block += graph->z) {
        const float typical = (float)typical_cost(block, graph->z);
        for (size_t e = 0; e < graph->z; e++)
            block[e] = typical;
    }
}

bl_status bl_code_sets_create(const bl_trial_source *source, double snr_db, bl_arena *arena,
                              bl_code_sets *sets, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    *sets = (bl_code_sets){.link = source->link};
    bl_graph *const graph = &sets->costed.graph;
    BL_TRY(bl_graph_create(source->link->codec->ldpc, arena, graph, error));
    BL_TRY(bl_set_scratch_create(graph, arena, &sets->scratch, error));
    BL_TRY(bl_bit_places_create(source->link->codec, graph, arena, &sets->places, error));

    bl_llr_law *law;
    float *costs;
    BL_TRY(bl_llr_law_create(source->link, source->machine.tier, snr_db, &scratch, &law, error));
    BL_TRY(bl_bit_costs(sets, law, arena, &costs, error));
    bl_average_costs(graph, costs);
    sets->costed.bit_costs = costs;
    sets->costed.check_cost = (float)(BITS_PER_CHECK * typical_cost(costs, graph->bits));

    BL_TRY(bl_search_sets(&sets->costed, source, arena, &sets->list, error));
    BL_NEW(sets->shapes, sets->list.count, arena, error);
    for (size_t n = 0; n < sets->list.count; n++)
        sets->shapes[n] = bl_set_shape(&sets->costed, sets->scratch, &sets->list.sets[n]);
    return BL_OK;
}

bl_status bl_tilt_set(const bl_code_sets *sets, bl_llr_law *law, bl_placed_set placed, size_t level,
                      bl_tilted_set *out, bl_error *error)
{
    const uint32_t stride = (uint32_t)bl_plane_stride(sets->link->codec);
    unsigned masks[BL_MAX_SET_BITS] = {0};
    out->count = 0;
    for (size_t n = 0; n < placed.set->size; n++) {
        const uint32_t place =
            sets->places
                .in_planes[bl_shifted_bit(placed.set->bits[n], placed.shift, sets->costed.graph.z)];
        if (place >= BL_SHORTENED)
            continue;
        size_t s = 0;
        while (s < out->count && out->symbols[s] != place % stride)
            s++;
        if (s == out->count)
            out->symbols[out->count++] = place % stride;
        masks[s] |= 1U << place / stride;
    }
    out->is_possible = true;
    for (size_t s = 0; s < out->count && out->is_possible; s++) {
        BL_TRY(bl_llr_law_tilt(law, masks[s], level, &out->tilts[s], error));
        out->is_possible = out->tilts[s] != NULL;
    }
    return BL_OK;
}

bl_status bl_tilted_trial(const bl_llr_law *law, const bl_tilted_set *tilted, bl_rng *rng,
                          bl_arena *arena, bl_trial *trial, double *llr_sum, bl_error *error)
{
    bl_forced_symbol *forced;
    double sum = 0;
    BL_NEW(forced, tilted->count, arena, error);
    for (size_t s = 0; s < tilted->count; s++) {
        forced[s].symbol = tilted->symbols[s];
        bl_draw_tilted(law, tilted->tilts[s], rng, forced[s].llrs);
        for (unsigned rest = tilted->tilts[s]->mask; rest; rest &= rest - 1)
            sum += (double)forced[s].llrs[__builtin_ctz(rest)];
    }
    *trial = (bl_trial){rng->random, .forced = forced, .forced_count = tilted->count};
    if (llr_sum)
        *llr_sum = sum;
    return BL_OK;
}
