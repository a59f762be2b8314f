/* A quasi-cyclic code as TS 38.212 prints NR's (tables 5.3.2-2 and 5.3.2-3): a line for each block
 * that is not empty, with its row, its column, and a shift for each set of circulant sizes. A row
 * is named only on its first line, and the sets may be numbered above the table. */
#include "fec/code_reader.h"

enum { NR_SETS = 8, NR_LARGEST_SIZE = 384 };

/* Table 5.3.2-1: set s has the sizes a 2^j. NR_SETS for any other size. */
static size_t nr_set_of(size_t z)
{
    static const size_t smallest[NR_SETS] = {2, 3, 5, 7, 9, 11, 13, 15};
    for (size_t set = 0; set < NR_SETS; set++)
        for (size_t size = smallest[set]; size <= NR_LARGEST_SIZE; size *= 2)
            if (size == z)
                return set;
    return NR_SETS;
}

static bl_status count_sets(bl_code_reader *r, size_t *sets, bl_error *error)
{
    const size_t numbered = r->row.starts_empty ? r->row.count : 0;
    bool is_numbering = numbered > 0;
    for (size_t f = 0, set; f < numbered; f++)
        is_numbering &= bl_parse_size(r->row.fields[f], numbered, &set) && set == f;
    if (is_numbering)
        bl_text_next_row(r->text, &r->row);
    if (r->row.count < 3 || (is_numbering && r->row.count != numbered + 2))
        return BL_REFUSE_AT(r->text, error, "expected a row, a column and a shift for each set");
    *sets = r->row.count - 2;
    return BL_OK;
}

static bl_status choose_set(const bl_code_reader *r, size_t sets, size_t *set, bl_error *error)
{
    *set = r->options->shift_set ? r->options->shift_set - 1
           : sets == 1           ? 0
           : sets == NR_SETS     ? nr_set_of(r->draft.z)
                                 : sets;
    if (*set >= sets)
        return BL_REFUSE(error, "%s: it has %zu sets of shifts; give the shift_set, from 0 to %zu",
                         r->text->name, sets, sets - 1);
    return BL_OK;
}

static bl_status read_line(bl_code_reader *r, size_t sets, size_t set, size_t *layer,
                           bl_error *error)
{
    const bl_row *const row = &r->row;
    const size_t most = BL_LDPC_MAX_N / r->draft.z - 1;
    const bool names_row = row->count == sets + 2;
    const bl_lifting lifting = r->options->lifting ? r->options->lifting : BL_LIFTING_MODULO;
    size_t block;
    if (!names_row && (row->count != sets + 1 || !row->starts_empty))
        return BL_REFUSE_AT(r->text, error, "expected %zu fields but found %zu", sets + 2,
                            row->count);
    if ((names_row && !bl_parse_size(row->fields[0], most, layer)) ||
        !bl_parse_size(row->fields[names_row], most, &block))
        return BL_REFUSE_AT(r->text, error, "expected a row and a column up to %zu", most);
    r->draft.layers = BL_MAX(r->draft.layers, *layer + 1);
    r->draft.blocks = BL_MAX(r->draft.blocks, block + 1);
    return bl_read_block(r, row->fields[names_row + 1 + set], *layer, block, lifting, error);
}

bl_status bl_read_shift_list(bl_code_reader *r, bl_error *error)
{
    size_t sets, set, layer = 0;
    r->draft.z = r->options->circulant_size ? r->options->circulant_size : r->z;
    if (r->draft.z == 0)
        return BL_REFUSE(error, "%s: a list of shifts needs the circulant_size", r->text->name);
    BL_TRY(count_sets(r, &sets, error));
    BL_TRY(choose_set(r, sets, &set, error));
    do
        BL_TRY(read_line(r, sets, set, &layer, error));
    while (bl_text_next_row(r->text, &r->row));

    /* The rows and columns count from 1 if none is 0. */
    bl_ldpc_entry *const entries = r->draft.entries;
    uint32_t base = r->draft.count > 0;
    for (size_t e = 0; e < r->draft.count; e++)
        base = BL_MIN(base, BL_MIN(entries[e].layer, entries[e].circulant.block));
    for (size_t e = 0; e < r->draft.count; e++) {
        entries[e].layer -= base;
        entries[e].circulant.block -= base;
    }
    r->draft.layers -= base;
    r->draft.blocks -= base;
    return bl_code_reader_sort(r, base, error);
}
