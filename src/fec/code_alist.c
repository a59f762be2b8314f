/* MacKay's alist: the numbers of columns and rows, their largest weights, all their weights, then
 * each column's rows and each row's columns, from 1. Zeros may pad those lists. */
#include "fec/code_reader.h"

typedef struct {
    bl_code_reader *reader;
    size_t field;
    size_t counts[2]; /* of the first half's lists, and of the second's */
    size_t *starts[2];
    bool is_by_rows;
} alist;

static bool has_more(alist *a)
{
    if (a->field == a->reader->row.count) {
        a->field = 0;
        return bl_text_next_row(a->reader->text, &a->reader->row);
    }
    return true;
}

static bl_status next_number(alist *a, const char *what, size_t most, size_t *value,
                             bl_error *error)
{
    if (!has_more(a))
        return BL_REFUSE_AT(a->reader->text, error, "the file is cut short: expected %s", what);
    const char *const field = a->reader->row.fields[a->field++];
    if (!bl_parse_size(field, most, value))
        return BL_REFUSE_AT(a->reader->text, error, "expected %s up to %zu, not '%.40s'", what,
                            most, field);
    return BL_OK;
}

static const char *name_of(const alist *a, size_t half)
{
    return half == a->is_by_rows ? "column" : "row";
}

static bl_status next_index(alist *a, size_t half, size_t *index, bl_error *error)
{
    do
        BL_TRY(next_number(a, half == a->is_by_rows ? "a row's number" : "a column's number",
                           a->counts[!half], index, error));
    while (*index == 0);
    (*index)--;
    return BL_OK;
}

static bl_status read_weights(alist *a, bl_error *error)
{
    bl_text *const text = a->reader->text;
    size_t weight;
    for (size_t half = 0; half < 2; half++)
        BL_TRY(next_number(a, "a size", BL_LDPC_MAX_N, &a->counts[half], error));
    if (a->reader->options->form == BL_FORM_AUTO && a->counts[0] < a->counts[1])
        return BL_REFUSE_AT(
            text, error,
            "%zu columns and %zu rows, or the reverse? Give the code_format alist or alist-rows",
            a->counts[0], a->counts[1]);
    for (size_t half = 0; half < 2; half++)
        BL_TRY(next_number(a, "a largest weight", BL_LDPC_MAX_N, &weight, error));
    for (size_t half = 0; half < 2; half++) {
        BL_GROW(a->starts[half], 0, a->reader->arena, error);
        for (size_t n = 0; n < a->counts[half]; n++) {
            BL_TRY(next_number(a, "a weight", a->counts[!half], &weight, error));
            BL_GROW(a->starts[half], n + 1, a->reader->arena, error);
            a->starts[half][n + 1] = a->starts[half][n] + weight;
        }
    }
    const size_t ones = a->starts[0][a->counts[0]], again = a->starts[1][a->counts[1]];
    if (ones != again)
        return BL_REFUSE_AT(
            text, error,
            "the halves disagree: the weights of the %ss add up to %zu, and of the %ss to %zu",
            name_of(a, 0), ones, name_of(a, 1), again);
    return ones <= BL_LDPC_MAX_EDGES
               ? BL_OK
               : BL_REFUSE_AT(text, error, "the matrix has more than %zu ones", BL_LDPC_MAX_EDGES);
}

/* Sorts the first half's entries by their other index, into `expected`, as the second half should
 * list them. */
static bl_status read_first_half(alist *a, uint32_t *expected, bl_error *error)
{
    size_t *filled, other;
    BL_NEW(filled, a->counts[1], a->reader->arena, error);
    for (size_t own = 0; own < a->counts[0]; own++) {
        for (size_t e = a->starts[0][own]; e < a->starts[0][own + 1]; e++) {
            BL_TRY(next_index(a, 0, &other, error));
            const size_t at = a->starts[1][other] + filled[other]++;
            if (at > a->starts[1][other] && expected[at - 1] == own)
                return BL_REFUSE_AT(a->reader->text, error, "%s %zu lists %s %zu twice",
                                    name_of(a, 0), own + 1, name_of(a, 1), other + 1);
            if (at == a->starts[1][other + 1])
                return BL_REFUSE_AT(
                    a->reader->text, error,
                    "the halves disagree: %s %zu is listed more often than its weight",
                    name_of(a, 1), other + 1);
            expected[at] = (uint32_t)own;
            BL_TRY(bl_code_reader_add(a->reader, a->is_by_rows ? own : other,
                                      a->is_by_rows ? other : own, 0, error));
        }
    }
    return BL_OK;
}

static bl_status check_second_half(alist *a, const uint32_t *expected, bl_error *error)
{
    size_t *is_due, other;
    BL_NEW(is_due, a->counts[0], a->reader->arena, error);
    for (size_t own = 0; own < a->counts[1]; own++) {
        for (size_t e = a->starts[1][own]; e < a->starts[1][own + 1]; e++)
            is_due[expected[e]] = own + 1;
        for (size_t e = a->starts[1][own]; e < a->starts[1][own + 1]; e++) {
            BL_TRY(next_index(a, 1, &other, error));
            if (is_due[other] != own + 1)
                return BL_REFUSE_AT(a->reader->text, error,
                                    "the halves disagree: %s %zu lists %s %zu, which does not list "
                                    "it, or not so often",
                                    name_of(a, 1), own + 1, name_of(a, 0), other + 1);
            is_due[other] = 0;
        }
    }
    while (has_more(a))
        BL_TRY(next_number(a, "nothing after the last list but padding", 0, &other, error));
    return BL_OK;
}

bl_status bl_read_alist(bl_code_reader *reader, bl_error *error)
{
    alist a = {reader, .is_by_rows = reader->options->form == BL_FORM_ALIST_ROWS};
    uint32_t *expected;
    BL_TRY(read_weights(&a, error));
    reader->draft = (bl_ldpc_draft){1, a.counts[a.is_by_rows], .layers = a.counts[!a.is_by_rows]};
    reader->has_sizes = true;
    BL_NEW(expected, a.starts[0][a.counts[0]], reader->arena, error);
    BL_TRY(read_first_half(&a, expected, error));
    return check_second_half(&a, expected, error);
}
