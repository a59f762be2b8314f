#include "fec/code_file.h"

#include "fec/code_reader.h"
#include "text/vocabulary.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    bl_code_form_fn *read;
} forms[] = {[BL_FORM_AUTO] = {"auto", NULL},
             [BL_FORM_ALIST] = {"alist", bl_read_alist},
             [BL_FORM_ALIST_ROWS] = {"alist-rows", bl_read_alist},
             [BL_FORM_SHIFTS] = {"shifts", bl_read_shifts},
             [BL_FORM_ADDRESSES] = {"addresses", bl_read_addresses},
             [BL_FORM_DENSE] = {"dense", bl_read_dense},
             [BL_FORM_CHECKS] = {"checks", bl_read_checks},
             [BL_FORM_MATRIX_MARKET] = {"matrix-market", bl_read_matrix_market},
             [BL_FORM_SHIFT_LIST] = {"shift-list", bl_read_shift_list}};

bl_names bl_code_form_names(void)
{
    return BL_NAMES(forms);
}

bl_names bl_code_rows_names(void)
{
    static const char *const names[] = {"auto", "plain", "counted", "padded"};
    return BL_NAMES(names);
}

bl_names bl_lifting_names(void)
{
    static const char *const names[] = {"auto", "modulo", "scaled"};
    return BL_NAMES(names);
}

bl_names bl_shift_set_names(void)
{
    static const char *const names[] = {"auto", "0", "1", "2", "3", "4", "5", "6", "7"};
    return BL_NAMES(names);
}

bool bl_code_options_equal(const bl_code_options *a, const bl_code_options *b)
{
    return a->form == b->form && a->circulant_size == b->circulant_size && a->length == b->length &&
           a->rows == b->rows && a->lifting == b->lifting && a->shift_set == b->shift_set;
}

/* 0 unless the document has such a scalar, and it could be a size. */
static size_t stated_size(const bl_document *document, const char *names)
{
    const bl_scalar *const scalar = bl_document_scalar(document, names);
    const bool is_size = scalar && scalar->value >= 1 && scalar->value <= (double)BL_LDPC_MAX_N &&
                         scalar->value == floor(scalar->value);
    return is_size ? (size_t)scalar->value : 0;
}

static void copy_banner(bl_code_reader *r)
{
    const char *const line = r->text->rest;
    if (strncasecmp(line, "%%MatrixMarket", 14) != 0)
        return;
    for (size_t n = 0; n + 1 < sizeof r->banner && !strchr("\r\n", line[n]); n++)
        r->banner[n] = (char)tolower((unsigned char)line[n]);
}

/* Does the header name a row, a column and then shifts, each of one block? */
static bl_status check_for_shift_list(const bl_text *text, const bl_header *header, bool *is_list,
                                      bl_error *error)
{
    enum { ROW, COLUMN, SHIFT, INDEX, TERMS };
    static const char *const terms[TERMS] = {"row", "column col",
                                             "set set# shift shifts value v v#", "index idx i j"};
    size_t named[3] = {TERMS, TERMS, TERMS};
    if (header->count >= 3 && !header->is_comment)
        for (size_t c = 0; c < 3; c++)
            named[c] = bl_meaning_of(header->cells[c], terms, TERMS).term;
    *is_list = named[0] == ROW && named[1] == COLUMN && named[2] == SHIFT;
    if (!*is_list && (1U << named[0] | 1U << named[1] | 1U << named[2]) ==
                         (1U << ROW | 1U << COLUMN | 1U << SHIFT))
        return BL_REFUSE(error,
                         "%s:%zu: a list of shifts has the row, the column and then the shifts",
                         text->name, header->line);
    return BL_OK;
}

static bool is_binary(const bl_row *row)
{
    size_t binary = 0, bit;
    for (size_t f = 0; f < row->count; f++)
        binary += bl_parse_size(row->fields[f], 1, &bit) ||
                  (row->count == 1 && !row->fields[f][strspn(row->fields[f], "01")]);
    return binary == row->count;
}

/* BL_FORM_AUTO if nothing but the length of the first row tells. */
static bl_code_form recognise(const bl_code_reader *r)
{
    const bool has_bits = is_binary(&r->row);
    if (*r->banner)
        return BL_FORM_MATRIX_MARKET;
    if (strcasecmp(r->row.fields[0], "n") == 0)
        return BL_FORM_ADDRESSES;
    if (r->options->length) /* two addresses may be 0 and 1, but no more */
        return has_bits && r->row.count > 2 && !r->options->circulant_size ? BL_FORM_DENSE
                                                                           : BL_FORM_ADDRESSES;
    if (r->n && !has_bits && (r->q || (!r->z && !r->options->circulant_size)))
        return BL_FORM_ADDRESSES;
    if (r->options->circulant_size || (r->z && !has_bits))
        return BL_FORM_SHIFTS;
    return has_bits ? BL_FORM_DENSE : BL_FORM_AUTO;
}

