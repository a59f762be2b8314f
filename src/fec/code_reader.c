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

bl_status bl_code_reader_check_size(const bl_code_reader *r, size_t rows, size_t columns,
                                    bl_error *error)
{
    if (rows > BL_LDPC_MAX_N || columns > BL_LDPC_MAX_N)
        return BL_REFUSE_AT(r->text, error, "more than %zu columns or rows", BL_LDPC_MAX_N);
    if (rows > columns && r->options->form == BL_FORM_AUTO)
        return BL_REFUSE(
            error,
            "%s: %zu checks of %zu bits, or the reverse? Transpose the matrix, or give "
            "its code_format",
            r->text->name, rows, columns);
    return BL_OK;
}

bl_status bl_code_reader_finish(bl_code_reader *r, const char *form, bl_error *error)
{
    bl_ldpc_draft *const draft = &r->draft;
    const size_t z = draft->z;
    /* A smaller n may count block columns. */
    const size_t stated = r->columns ? r->columns * z : z == 1 || r->n > draft->blocks ? r->n : 0;
    const size_t width = (r->options->length ? r->options->length : stated) / z;
    const bool is_whole =
        r->text->rows_read == 1 && draft->count >= draft->blocks && (z == 1 || !r->is_vector);
    draft->layers += r->is_vector;
    if (draft->layers == 1 && width == 0 && !is_whole)
        return BL_REFUSE_AT(
            r->text, error,
            "one list of %zu numbers may be a matrix that has lost its shape; give the "
            "code_format %s and the code_length",
            draft->blocks, form);
    if (draft->layers == 1 && width > 0 && draft->blocks % width == 0) {
        for (size_t e = 0; e < draft->count; e++) {
            draft->entries[e].layer = draft->entries[e].circulant.block / (uint32_t)width;
            draft->entries[e].circulant.block %= (uint32_t)width;
        }
        draft->layers = draft->blocks / width;
        draft->blocks = width;
    }
    return bl_code_reader_check_size(r, draft->layers * z, draft->blocks * z, error);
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
