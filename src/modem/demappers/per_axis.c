#include "modem/demappers/per_axis.h"

#include "modem/demappers/enumeration.h"

static const char *objection(const bl_modem *modem)
{
    if (modem->subsets && modem->subsets->has_axes && modem->options.rounds == 0)
        return NULL;
    return "demapper: per-axis needs uncoded bits, columns and rows that share their coded bits, "
           "and no demapper_rounds";
}

/* Separable points are demapped exactly, axis by axis, at no greater cost. */
static bool is_preferred(const bl_modem *modem)
{
    return !objection(modem) && !modem->options.points->is_separable;
}

static void demap(const bl_modem *modem, void *workspace, const bl_reception *reception,
                  float *llr_planes)
{
    bl_demap_axes_fn *const demap_axes = BL_KERNEL(bl_demap_axes, reception->tier);
    demap_axes(modem->subsets, reception->symbols, workspace, llr_planes);
}

const bl_demapper bl_demapper_per_axis = {
    .is_preferred = is_preferred,
    .objection = objection,
    .create_workspace = bl_enumeration_create_workspace,
    .demap = demap,
    .is_shortcut = true,
};
