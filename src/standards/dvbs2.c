/* DVB-S2 and S2X (EN 302 307-1 and -2): BCH, LDPC, and a block interleaver whose columns are read
 * in the MODCOD's order. That order, and any filler symbols, stay while the symbol keeps its size.
 */
#include "standards/dvb.h"

static bl_status create_codec(const bl_codec_request *request, bl_arena *arena,
                              const bl_codec **out, bl_codec_options *resolved, bl_error *error)
{
    bl_block_parts parts;
    BL_TRY(bl_dvb_codes(request, arena, &parts, resolved, error));
    bl_dvb_choose_interleaver(request, request->fits_modcod, resolved);
    BL_TRY(bl_assemble_interleaver(request, resolved->interleaver, arena, &parts, error));
    if (request->fits_modcod)
        parts.filler_symbols = request->modcod->filler_symbols;
    return bl_assemble_codec(request, parts, arena, out, error);
}

const bl_standard bl_standard_dvbs2 = {.create_codec = create_codec,
                                       .create_scrambler = bl_dvb_scrambler};
