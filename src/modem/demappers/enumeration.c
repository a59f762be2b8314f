#include "modem/demappers/enumeration.h"

/* Each point takes two of the widest vectors: its distance and its prior. */
static size_t scratch_for(size_t bits)
{
    return BL_ALIGNMENT / sizeof(float) * 2 << bits;
}

/* An amplifier may move separable points so that their axes no longer separate. */
size_t bl_symbol_scratch(const bl_constellation *points)
{
    return scratch_for(BL_MIN(points->bits, bl_bits_for(BL_MAX_UNSEPARABLE_POINTS)));
}

bl_status bl_enumeration_create_tables(bl_modem *modem, bl_arena *arena, bl_error *error)
{
    const bl_rotation *const rotation = modem->rotation;
    const bl_constellation *const points = modem->options.points;
    if (!rotation)
        return BL_OK;
    const size_t dimensions = rotation->dimensions, bits = bl_vector_bits(rotation);
    if (bits > BL_MAX_ENUMERATED_BITS)
        return BL_REFUSE(error,
                         "%s: %zu points in %zu dimensions make 2^%zu vectors, and at most 2^%zu "
                         "can be enumerated; %s",
                         rotation->is_lattice ? "demapper" : "rotation", points->size, dimensions,
                         bits, BL_MAX_ENUMERATED_BITS,
                         rotation->is_lattice
                             ? "choose reduced"
                             : "only evenly spaced square QAM has a reduced search");
    float *vectors;
    BL_NEW(vectors, dimensions << bits, arena, error);
    for (size_t labels = 0; labels < (size_t)1 << bits; labels++)
        for (size_t r = 0; r < dimensions; r++)
            vectors[labels * dimensions + r] =
                (float)bl_rotated_component(points, modem->options.rotation, labels, r);
    modem->tables = vectors;
    return BL_OK;
}

bl_status bl_enumeration_create_workspace(const bl_modem *modem, bl_arena *arena, void **workspace,
                                          bl_error *error)
{
    const size_t floats = modem->tables ? scratch_for(bl_vector_bits(modem->rotation))
                                        : bl_symbol_scratch(modem->options.points);
    float *scratch;
    BL_NEW(scratch, floats, arena, error);
    *workspace = scratch;
    return BL_OK;
}

void bl_enumerate(const bl_modem *modem, bl_terms kept, void *workspace,
                  const bl_reception *reception, float *llr_planes)
{
    const bl_cells *const symbols = reception->symbols;
    bl_enumerate_symbols_fn *const singly = BL_KERNEL(bl_enumerate_symbols, reception->tier);
    bl_enumerate_vectors_fn *const jointly = BL_KERNEL(bl_enumerate_vectors, reception->tier);
    if (!modem->rotation || bl_rotated_symbols(modem->rotation, symbols->count) < symbols->count)
        singly(reception->expected, kept, symbols, reception->priors, workspace, llr_planes);
    if (modem->rotation)
        jointly(modem, kept, reception, workspace, llr_planes);
}
