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

const bl_names bl_code_form_names = BL_NAMES_OF(forms);

const bl_names bl_code_rows_names = BL_NAME_LIST("auto", "plain", "counted", "padded");
const bl_names bl_lifting_names = BL_NAME_LIST("auto", "modulo", "scaled");
const bl_names bl_shift_set_names = BL_NAME_LIST("auto", "0", "1", "2", "3", "4", "5", "6", "7");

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
    enum { ROW, COLUMN, SHIFT, TERMS };
    static const char *const terms[TERMS] = {"row layer", "column col block",
                                             "set set# shift shifts offset value v v#"};
    size_t named[3] = {TERMS, TERMS, TERMS};
    if (header->count == 3 || (header->count > 3 && !header->is_comment))
        for (size_t c = 0; c < 3; c++) {
            const char *const cell = header->cells[c];
            named[c] = strcmp(cell, "i") == 0   ? ROW
                       : strcmp(cell, "j") == 0 ? COLUMN
                                                : bl_meaning_of(cell, terms, TERMS).term;
        }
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
    const bool has_bits = is_binary(&r->row) && !(r->z && bl_text_has(r->text, "23456789-nN"));
    if (*r->banner)
        return BL_FORM_MATRIX_MARKET;
    if (strcasecmp(r->row.fields[0], "n") == 0)
        return BL_FORM_ADDRESSES;
    if (r->options->length) /* two addresses may be 0 and 1, but no more */
        return has_bits && (r->row.count > 2 || r->is_vector) && !r->options->circulant_size
                   ? BL_FORM_DENSE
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

