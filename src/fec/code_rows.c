/* Rows of addresses or of a check's bits. Programs store them in rectangles, so a row may start
 * with its count, and end with padding. */
#include "fec/code_reader.h"

#include <string.h>

/* Padding makes more numbers than there are ones. */
#define MOST_NUMBERS (2 * BL_LDPC_MAX_EDGES)

static bl_status read_all(bl_code_reader *r, size_t most, const char *what, bl_number_rows *rows,
                          bl_error *error)
{
    for (*rows = (bl_number_rows){0}; r->row.count; bl_text_next_row(r->text, &r->row)) {
        size_t count = r->row.count, value;
        BL_TRY(bl_code_reader_check_row(r, error));
        while (count > 1 && strcmp(r->row.fields[count - 1], "-1") == 0)
            count--;
        if (rows->count + count > MOST_NUMBERS)
            return BL_REFUSE_AT(r->text, error, "more than %zu numbers", MOST_NUMBERS);
        for (size_t f = 0; f < count; f++) {
            if (!bl_parse_size(r->row.fields[f], most, &value))
                return BL_REFUSE_AT(r->text, error, "'%.40s' is not %s", r->row.fields[f], what);
            BL_GROW(rows->items, rows->count, r->arena, error);
            rows->items[rows->count++] =
                (bl_listed){(uint32_t)value, (uint32_t)r->text->line, f == 0};
        }
        rows->rows++;
    }
    return BL_OK;
}

static size_t row_end(const bl_number_rows *rows, size_t at)
{
    do
        at++;
    while (at < rows->count && !rows->items[at].starts_row);
    return at;
}

/* Where the next count is, after that at `at`, its numbers and any padding; or beyond the end. */
static size_t next_count(const bl_number_rows *rows, size_t at)
{
    if (rows->items[at].value == 0)
        return SIZE_MAX;
    at += 1 + rows->items[at].value;
    while (at < rows->count && rows->items[at].value == 0)
        at++;
    return at;
}

/* The counts must lead exactly to the end. The lines may be wrapped anywhere. */
static bool may_be_counted(const bl_number_rows *rows)
{
    size_t at = 0, largest = 0;
    for (; at < rows->count; at = next_count(rows, at))
        largest = BL_MAX(largest, rows->items[at].value);
    return at == rows->count && largest >= 2;
}

static bl_status drop_counts(const char *file, bl_number_rows *rows, bl_error *error)
{
    size_t kept = 0;
    rows->rows = 0;
    for (size_t at = 0, next; at < rows->count; at = next, rows->rows++) {
        const bl_listed count = rows->items[at];
        next = next_count(rows, at);
        if (next > rows->count)
            return BL_REFUSE(error, "%s:%u: %u is not the count of the numbers that follow it",
                             file, count.line, count.value);
        for (size_t n = 0; n < count.value; n++) {
            rows->items[kept] = rows->items[at + 1 + n];
            rows->items[kept++].starts_row = n == 0;
        }
    }
    rows->count = kept;
    return BL_OK;
}

static size_t trailing_zeros(const bl_number_rows *rows, size_t start, size_t end)
{
    size_t zeros = 0;
    while (start + zeros + 1 < end && rows->items[end - 1 - zeros].value == 0)
        zeros++;
    return zeros;
}

static void drop_padding(bl_number_rows *rows)
{
    size_t kept = 0;
    for (size_t start = 0, end; start < rows->count; start = end) {
        end = row_end(rows, start);
        const size_t length = end - start - trailing_zeros(rows, start, end);
        memmove(rows->items + kept, rows->items + start, length * sizeof *rows->items);
        kept += length;
    }
    rows->count = kept;
}

static bl_status check_plain(const char *file, const bl_number_rows *rows, bl_error *error)
{
    const size_t width = row_end(rows, 0);
    size_t line = 0;
    bool is_rectangle = rows->rows > 1;
    for (size_t start = 0, end; start < rows->count; start = end) {
        end = row_end(rows, start);
        is_rectangle &= end - start == width;
        if (!line && trailing_zeros(rows, start, end) > 0)
            line = rows->items[end - 1].line;
    }
    const bool may_be_padded = is_rectangle && line;
    if (may_be_counted(rows))
        return BL_REFUSE(
            error,
            "%s:%u: each row may start with its count; give the code_rows counted%s or plain", file,
            rows->items[0].line, may_be_padded ? ", padded" : "");
    if (may_be_padded)
        return BL_REFUSE(error,
                         "%s:%zu: its last 0 may be padding; give the code_rows padded or plain",
                         file, line);
    return BL_OK;
}

bl_status bl_read_number_rows(bl_code_reader *r, size_t most, const char *what,
                              bl_number_rows *rows, bl_error *error)
{
    const bl_code_rows kind = r->options->rows;
    BL_TRY(read_all(r, most, what, rows, error));
    if (rows->count == 0)
        return BL_REFUSE_AT(r->text, error, "the file ends before its rows");
    if (kind == BL_ROWS_AUTO)
        BL_TRY(check_plain(r->text->name, rows, error));
    if (kind == BL_ROWS_AUTO && r->is_vector)
        return BL_REFUSE_AT(r->text, error,
                            "this is one list; put each row in brackets, or give the code_rows "
                            "plain if each line is one");
    if (kind == BL_ROWS_PADDED)
        drop_padding(rows);
    return kind == BL_ROWS_COUNTED ? drop_counts(r->text->name, rows, error) : BL_OK;
}
