/* The twelve LDPC codes of IEEE 802.11n, each a matrix of shifts. It has no MODCODs here, and so
 * needs no codec of its own. */
#include "standards/standard.h"

static bl_status create_code(const char *name, bl_arena *arena, const bl_ldpc **out,
                             bl_error *error)
{
    return bl_catalogue_read_code(name, (bl_code_options){.form = BL_FORM_SHIFTS}, arena, out,
                                  error);
}

const bl_standard bl_standard_wifi = {.create_code = create_code, .interleavers = ""};