static bl_status read_form(bl_code_reader *r, bl_header *header, bl_code_form *form,
                           bl_error *error)
{
    bool is_list;
    copy_banner(r);
    /* Without a circulant size, "n = 6" may also stand above a matrix of bits. */
    BL_TRY(bl_text_read_matrix_header(
        r->text, r->n && !r->z && !r->options->circulant_size ? 0 : 'n', header, error));
    BL_TRY(check_for_shift_list(r->text, header, &is_list, error));
    *form = r->options->form == BL_FORM_AUTO && is_list ? BL_FORM_SHIFT_LIST : r->options->form;
    r->text->drops_index &= *form != BL_FORM_SHIFT_LIST;
    if (!bl_text_next_row(r->text, &r->row))
        return BL_REFUSE(error, "%s: the file is empty of numbers", r->text->name);
    r->first_width = r->row.count;
    if (*r->banner && *form != BL_FORM_AUTO && *form != BL_FORM_MATRIX_MARKET)
        return BL_REFUSE(error, "%s: it is a sparse matrix, whose code_format is matrix-market",
                         r->text->name);
    if (*form == BL_FORM_AUTO) {
        BL_TRY(check_numbering(r, header, error));
        *form = recognise(r);
    }
    if (*form != BL_FORM_AUTO)
        return forms[*form].read(r, error);
    *form = r->row.count == 2 ? BL_FORM_ALIST : BL_FORM_SHIFTS;
    const bl_status status = forms[*form].read(r, error);
    if (status == BL_BAD_INPUT && !strstr(error->message, "code_format"))
        bl_append(error->message, sizeof error->message, " ",
                  "(read as %s; for another form give the code_format, such as checks)",
                  forms[*form].name);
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

static bool is_numbered(const char *name)
{
    return name[strcspn(name, "0123456789")] != '\0';
}

static bool continues_series(const bl_header *names, size_t c)
{
    const char *const own = names->cells[c], *const second = names->cells[1];
    return is_numbered(second) ? is_numbered(own)
                               : strlen(own) <= 2 && (c > 0 || *own + 1 == *second);
}

/* Where no sizes would show it, a title must not be a lost row, nor name a column that is no part
 * of the code. */
static bl_status check_title(const bl_code_reader *r, bl_code_form form, const bl_title *title,
                             bool speaks_of_index, bl_error *error)
{
    const bl_text *const text = r->text;
    const bool is_ragged = form == BL_FORM_ADDRESSES || form == BL_FORM_CHECKS;
    const size_t width = form == BL_FORM_DENSE ? r->draft.blocks : r->first_width;
    if (!title->is_comment && bl_title_may_be_row(title, is_ragged ? 0 : width))
        return BL_REFUSE(
            error, "%s:%zu: '%.40s' may be a row; leave only its numbers, or make it a comment",
            text->name, title->line, title->words);
    if (form == BL_FORM_SHIFT_LIST)
        return BL_OK;
    bl_header names = {0};
    bl_header_take(title, &names);
    const size_t first = text->drops_index && bl_header_names_index(&names);
    const bool is_series = bl_header_is_series(&names), fits = names.count == first + width;
    if (is_series && fits)
        for (size_t c = first; c < BL_MIN(names.count, (size_t)BL_MAX_HEADER_CELLS); c++)
            if (!continues_series(&names, c))
                return BL_REFUSE(error,
                                 "%s:%zu: '%s' in the header is not understood; remove its column, "
                                 "or put it first as index",
                                 text->name, title->line, names.cells[c]);
    const bool is_prose =
        !fits && !names.is_delimited && (names.count > 2 || !strcmp(names.cells[1], "matrix"));
    const bool may_name_index = speaks_of_index || (bl_header_names_index(&names) && !is_prose) ||
                                (is_series ? names.count < width || !continues_series(&names, 0)
                                           : fits && names.is_delimited && !title->is_comment);
    if (may_name_index && !text->drops_index && text->counted_rows == text->rows_read &&
        text->rows_read > 1)
        return BL_REFUSE(error,
                         "%s:%zu: the first column may number the rows; head it index, as in "
                         "index,c0,c1, or remove this line",
                         text->name, title->line);
    return BL_OK;
}

static bl_status check_words(const bl_code_reader *r, bl_code_form form, const bl_header *header,
                             bl_error *error)
{
    if (r->text->drops_index && r->text->counted_rows < r->text->rows_read)
        return BL_REFUSE(
            error, "%s:%zu: the first column is an index, but does not count the rows from 0 or 1",
            r->text->name, header->line);
    for (size_t c = 0; c < header->remark_count; c++)
        if (is_numbered(header->remarks[c].name))
            return BL_REFUSE(error, "%s:%zu: the column %s does not hold plain numbers",
                             r->text->name, header->line, header->remarks[c].name);
    const bl_mention index = bl_header_mention(header, "first_column row_number row_index", "");
    for (size_t t = 0; t < header->title_count; t++)
        BL_TRY(check_title(r, form, &header->titles[t],
                           index.first && index.line == header->titles[t].line, error));
    return BL_OK;
}

/* Whichever matrix the array's name or its titles speak of first is the one that it is. */
static bl_status check_not_generator(const bl_variable *variable, const bl_header *header,
                                     bl_error *error)
{
    const bl_mention checks = bl_header_mention(header, "h h# pcm checks check_matrix", "");
    bl_mention generator =
        bl_header_mention(header, "generator_matrix encoding_matrix g_matrix matrix_g", "");
    if (!generator.first) /* it may be a program, or an initial */
        generator = bl_header_mention(header, "generator gen gsys gs gmat gmatrix genmat g g#",
                                      "by with see gallager girth hn random peg itu");
    if (!generator.first || (checks.first && checks.first < generator.first))
        return BL_OK;
    return BL_REFUSE(
        error,
        "%s:%zu: by '%s', this may be a generator matrix; if it holds the checks, write %s:%s",
        variable->text.name, generator.line, generator.word, variable->text.name, variable->name);
}

/* n and k may count bits or blocks, and k may leave redundant checks out of account. In Gallager's
 * (n, j, k) it is a weight. */
static bl_status check_stated(const bl_document *document, const bl_code_reader *r,
                              const bl_ldpc *code, bl_error *error)
{
    const bl_ldpc_draft *const d = &r->draft;
    const size_t rows = stated_size(document, "rows nrows n_rows num_rows"),
                 k = stated_size(document, "j") ? 0 : r->k;
    const struct {
        const char *name;
        size_t stated, actual;
        bool agrees;
    } sizes[] = {
        {"n", r->n, code->n, r->n == d->blocks},
        {"k", k, code->k, k == d->blocks - d->layers || k == (d->blocks - d->layers) * d->z},
        {"rows", rows, d->layers, d->staircase_layers > 0 || rows == d->layers * d->z},
        {"columns", r->columns, d->blocks, d->staircase_layers > 0 || r->columns == code->n},
        {"Z", r->z, d->z, r->options->lifting || (r->z && d->z == 1 && code->n % r->z == 0)}};
    for (size_t s = 0; s < BL_COUNT(sizes); s++)
        if (sizes[s].stated && sizes[s].stated != sizes[s].actual && !sizes[s].agrees)
            return BL_REFUSE(
                error, "%s: it states that %s is %zu, not %zu as read; correct or remove that",
                document->path, sizes[s].name, sizes[s].stated, sizes[s].actual);
    return BL_OK;
}

bl_status bl_code_read(const bl_document *document, const bl_code_options *options, bl_arena *arena,
                       const bl_ldpc **out, bl_error *error)
{
    bl_variable *variable;
    bl_header header;
    bl_code_form form;
    BL_TRY(bl_document_one(document, BL_TAKES_SPARSE, &variable, error));
    bl_code_reader reader = {.text = &variable->text,
                             .options = options,
                             .n = stated_size(document, "n"),
                             .k = stated_size(document, "k"),
                             .q = stated_size(document, "q"),
                             .z = stated_size(document, "z zc circulant_size lifting_size"),
                             .columns = stated_size(document, "cols columns ncols n_cols num_cols"),
                             .is_vector = variable->is_vector,
                             .arena = arena};
    BL_TRY(read_form(&reader, &header, &form, error));
    if (!reader.has_sizes)
        BL_TRY(check_words(&reader, form, &header, error));
    if (!document->chosen)
        BL_TRY(check_not_generator(variable, &header, error));
    BL_TRY(check_options(&reader, form, error));
    bl_ldpc *code;
    BL_TRY_AT(bl_ldpc_create(&reader.draft, arena, &code, error), error, "%s", document->path);
    BL_TRY(check_stated(document, &reader, code, error));
    code->punctured = reader.punctured;
    code->punctured_count = reader.punctured_count;
    *out = code;
    return BL_OK;
}
