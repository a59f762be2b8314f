/* The exact demapper: L = ln of the summed likelihoods of the points whose bit is 0, over those
 * whose bit is 1. */
#include "modem/demappers/enumeration.h"

static void demap(const bl_modem *modem, void *workspace, const bl_reception *reception,
                  float *llr_planes)
{
    bl_enumerate(modem, BL_SUM_OF_TERMS, workspace, reception, llr_planes);
}

const bl_demapper bl_demapper_exact = {
    .create_tables = bl_enumeration_create_tables,
    .create_workspace = bl_enumeration_create_workspace,
    .demap = demap,
};
