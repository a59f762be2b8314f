/* The max-log demapper: on each side of a bit, only the nearest point counts. */
#include "modem/demappers/enumeration.h"

static void demap(const bl_modem *modem, void *workspace, const bl_reception *reception,
                  float *llr_planes)
{
    bl_enumerate(modem, BL_LARGEST_TERM, workspace, reception, llr_planes);
}

const bl_demapper bl_demapper_max_log = {
    .create_tables = bl_enumeration_create_tables,
    .create_workspace = bl_enumeration_create_workspace,
    .demap = demap,
};
