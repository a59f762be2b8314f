/* DVB-T2 (EN 302 755): the codes of DVB-S2, then the parity interleaver and column twist of clause
 * 6.1.3 and the demultiplexer of clause 6.2.1, and a cell interleaver. */
#include "standards/dvbs2.h"

#include <string.h>

#define OWN_INTERLEAVER "dvbt2"

enum { MOST_COLUMNS = 16, GROUP = 360 };

/* Column j is written from row twist[j] down, and in each row that is read its bit goes to
 * place[j]. */
typedef struct {
    bool moves_parity;
    size_t columns; /* 0 for neither twist nor demultiplexer */
    size_t twist[MOST_COLUMNS], place[MOST_COLUMNS];
} twist_table;

static bl_status find_table(const bl_modcod *modcod, bl_arena *arena, twist_table *table,
                            bl_error *error)
{
    bl_row row;
    BL_TRY(bl_catalogue_find_row("dvbt2-interleavers.tsv", modcod->name, arena, &row, error));
    if (row.count == 0)
        return BL_FAIL(error, "%s has no interleaver table", modcod->name);
    *table = (twist_table){row.fields[1][0] == '1', .columns = (row.count - 2) / 2};
    for (size_t c = 0; c < table->columns; c++) {
        table->twist[c] = bl_row_size(&row, 2 + c);
        table->place[c] = bl_row_size(&row, 2 + table->columns + c);
    }
    return BL_OK;
}

/* Parity bit 360 t + s comes from parity bit q s + t. */
static size_t before_parity_interleaver(const twist_table *table, const bl_ldpc *code, size_t bit)
{
    const size_t k = code->k;
    if (!table->moves_parity || bit < k)
        return bit;
    return k + (code->n - k) / GROUP * ((bit - k) % GROUP) + (bit - k) / GROUP;
}

static bl_status add_twist(const bl_codec_request *request, bl_arena *arena, bl_block_parts *parts,
                           bl_error *error)
{
    twist_table table;
    BL_TRY(find_table(request->modcod, arena, &table, error));
    if (!table.moves_parity && table.columns == 0)
        return bl_assemble_interleaver(request, "none", arena, parts, error);
    const size_t n = parts->ldpc->n, bits = request->planes, symbols = n / bits;
    const size_t columns = BL_MAX(table.columns, (size_t)1), rows = n / columns;
    bl_interleaver *interleaver;
    BL_NEW(interleaver, 1, arena, error);
    *interleaver = (bl_interleaver){bits, .symbols = symbols};
    BL_NEW(interleaver->source, n, arena, error);
    for (size_t column = 0; column < columns; column++) {
        for (size_t row = 0; row < rows; row++) {
            const size_t to = (row + table.twist[column]) % rows * columns + table.place[column];
            interleaver->source[to % bits * symbols + to / bits] =
                (uint32_t)before_parity_interleaver(&table, parts->ldpc, column * rows + row);
        }
    }
    parts->interleaver = interleaver;
    return BL_OK;
}

/* A MODCOD's table is for a code of its own length and form, all of which is sent. */
static bl_status can_twist(const bl_codec_request *request, const bl_block_parts *parts,
                           bl_arena *arena, bool *can, bl_error *error)
{
    const bl_ldpc *own = parts->ldpc;
    *can = request->fits_modcod && strcmp(request->modcod->interleaver, OWN_INTERLEAVER) == 0 &&
           parts->ldpc && parts->ldpc->has_transposed_parity && !parts->matching.sent;
    if (!*can || strcmp(request->options.code, request->modcod->code) == 0)
        return BL_OK;
    BL_TRY(bl_catalogue_code(request->catalogue, request->modcod->code, NULL, arena, &own, error));
    *can = parts->ldpc->n == own->n;
    return BL_OK;
}

static bl_status create_codec(const bl_codec_request *request, bl_arena *arena,
                              const bl_codec **out, bl_codec_options *resolved, bl_error *error)
{
    bl_block_parts parts;
    bool fits;
    BL_TRY(bl_dvb_codes(request, arena, &parts, resolved, error));
    BL_TRY(can_twist(request, &parts, arena, &fits, error));
    bl_dvb_choose_interleaver(request, fits, resolved);
    if (strcmp(resolved->interleaver, OWN_INTERLEAVER) != 0)
        BL_TRY(bl_assemble_interleaver(request, resolved->interleaver, arena, &parts, error));
    else if (fits)
        BL_TRY(add_twist(request, arena, &parts, error));
    else
        return BL_REFUSE(error, "interleaver: dvbt2 needs a DVB-T2 modcod, with a code and a "
                                "constellation of its sizes");
    return bl_assemble_codec(request, parts, arena, out, error);
}

const bl_standard bl_standard_dvbt2 = {
    .create_codec = create_codec,
    .create_scrambler = bl_dvb_scrambler,
    .interleavers = OWN_INTERLEAVER,
    .interleaves_cells = true,
};
