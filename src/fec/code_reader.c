#include "fec/code_reader.h"

#include <stdlib.h>

bl_status bl_code_reader_add(bl_code_reader *reader, size_t layer, size_t block, size_t shift,
                             bl_error *error)
{
    BL_TRY_AT(bl_ldpc_draft_add(&reader->draft, layer, block, shift, reader->arena, error), error,
              "%s:%zu", reader->text->name, reader->text->line);
    return BL_OK;
}

bl_status bl_code_reader_check_row(const bl_code_reader *reader, bl_error *error)
{
    if (reader->row.has_key)
        return BL_REFUSE_AT(reader->text, error,
                            "'%.40s:' is not understood; leave out the rows' numbers",
                            reader->row.fields[0]);
    if (reader->row.has_inner_rows)
        return BL_REFUSE_AT(reader->text, error,
                            "its semicolons may end rows; put one row on each line, or brackets "
                            "round the whole");
    return BL_OK;
}

bl_status bl_code_reader_check_cells(const bl_code_reader *reader, uint64_t first_gaps,
                                     const char *filler, bl_error *error)
{
    BL_TRY(bl_code_reader_check_row(reader, error));
    if (reader->row.gaps != first_gaps)
        return BL_REFUSE_AT(reader->text, error,
                            "its empty cells are not those of the first row; write %s in them",
                            filler);
    return BL_OK;
}

static int by_place(const void *first, const void *second)
{
    const bl_ldpc_entry *const a = first, *const b = second;
    if (a->layer != b->layer)
        return a->layer < b->layer ? -1 : 1;
    if (a->circulant.block != b->circulant.block)
        return a->circulant.block < b->circulant.block ? -1 : 1;
    return (a->circulant.shift > b->circulant.shift) - (a->circulant.shift < b->circulant.shift);
}

bl_status bl_code_reader_sort(bl_code_reader *reader, size_t base, bl_error *error)
{
    bl_ldpc_entry *const entries = reader->draft.entries;
    if (entries)
        qsort(entries, reader->draft.count, sizeof *entries, by_place);
    if (entries)
        for (size_t e = 1; e < reader->draft.count; e++)
            if (by_place(&entries[e - 1], &entries[e]) == 0)
                return BL_REFUSE(error, "%s: row %zu has column %zu twice", reader->text->name,
                                 entries[e].layer + base, entries[e].circulant.block + base);
    return BL_OK;
}
