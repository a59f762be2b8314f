/* Matrices without structure: all their bits, the bits of each check, or the place of each one. */
#include "fec/code_reader.h"

#include <stdio.h>
#include <string.h>

/* A row has anything between its bits, or nothing. */
static bl_status read_bits(bl_code_reader *r, size_t *columns, bl_error *error)
{
    for (size_t f = 0, bit; f < r->row.count; f++) {
        const char *digits = r->row.fields[f];
        if (r->row.count > 1 && bl_parse_size(digits, 1, &bit))
            digits = bit ? "1" : "0";
        else if (r->row.count > 1 || digits[strspn(digits, "01")])
            return BL_REFUSE_AT(
                r->text, error,
                "'%.40s' is neither 0 nor 1; if these are shifts, give the circulant_size", digits);
        for (; *digits; digits++, ++*columns)
            if (*digits == '1')
                BL_TRY(bl_code_reader_add(r, r->draft.layers, *columns, 0, error));
    }
    return BL_OK;
}

bl_status bl_read_dense(bl_code_reader *r, bl_error *error)
{
    const uint64_t gaps = r->row.gaps;
    r->draft.z = 1;
    do {
        size_t columns = r->is_vector ? r->draft.blocks : 0;
        BL_TRY(bl_code_reader_check_cells(r, gaps, "0", error));
        BL_TRY(read_bits(r, &columns, error));
        if (r->draft.layers > 0 && columns != r->draft.blocks)
            return BL_REFUSE_AT(r->text, error, "expected %zu columns but found %zu",
                                r->draft.blocks, columns);
        r->draft.layers += !r->is_vector;
        r->draft.blocks = columns;
    } while (r->draft.layers <= BL_LDPC_MAX_N && bl_text_next_row(r->text, &r->row));
    return bl_code_reader_finish(r, "dense", error);
}

/* The bits count from 0 if any is 0, and else from 1. */
bl_status bl_read_checks(bl_code_reader *r, bl_error *error)
{
    bl_number_rows rows;
    size_t base = 1, largest = 0;
    BL_TRY(bl_read_number_rows(r, BL_LDPC_MAX_N, "a bit's number", &rows, error));
    for (size_t at = 0; at < rows.count; at++) {
        base = BL_MIN(base, rows.items[at].value);
        largest = BL_MAX(largest, rows.items[at].value);
    }
    const size_t n = r->options->length ? r->options->length : r->n;
    r->draft = (bl_ldpc_draft){1, BL_MAX(largest + 1 - base, n), .layers = 0};
    BL_TRY(bl_code_reader_check_size(r, rows.rows, r->draft.blocks, error));
    for (const bl_listed *item = rows.items; item < rows.items + rows.count; item++) {
        r->draft.layers += item->starts_row;
        BL_TRY(bl_code_reader_add(r, r->draft.layers - 1, item->value - base, 0, error));
    }
    return bl_code_reader_sort(r, base, error);
}

/* Matrix Market's "array" lists every bit, column by column; its "coordinate" lists places. */
static bl_status read_banner(const bl_code_reader *r, bool *is_array, bool *has_values,
                             bl_error *error)
{
    char storage[20] = "coordinate", field[20] = "integer", symmetry[20] = "general";
    if (*r->banner && sscanf(r->banner, "%*s matrix %19s %19s %19s", storage, field, symmetry) != 3)
        return BL_REFUSE(error, "%s:1: '%s' is not a Matrix Market banner", r->text->name,
                         r->banner);
    *is_array = strcmp(storage, "array") == 0;
    *has_values = strcmp(field, "pattern") != 0;
    const char *const strange =
        !*is_array && strcmp(storage, "coordinate") != 0                             ? storage
        : *has_values && !bl_is_among(field, "integer unsigned-integer real double") ? field
        : strcmp(symmetry, "general") != 0                                           ? symmetry
                                                                                     : NULL;
    return strange
               ? BL_REFUSE(error, "%s:1: a parity-check matrix is not '%s'", r->text->name, strange)
               : BL_OK;
}

static bl_status read_place(bl_code_reader *r, size_t index, bool is_array, bool has_values,
                            bl_error *error)
{
    const bl_row *const row = &r->row;
    const size_t fields = is_array ? 1 : 2 + (size_t)has_values;
    size_t layer = index % r->draft.layers + 1, block = index / r->draft.layers + 1, bit = 1;
    if (row->count != fields)
        return BL_REFUSE_AT(r->text, error, "expected %zu fields but found %zu", fields,
                            row->count);
    if (!is_array && (!bl_parse_size(row->fields[0], r->draft.layers, &layer) || layer == 0 ||
                      !bl_parse_size(row->fields[1], r->draft.blocks, &block) || block == 0))
        return BL_REFUSE_AT(r->text, error,
                            "expected a row from 1 to %zu and a column from 1 to %zu",
                            r->draft.layers, r->draft.blocks);
    if ((is_array || has_values) && !bl_parse_size(row->fields[fields - 1], 1, &bit))
        return BL_REFUSE_AT(r->text, error, "'%.40s' is neither 0 nor 1", row->fields[fields - 1]);
    return bit ? bl_code_reader_add(r, layer - 1, block - 1, 0, error) : BL_OK;
}

bl_status bl_read_matrix_market(bl_code_reader *r, bl_error *error)
{
    bool is_array, has_values;
    size_t sizes[3] = {0}, index = 0;
    BL_TRY(read_banner(r, &is_array, &has_values, error));
    for (size_t f = 0, count = is_array ? 2 : 3; f < count; f++)
        if (r->row.count != count || !bl_parse_size(r->row.fields[f], UINT32_MAX, &sizes[f]) ||
            sizes[f] == 0)
            return BL_REFUSE_AT(r->text, error, "expected the numbers of rows%s",
                                is_array ? " and columns" : ", columns and entries");
    BL_TRY(bl_code_reader_check_size(r, sizes[0], sizes[1], error));
    r->draft = (bl_ldpc_draft){1, sizes[1], .layers = sizes[0]};
    r->has_sizes = true;
    const size_t entries = is_array ? sizes[0] * sizes[1] : sizes[2];
    for (; bl_text_next_row(r->text, &r->row); index++) {
        if (index == entries)
            return BL_REFUSE_AT(r->text, error, "more than the %zu entries that it states",
                                entries);
        BL_TRY(read_place(r, index, is_array, has_values, error));
    }
    if (index < entries)
        return BL_REFUSE_AT(r->text, error, "the file is cut short after %zu of %zu entries", index,
                            entries);
    return bl_code_reader_sort(r, 1, error);
}
