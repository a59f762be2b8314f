#include "link/spacing.h"

#include <gsl/gsl_sort_uint.h>

static size_t cell_of(const bl_layout *layout, size_t symbol, size_t part)
{
    return layout->slot[part * layout->cells + symbol] % layout->stride;
}

bl_status bl_link_spacing(const bl_link *link, bl_arena *arena, bl_spacing *out, bl_error *error)
{
    const size_t dimensions = link->modem->rotation->dimensions;
    uint32_t *times;
    out->count = 2 * link->symbols / dimensions;
    BL_NEW(out->distances, out->count, arena, error);
    BL_NEW(times, bl_round_up(link->symbols, BL_PADDING), arena, error);
    bl_framing_positions(link->framing, 0, times);
    for (size_t v = 0; v < out->count; v++) {
        uint32_t sent[BL_MAX_DIMENSIONS];
        for (size_t d = 0; d < dimensions; d++)
            sent[d] = times[cell_of(link->layout, (v * dimensions + d) / 2, d % 2)];
        gsl_sort_uint(sent, 1, dimensions);
        out->distances[v] = UINT32_MAX;
        for (size_t d = 1; d < dimensions; d++)
            out->distances[v] = BL_MIN(out->distances[v], sent[d] - sent[d - 1]);
    }
    gsl_sort_uint(out->distances, 1, out->count);
    return BL_OK;
}
