#include "fec/code_file.h"

#include <string.h>
#include <strings.h>

bl_names bl_code_form_names(void)
{
    static const char *const names[] = {"auto",   "alist",     "alist-rows",
                                        "shifts", "addresses", "dense"};
    return BL_NAMES(names);
}

bl_status bl_code_reader_add(bl_code_reader *reader, size_t layer, size_t block, size_t shift,
                             bl_error *error)
{
    BL_TRY_AT(bl_ldpc_draft_add(&reader->draft, layer, block, shift, reader->arena, error), error,
              "%s:%zu", reader->text->name, reader->text->line);
    return BL_OK;
}

/* A row of ones and zeros, with or without anything between them. */
static bl_status read_dense(bl_code_reader *r, bl_error *error)
{
    r->draft.z = 1;
    do {
        size_t column = 0, bit;
        for (size_t f = 0; f < r->row.count; f++) {
            const char *digits = r->row.fields[f];
            if (r->row.count > 1 && bl_parse_size(digits, 1, &bit))
                digits = bit ? "1" : "0";
            else if (r->row.count > 1 || digits[strspn(digits, "01")])
                return BL_REFUSE_AT(
                    r->text, error,
                    "'%.40s' is neither 0 nor 1; if these are shifts, give the circulant_size",
                    digits);
            for (; *digits; digits++, column++)
                if (*digits == '1')
                    BL_TRY(bl_code_reader_add(r, r->draft.layers, column, 0, error));
        }
        if (column > BL_LDPC_MAX_N || r->draft.layers == BL_LDPC_MAX_N)
            return BL_REFUSE_AT(r->text, error, "more than %zu columns or rows", BL_LDPC_MAX_N);
        if (r->draft.layers++ > 0 && column != r->draft.blocks)
            return BL_REFUSE_AT(r->text, error, "expected %zu columns but found %zu",
                                r->draft.blocks, column);
        r->draft.blocks = column;
    } while (bl_text_next_row(r->text, &r->row));
    return BL_OK;
}

static bl_code_form recognise(const bl_row *first, const bl_code_options *options)
{
    size_t binary = 0, bit;
    for (size_t f = 0; f < first->count; f++)
        binary += bl_parse_size(first->fields[f], 1, &bit) ||
                  (first->count == 1 && !first->fields[f][strspn(first->fields[f], "01")]);
    if (strcasecmp(first->fields[0], "n") == 0 || options->length)
        return BL_FORM_ADDRESSES;
    if (options->circulant_size)
        return BL_FORM_SHIFTS;
    return binary == first->count ? BL_FORM_DENSE
           : first->count == 2    ? BL_FORM_ALIST
                                  : BL_FORM_SHIFTS;
}

bl_status bl_code_read(bl_text *text, const bl_code_options *options, bl_arena *arena,
                       const bl_ldpc **out, bl_error *error)
{
    bl_code_reader reader = {text, .options = options, .arena = arena};
    bl_text_read_header(text, 'n', &(bl_header){0});
    if (!bl_text_next_row(text, &reader.row))
        return BL_REFUSE(error, "%s: the file is empty of numbers", text->name);
    const bl_code_form form =
        options->form == BL_FORM_AUTO ? recognise(&reader.row, options) : options->form;
    BL_TRY((form == BL_FORM_DENSE       ? read_dense
            : form == BL_FORM_SHIFTS    ? bl_read_shifts
            : form == BL_FORM_ADDRESSES ? bl_read_addresses
                                        : bl_read_alist)(&reader, error));
    if ((options->circulant_size && options->circulant_size != reader.draft.z) ||
        (options->length && options->length != reader.draft.blocks * reader.draft.z))
        return BL_REFUSE(error,
                         "%s: its circulant_size is %zu and its code_length %zu, not those given",
                         text->name, reader.draft.z, reader.draft.blocks * reader.draft.z);
    bl_ldpc *code;
    BL_TRY_AT(bl_ldpc_create(&reader.draft, arena, &code, error), error, "%s", text->name);
    code->punctured = reader.punctured;
    code->punctured_count = reader.punctured_count;
    *out = code;
    return BL_OK;
}
