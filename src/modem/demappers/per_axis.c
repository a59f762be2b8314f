#include "modem/demappers/per_axis.h"

#include "modem/demappers/enumeration.h"

static bool can_serve(const bl_modem *modem)
{
    return modem->subsets && modem->subsets->has_axes && modem->options.rounds == 0;
}

/* Separable points are demapped exactly, axis by axis, at no greater cost. */
static bool is_preferred(const bl_modem *modem)
{
    return can_serve(modem) && !modem->options.points->is_separable;
}

static bl_status create(bl_modem *modem, bl_arena *arena, bl_error *error)
{
    (void)arena;
    if (!can_serve(modem))
        return BL_REFUSE(error, "demapper: per-axis needs uncoded bits, columns and rows that "
                                "share their coded bits, and no demapper_rounds");
    return BL_OK;
}

static void demap(const bl_modem *modem, void *workspace, const bl_reception *reception,
                  float *llr_planes)
{
    bl_demap_axes_fn *const demap_axes = BL_KERNEL(bl_demap_axes, reception->tier);
    demap_axes(modem->subsets, reception->symbols, workspace, llr_planes);
}

const bl_demapper bl_demapper_per_axis = {
    .is_preferred = is_preferred,
    .create = create,
    .create_workspace = bl_enumeration_create_workspace,
    .demap = demap,
    .is_shortcut = true,
};
