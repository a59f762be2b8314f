/* A quasi-cyclic code as a matrix of shifts, with -1, - or NaN for an empty block and 3+7 for two
 * circulants in one. A first line may give the columns, rows and circulant size; a last line of 1
 * and 0 may then say which block columns are sent. */
#include "fec/code_reader.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* IEEE 802.16e gives its shifts for this circulant size. */
enum { WIMAX_SIZE = 96 };

static bl_status lift(const bl_code_reader *r, bl_lifting lifting, size_t *shift, bl_error *error)
{
    const size_t z = r->draft.z;
    if (lifting == BL_LIFTING_AUTO && *shift >= z)
        return BL_REFUSE_AT(r->text, error,
                            "the shift %zu is not below the circulant size, %zu; if that is meant, "
                            "give the lifting modulo (as in NR) or scaled (as in WiMAX)",
                            *shift, z);
    if (lifting == BL_LIFTING_SCALED && *shift >= WIMAX_SIZE)
        return BL_REFUSE_AT(r->text, error, "the shift %zu is not below %d, so it cannot be scaled",
                            *shift, WIMAX_SIZE);
    *shift = lifting == BL_LIFTING_SCALED ? *shift * z / WIMAX_SIZE : *shift % z;
    return BL_OK;
}

bl_status bl_read_block(bl_code_reader *r, const char *field, size_t layer, size_t block,
                        bl_lifting lifting, bl_error *error)
{
    double value;
    if (strcmp(field, "-") == 0 || strcasecmp(field + (*field == '-'), "nan") == 0 ||
        (bl_parse_real(field, &value) && value == -1))
        return BL_OK;
    const size_t first = r->draft.count;
    for (const char *term = field;; term++) {
        char digits[64];
        size_t shift;
        const size_t length = bl_parse_real(term, &value) ? strlen(term) : strcspn(term, "+");
        snprintf(digits, sizeof digits, "%.*s", (int)BL_MIN(length, sizeof digits), term);
        if (length >= sizeof digits || !bl_parse_size(digits, BL_LDPC_MAX_N, &shift))
            return BL_REFUSE_AT(r->text, error, "'%.40s' is neither -1 nor a shift", field);
        BL_TRY(lift(r, lifting, &shift, error));
        for (size_t e = first; e < r->draft.count; e++)
            if (r->draft.entries[e].circulant.shift == shift ||
                e - first == BL_LDPC_MAX_CHECK_DEGREE)
                return BL_REFUSE_AT(r->text, error, "'%.40s' has a shift twice, or too many",
                                    field);
        BL_TRY(bl_code_reader_add(r, layer, block, shift, error));
        term += length;
        if (*term == '\0')
            return BL_OK;
    }
}

static bl_status read_layer(bl_code_reader *r, uint64_t gaps, bl_lifting lifting, bl_error *error)
{
    BL_TRY(bl_code_reader_check_cells(r, gaps, "-1", error));
    if (r->row.count != r->draft.blocks)
        return BL_REFUSE_AT(r->text, error, "expected %zu shifts but found %zu", r->draft.blocks,
                            r->row.count);
    if (BL_MAX(r->draft.blocks, r->draft.layers + 1) * r->draft.z > BL_LDPC_MAX_N)
        return BL_REFUSE_AT(r->text, error, "more than %zu columns or rows", BL_LDPC_MAX_N);
    for (size_t block = 0; block < r->row.count; block++)
        BL_TRY(bl_read_block(r, r->row.fields[block], r->draft.layers, block, lifting, error));
    r->draft.layers++;
    return BL_OK;
}

static bl_status extend_layer(bl_code_reader *r, bl_error *error)
{
    for (size_t f = 0; f < r->row.count; f++)
        BL_TRY(
            bl_read_block(r, r->row.fields[f], 0, r->draft.blocks++, r->options->lifting, error));
    return BL_OK;
}

static bl_status read_sent_blocks(bl_code_reader *r, bl_error *error)
{
    BL_NEW(r->punctured, r->draft.blocks, r->arena, error);
    for (size_t block = 0, is_sent; block < r->draft.blocks; block++) {
        if (r->row.count != r->draft.blocks || !bl_parse_size(r->row.fields[block], 1, &is_sent))
            return BL_REFUSE_AT(
                r->text, error,
                "after the %zu rows, expected at most a 1 or 0 for each block column",
                r->draft.layers);
        if (!is_sent)
            r->punctured[r->punctured_count++] = (uint32_t)block;
    }
    return bl_text_next_row(r->text, &r->row)
               ? BL_REFUSE_AT(r->text, error, "expected the end of the file")
               : BL_OK;
}

/* A bare matrix of three columns has only shifts below the size that it is given with. */
static bool has_header(const bl_code_reader *r, size_t z, size_t sizes[3])
{
    for (size_t f = 0; f < 3; f++)
        if (r->row.count != 3 || !bl_parse_size(r->row.fields[f], BL_LDPC_MAX_N, &sizes[f]) ||
            sizes[f] == 0)
            return false;
    return sizes[0] > 3 || sizes[1] > 3 || sizes[2] >= z;
}

static bl_status read_bare(bl_code_reader *r, size_t z, bl_error *error)
{
    const uint64_t gaps = r->row.gaps;
    if (z == 0)
        return BL_REFUSE_AT(r->text, error,
                            "this is no alist and has no header; give the circulant_size of a "
                            "matrix of shifts, or the code_length of an address table");
    r->draft = (bl_ldpc_draft){z, .blocks = r->is_vector ? 0 : r->row.count};
    do
        BL_TRY(r->is_vector ? extend_layer(r, error)
                            : read_layer(r, gaps, r->options->lifting, error));
    while (bl_text_next_row(r->text, &r->row));
    return bl_code_reader_finish(r, "shifts", error);
}

/* The size in such a header cannot be a slip of the user's, so larger shifts are meant to wrap. */
static bl_status read_after_header(bl_code_reader *r, const size_t sizes[3], bl_error *error)
{
    const bl_lifting lifting = r->options->lifting ? r->options->lifting : BL_LIFTING_MODULO;
    bl_text_next_row(r->text, &r->row);
    const uint64_t gaps = r->row.gaps;
    r->has_sizes = true;
    const bool has_rows_first = r->row.count == sizes[1];
    r->draft = (bl_ldpc_draft){sizes[2], .blocks = sizes[has_rows_first]};
    for (; r->draft.layers < sizes[!has_rows_first]; bl_text_next_row(r->text, &r->row)) {
        if (r->row.count == 0)
            return BL_REFUSE_AT(r->text, error, "the file is cut short after %zu of %zu rows",
                                r->draft.layers, sizes[!has_rows_first]);
        BL_TRY(read_layer(r, gaps, lifting, error));
    }
    if (r->options->form == BL_FORM_AUTO && !r->options->circulant_size && r->draft.blocks == 3 &&
        r->draft.count == 3 * r->draft.layers && r->row.count == 0)
        return BL_REFUSE(error, "%s: every line has three numbers, so the first may be no header",
                         r->text->name);
    return r->row.count ? read_sent_blocks(r, error) : BL_OK;
}

bl_status bl_read_shifts(bl_code_reader *r, bl_error *error)
{
    const size_t z = r->options->circulant_size ? r->options->circulant_size : r->z;
    size_t sizes[3];
    return has_header(r, z, sizes) ? read_after_header(r, sizes, error) : read_bare(r, z, error);
}
