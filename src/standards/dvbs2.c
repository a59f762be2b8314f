/* DVB-S2 and S2X (EN 302 307-1 and -2): BCH, LDPC, and a block interleaver whose columns are read
 * in the MODCOD's order. That order, and any filler symbols, stay while the symbol keeps its size.
 */
#include "standards/dvbs2.h"

#include <string.h>

bl_status bl_dvb_codes(const bl_codec_request *request, bl_arena *arena, bl_block_parts *parts,
                       bl_codec_options *resolved, bl_error *error)
{
    const char *const code = request->options.code;
    BL_TRY(bl_assemble_inner_code(request, arena, parts, error));
    if (resolved->bch == BL_USE_AUTO)
        resolved->bch = request->modcod && bl_catalogue_has_bch(request->catalogue, code)
                            ? BL_USE_ON
                            : BL_USE_OFF;
    if (resolved->bch == BL_USE_OFF)
        return BL_OK;
    if (!parts->ldpc)
        return BL_REFUSE(error, "bch: needs an LDPC code");
    BL_TRY_AT(bl_catalogue_bch(request->catalogue, code, parts->matching.information_count, arena,
                               &parts->bch, error),
              error, parts->matching.shortened_count ? "shorten" : "bch");
    return BL_OK;
}

void bl_dvb_choose_interleaver(const bl_codec_request *request, bool fits,
                               bl_codec_options *resolved)
{
    if (strcmp(resolved->interleaver, "standard") != 0)
        return;
    if (fits)
        resolved->interleaver = request->modcod->interleaver;
    else
        resolved->interleaver = request->planes > 2 ? "columns" : "none";
}

bl_status bl_dvb_scrambler(size_t bits, bl_arena *arena, const uint8_t **out, bl_error *error)
{
    uint8_t *sequence;
    BL_NEW(sequence, bits / 8 + 1, arena, error);
    for (size_t n = 0, state = 0x4a80; n < bits; n++) {
        const size_t bit = (state ^ state >> 1) & 1;
        state = state >> 1 | bit << 14;
        sequence[n / 8] |= (uint8_t)(bit << (7 - n % 8));
    }
    *out = sequence;
    return BL_OK;
}

/* A VL-SNR mode shortens its code, punctures every so many parity bits, and may send each bit twice
 * (EN 302 307-2, clause 5.5.2.6). What the user gives replaces these, and another code has none. */
static bl_status match_vlsnr(bl_codec_request *request, bl_arena *arena, bl_error *error)
{
    enum { SHORTENED = 1, PERIOD, PUNCTURED, REPETITION };
    bl_rate_matching_options *const matching = &request->options.rate_matching;
    bl_row row;
    if (!request->modcod || strcmp(request->options.code, request->modcod->code) != 0)
        return BL_OK;
    BL_TRY(bl_catalogue_find_row("dvbs2x-vlsnr.tsv", request->modcod->name, arena, &row, error));
    if (row.count == 0)
        return BL_OK;
    BL_TRY(bl_catalogue_code(request->catalogue, request->modcod->code, NULL, arena, &request->ldpc,
                             error));
    const size_t k = request->ldpc->k, period = bl_row_size(&row, PERIOD);
    if (!matching->shorten && bl_row_size(&row, SHORTENED))
        BL_TRY(bl_arena_format(arena, &matching->shorten, error, "first:%zu",
                               bl_row_size(&row, SHORTENED)));
    if (!matching->puncture)
        BL_TRY(bl_arena_format(arena, &matching->puncture, error, "%zu:%zu:%zu", k, period,
                               k + period * (bl_row_size(&row, PUNCTURED) - 1)));
    if (!matching->repetition)
        matching->repetition = bl_row_size(&row, REPETITION);
    return BL_OK;
}

static bl_status create_codec(const bl_codec_request *asked, bl_arena *arena, const bl_codec **out,
                              bl_codec_options *resolved, bl_error *error)
{
    bl_codec_request matched = *asked;
    const bl_codec_request *const request = &matched;
    bl_block_parts parts;
    BL_TRY(match_vlsnr(&matched, arena, error));
    BL_TRY(bl_dvb_codes(request, arena, &parts, resolved, error));
    bl_dvb_choose_interleaver(request, request->fits_modcod, resolved);
    BL_TRY(bl_assemble_interleaver(request, resolved->interleaver, arena, &parts, error));
    if (request->fits_modcod)
        parts.filler_symbols = request->modcod->filler_symbols;
    return bl_assemble_codec(request, parts, arena, out, error);
}

const bl_standard bl_standard_dvbs2 = {
    .create_codec = create_codec, .create_scrambler = bl_dvb_scrambler, .interleavers = ""};
