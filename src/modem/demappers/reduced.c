#include "modem/demappers/reduced.h"

#include "modem/demappers/enumeration.h"

/* Enumeration is better while it costs no more points than this for each cell. */
#define AFFORDABLE_POINTS ((size_t)128)

static bool is_preferred(const bl_modem *modem)
{
    const bl_rotation *const rotation = modem->rotation;
    if (!rotation || !rotation->is_lattice)
        return false;
    const size_t bits = bl_vector_bits(rotation);
    if (bits > BL_MAX_ENUMERATED_BITS)
        return true;
    return modem->options.rounds == 0 &&
           (size_t)1 << bits > AFFORDABLE_POINTS * rotation->dimensions / 2;
}

static const char *objection(const bl_modem *modem)
{
    if (!modem->rotation->is_lattice)
        return "demapper: reduced is for evenly spaced square QAM";
    if (modem->options.rounds)
        return "demapper_rounds: the reduced search takes no priors from the decoder";
    return NULL;
}

static void demap(const bl_modem *modem, void *workspace, const bl_reception *reception,
                  float *llr_planes)
{
    const bl_cells *const symbols = reception->symbols;
    bl_enumerate_symbols_fn *const singly = BL_KERNEL(bl_enumerate_symbols, reception->tier);
    if (bl_rotated_symbols(modem->rotation, symbols->count) < symbols->count)
        singly(reception->expected, BL_SUM_OF_TERMS, symbols, NULL, workspace, llr_planes);
    BL_KERNEL(bl_search_reduced, reception->tier)(modem->rotation, symbols, workspace, llr_planes);
}

const bl_demapper bl_demapper_reduced = {
    .is_preferred = is_preferred,
    .objection = objection,
    .create_workspace = bl_enumeration_create_workspace,
    .demap = demap,
    .needs_rotation = true,
};
