/* ATSC 3.0 (A/322): DVB's BCH code or a CRC, an LDPC code of type A or B, the three bit
 * interleavers of clause 6.2, and the non-uniform constellations of clause 6.3. */
#include "standards/dvbs2.h"

#include <string.h>

#define OWN_INTERLEAVER "atsc3"
#define GROUP BL_STAIRCASE_Z

enum { MOST_NUMBERS = 128 };

/* A row lists the points of one quadrant, or from 1024 points on the magnitudes of one axis, the
 * last of which has the label 0. Bit 0 is the sign of Q, so I and Q are exchanged. */
static bl_status create_points(const char *name, bl_arena *arena, const bl_constellation **out,
                               bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_row row;
    double first[MOST_NUMBERS], second[MOST_NUMBERS];
    BL_TRY(bl_catalogue_find_row("atsc3/constellations.tsv", name, &scratch, &row, error));
    if (row.count < 3 || row.count > 1 + MOST_NUMBERS)
        return BL_FAIL(error, "%s has no table", name);
    const size_t count = row.count - 1, size = strtoul(strchr(name, '-') + 1, NULL, 10);
    if (size >= 1024) {
        for (size_t rank = 0; rank < count; rank++) {
            first[rank] = strtod(row.fields[count - rank], NULL);
            first[2 * count - 1 - rank] = -first[rank];
        }
        BL_TRY(bl_constellation_from_levels(first, bl_bits_for(2 * count), &scratch, out, error));
    } else {
        for (size_t k = 0; k < count / 2; k++) {
            second[k] = strtod(row.fields[1 + 2 * k], NULL);
            first[k] = strtod(row.fields[2 + 2 * k], NULL);
        }
        BL_TRY(bl_constellation_from_quadrant(first, second, count / 2, &scratch, out, error));
    }
    return bl_constellation_exchange_axes(*out, arena, out, error);
}

/* Clause 6.1.2: x^32 + x^21 + x^16 + x^11 + 1, from a register of ones. */
static bl_status add_codes(const bl_codec_request *request, bl_arena *arena, bl_block_parts *parts,
                           bl_codec_options *resolved, bl_error *error)
{
    const bl_crc_kind kind = {32, 0x00210801, .starts_at_ones = true};
    if (resolved->crc != BL_USE_ON)
        return bl_dvb_codes(request, arena, parts, resolved, error);
    if (resolved->bch == BL_USE_ON)
        return BL_REFUSE(error, "crc: takes the place of bch; choose one");
    resolved->bch = BL_USE_OFF;
    BL_TRY(bl_dvb_codes(request, arena, parts, resolved, error));
    if (parts->matching.information_count <= kind.bits)
        return BL_REFUSE(error, "crc: needs an LDPC code with more than %zu information bits",
                         kind.bits);
    return bl_crc_create(kind, arena, &parts->crc, error);
}

/* Each code has an interleaver for each size of symbol, which is for all of its bits. `row` has no
 * fields if this link has none. */
static bl_status find_interleaver(const bl_codec_request *request, const bl_block_parts *parts,
                                  bl_arena *arena, bl_row *row, bl_error *error)
{
    const char *const code = request->options.code;
    const char *name;
    *row = (bl_row){0};
    if (!bl_starts_with(code, "atsc3-") || bl_is_code_file(code) || parts->matching.sent ||
        request->has_uncoded_planes)
        return BL_OK;
    BL_TRY(bl_arena_format(arena, &name, error, "%zuqam", (size_t)1 << request->planes));
    BL_TRY(bl_arena_format(
        arena, &name, error, "atsc3/%s-%zu/15%s", request->planes == 2 ? "qpsk" : name,
        15 * parts->ldpc->k / parts->ldpc->n, strstr(code, "short") ? "/short" : ""));
    return bl_catalogue_find_row("atsc3/interleavers.tsv", name, arena, row, error);
}

/* Clause 6.2.3: the place, after the group-wise interleaver, of one bit of one symbol. The first
 * symbols take whole groups, and the others what is left. */
static size_t before_block_interleaver(bool is_type_a, const bl_interleaver *shape, size_t bit,
                                       size_t symbol)
{
    const size_t bits = shape->bits, whole = shape->symbols / GROUP * GROUP;
    if (symbol < whole)
        return is_type_a ? bit * whole + symbol
                         : GROUP * (bits * (symbol / GROUP) + bit) + symbol % GROUP;
    return is_type_a ? bits * whole + bit * (shape->symbols - whole) + symbol - whole
                     : bits * symbol + bit;
}

/* The parity interleaver makes each block of the code's circulants a group. */
static bl_status add_interleaver(const bl_row *row, size_t bits, bl_arena *arena,
                                 bl_block_parts *parts, bl_error *error)
{
    enum { BLOCK_TYPE = 1, GROUPS };
    const bl_ldpc *const code = parts->ldpc;
    const bool is_type_a = row->fields[BLOCK_TYPE][0] == 'A';
    bl_interleaver *interleaver;
    size_t *groups;
    BL_NEW(interleaver, 1, arena, error);
    BL_NEW(groups, code->blocks, arena, error);
    *interleaver = (bl_interleaver){bits, .symbols = code->n / bits};
    BL_NEW(interleaver->source, code->n, arena, error);
    for (size_t g = 0; g < code->blocks; g++)
        groups[g] = bl_row_size(row, GROUPS + g);
    for (size_t b = 0; b < bits; b++) {
        for (size_t s = 0; s < interleaver->symbols; s++) {
            const size_t place = before_block_interleaver(is_type_a, interleaver, b, s);
            interleaver->source[b * interleaver->symbols + s] =
                (uint32_t)bl_ldpc_position(code, groups[place / GROUP], place % GROUP);
        }
    }
    parts->interleaver = interleaver;
    return BL_OK;
}

static bl_status create_codec(const bl_codec_request *request, bl_arena *arena,
                              const bl_codec **out, bl_codec_options *resolved, bl_error *error)
{
    bl_block_parts parts;
    bl_row row;
    BL_TRY(add_codes(request, arena, &parts, resolved, error));
    BL_TRY(find_interleaver(request, &parts, arena, &row, error));
    if (row.count && strcmp(resolved->interleaver, "standard") == 0)
        resolved->interleaver = OWN_INTERLEAVER;
    bl_dvb_choose_interleaver(request, false, resolved);
    if (strcmp(resolved->interleaver, OWN_INTERLEAVER) != 0)
        BL_TRY(bl_assemble_interleaver(request, resolved->interleaver, arena, &parts, error));
    else if (row.count)
        BL_TRY(add_interleaver(&row, request->planes, arena, &parts, error));
    else
        return BL_REFUSE(error, "interleaver: atsc3 needs all of an ATSC 3.0 code, and a "
                                "constellation of a size that the standard has for it");
    return bl_assemble_codec(request, parts, arena, out, error);
}

const bl_standard bl_standard_atsc3 = {
    .create_codec = create_codec,
    .create_scrambler = bl_dvb_scrambler,
    .create_points = create_points,
    .interleavers = OWN_INTERLEAVER,
    .rules_its_codes = true,
    .has_crc = true,
};
