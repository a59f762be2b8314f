#include "standards/nr_blocks.h"

#include "standards/catalogue.h"

#include <math.h>

/* The first rows, whose parity columns are in other rows too. */
#define CORE_ROWS ((size_t)4)

/* The longest payload with a 16-bit CRC, and the last size in the standard's list. */
#define SMALL_PAYLOAD ((size_t)3824)

#define LARGEST_Z ((size_t)384)

bl_status bl_nr_find_mcs(size_t table, double index, bl_nr_mcs *out, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_text text;
    bl_row row;
    size_t last = 0;
    BL_TRY(bl_catalogue_open_table("nr/mcs.tsv", &scratch, &text, error));
    while (bl_text_next_row(&text, &row)) {
        if (bl_row_size(&row, 0) != table)
            continue;
        last = bl_row_size(&row, 1);
        *out = (bl_nr_mcs){bl_row_size(&row, 2), strtod(row.fields[3], NULL) / 1024};
        if ((double)last == index)
            return BL_OK;
    }
    return BL_REFUSE(error, "mcs: table %zu has a rate for the whole numbers from 0 to %zu, not %g",
                     table, last, index);
}

static bl_status next_listed_size(double least, size_t *out, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_text text;
    bl_row row;
    BL_TRY(bl_catalogue_open_table("nr/block-sizes.tsv", &scratch, &text, error));
    *out = 0;
    while ((double)*out < least && bl_text_next_row(&text, &row))
        *out = bl_row_size(&row, 0);
    return BL_OK;
}

/* Clause 5.1.3.2. Rates are multiples of 1/2048, so all of this is exact. */
bl_status bl_nr_payload_bits(bl_nr_mcs mcs, bl_nr_allocation allocation, size_t *out,
                             bl_error *error)
{
    const size_t cells = BL_MIN(allocation.data_cells, (size_t)156) * allocation.resource_blocks;
    const double bits = (double)(cells * mcs.bits * allocation.layers) * mcs.rate;
    if (bits <= (double)SMALL_PAYLOAD) {
        const double step = ldexp(1, BL_MAX(3, ilogb(bits) - 6));
        return next_listed_size(fmax(24, step * floor(bits / step)), out, error);
    }
    const double step = ldexp(1, ilogb(bits - 24) - 5);
    const double rounded = fmax(3840, step * round((bits - 24) / step));
    const double blocks = mcs.rate <= 0.25 ? ceil((rounded + 24) / 3816)
                          : rounded > 8424 ? ceil((rounded + 24) / 8424)
                                           : 1;
    *out = bl_round_up((size_t)rounded + 24, 8 * (size_t)blocks) - 24;
    return BL_OK;
}

bl_nr_graph bl_nr_graph_of(size_t number, size_t z)
{
    return number == 1 ? (bl_nr_graph){1, z, 22, 68} : (bl_nr_graph){2, z, 10, 52};
}

/* Table 5.3.2-1: a lifting size is a 2^j, with a = 2, 3, 5, 7, 9, 11, 13 or 15 for the sets 0 to 7.
 * Any other number gives a higher set. */
static size_t set_of(size_t z)
{
    return (z >> __builtin_ctzll(z)) / 2;
}

static size_t lifting_size(size_t graph, size_t bits_in_all, size_t bits_of_block)
{
    const size_t columns = graph == 1          ? 22
                           : bits_in_all > 640 ? 10
                           : bits_in_all > 560 ? 9
                           : bits_in_all > 192 ? 8
                                               : 6;
    size_t z = 2;
    while (columns * z < bits_of_block || set_of(z) > 7)
        z++;
    return z;
}

bl_status bl_nr_segment(size_t payload_bits, double target_rate, bool has_crc, bl_nr_blocks *out,
                        bl_error *error)
{
    static const bl_crc_kind crc_16 = {16, .polynomial = 0x1021},
                             crc_24a = {24, .polynomial = 0x864cfb},
                             crc_24b = {24, .polynomial = 0x800063};
    const bool is_small = payload_bits <= SMALL_PAYLOAD;
    const size_t graph =
        payload_bits <= 292 || target_rate <= 0.25 || (is_small && target_rate <= 0.67) ? 2 : 1;
    const size_t room = bl_nr_graph_of(graph, LARGEST_Z).information_columns * LARGEST_Z;
    *out = (bl_nr_blocks){.count = 1, .of_all = is_small ? crc_16 : crc_24a, .of_each = crc_24b};
    const size_t bits = out->bits = payload_bits + (has_crc ? out->of_all.bits : 0);
    if (bits > room && !has_crc)
        return BL_REFUSE(error, "payload_bits: without a crc they must fit one block of %zu", room);
    if (bits > room) {
        out->count = bl_round_up(bits, room - crc_24b.bits) / (room - crc_24b.bits);
        out->bits = bits / out->count + crc_24b.bits;
    }
    if (bits % out->count != 0)
        return BL_REFUSE(error,
                         "payload_bits: %zu and their CRC do not divide into %zu equal code "
                         "blocks; %zu would",
                         payload_bits, out->count,
                         bl_round_up(bits, out->count) - out->of_all.bits);
    out->graph = bl_nr_graph_of(graph, lifting_size(graph, bits, out->bits));
    return BL_OK;
}

bl_status bl_nr_create_code(bl_nr_graph graph, const bool is_sent[BL_NR_MOST_COLUMNS],
                            bl_arena *arena, size_t places[BL_NR_MOST_COLUMNS], const bl_ldpc **out,
                            bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const size_t information = graph.information_columns, core = information + CORE_ROWS;
    bl_ldpc_draft draft = {.z = graph.z};
    for (size_t column = 0; column < graph.columns; column++) {
        places[column] = draft.blocks;
        draft.blocks += column < core || is_sent[column];
    }
    draft.layers = draft.blocks - information;

    bl_text text;
    bl_row row;
    bl_ldpc *code;
    BL_TRY(bl_catalogue_open_table(graph.number == 1 ? "nr/graph1.tsv" : "nr/graph2.tsv", &scratch,
                                   &text, error));
    while (bl_text_next_row(&text, &row)) {
        const size_t own_column = information + bl_row_size(&row, 0);
        if (own_column < core || is_sent[own_column])
            BL_TRY(bl_ldpc_draft_add(
                &draft, places[own_column] - information, places[bl_row_size(&row, 1)],
                bl_row_size(&row, 2 + set_of(graph.z)) % graph.z, &scratch, error));
    }
    BL_TRY(bl_ldpc_create(&draft, arena, &code, error));
    *out = code;
    return BL_OK;
}