/* pandas heads a table 0,1,2,... and that may also be a row of shifts or of addresses. */
static bl_status check_numbering(const bl_code_reader *r, const bl_header *header, bl_error *error)
{
    for (size_t f = 0, value; f < r->row.count; f++)
        if (!bl_parse_size(r->row.fields[f], f, &value) || value != f)
            return BL_OK;
    if (r->row.count < 3 || !header->rows_are_delimited || r->text->source_lines)
        return BL_OK;
    return BL_REFUSE_AT(
        r->text, error,
        "this line may only number the columns; remove it, or give the code_format");
}

static bl_status read_form(bl_code_reader *r, bl_code_form *form, bl_error *error)
{
    bl_header header;
    bool is_list;
    copy_banner(r);
    BL_TRY(bl_text_read_matrix_header(r->text, 'n', &header, error));
    BL_TRY(check_for_shift_list(r->text, &header, &is_list, error));
    *form = r->options->form == BL_FORM_AUTO && is_list ? BL_FORM_SHIFT_LIST : r->options->form;
    r->text->drops_index &= *form != BL_FORM_SHIFT_LIST;
    if (!bl_text_next_row(r->text, &r->row))
        return BL_REFUSE(error, "%s: the file is empty of numbers", r->text->name);
    if (*r->banner && *form != BL_FORM_AUTO && *form != BL_FORM_MATRIX_MARKET)
        return BL_REFUSE(error, "%s: it is a sparse matrix, whose code_format is matrix-market",
                         r->text->name);
    if (*form == BL_FORM_AUTO) {
        BL_TRY(check_numbering(r, &header, error));
        *form = recognise(r);
    }
    if (*form != BL_FORM_AUTO)
        return forms[*form].read(r, error);
    *form = r->row.count == 2 ? BL_FORM_ALIST : BL_FORM_SHIFTS;
    const bl_status status = forms[*form].read(r, error);
    if (status == BL_BAD_INPUT && !strstr(error->message, "code_format")) {
        const bl_error cause = *error;
        bl_error_set(error,
                     "%s (read as %s; for another form give the code_format, such as checks)",
                     cause.message, forms[*form].name);
    }
    return status;
}

/* The user believes that each option has had its effect. */
static bl_status check_options(const bl_code_reader *r, bl_code_form form, bl_error *error)
{
    const bl_code_options *const options = r->options;
    const size_t z = r->draft.z, n = r->draft.blocks * z;
    const bool has_shifts = form == BL_FORM_SHIFTS || form == BL_FORM_SHIFT_LIST;
    const char *const idle = options->rows && form != BL_FORM_ADDRESSES && form != BL_FORM_CHECKS
                                 ? "code_rows"
                             : options->lifting && !has_shifts                  ? "lifting"
                             : options->shift_set && form != BL_FORM_SHIFT_LIST ? "shift_set"
                                                                                : NULL;
    if (idle)
        return BL_REFUSE(error, "%s: its code_format is %s, which takes no %s", r->text->name,
                         forms[form].name, idle);
    if ((options->circulant_size && options->circulant_size != z) ||
        (options->length && options->length != n))
        return BL_REFUSE(error,
                         "%s: its circulant_size is %zu and its code_length %zu, not those given",
                         r->text->name, z, n);
    return BL_OK;
}

bl_status bl_code_read(const bl_document *document, const bl_code_options *options, bl_arena *arena,
                       const bl_ldpc **out, bl_error *error)
{
    bl_variable *variable;
    bl_code_form form;
    BL_TRY(bl_document_one(document, BL_TAKES_SPARSE, &variable, error));
    if (!document->chosen && bl_is_among(variable->name, "G g generator"))
        return BL_REFUSE(error,
                         "%s: %s may be a generator matrix; if it holds the checks, write %s:%s",
                         document->path, variable->name, document->path, variable->name);
    bl_code_reader reader = {.text = &variable->text,
                             .options = options,
                             .n = stated_size(document, "n"),
                             .k = stated_size(document, "k"),
                             .q = stated_size(document, "q"),
                             .z = stated_size(document, "z zc circulant_size lifting_size"),
                             .arena = arena};
    BL_TRY(read_form(&reader, &form, error));
    BL_TRY(check_options(&reader, form, error));
    bl_ldpc *code;
    BL_TRY_AT(bl_ldpc_create(&reader.draft, arena, &code, error), error, "%s", document->path);
    code->punctured = reader.punctured;
    code->punctured_count = reader.punctured_count;
    *out = code;
    return BL_OK;
}
