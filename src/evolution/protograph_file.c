/* A bare protograph, from a user's file. */
#include "evolution/protograph.h"
#include "text/document.h"

#include <math.h>
#include <string.h>

#define MOST_BYTES ((size_t)16 << 20)
#define MOST_PARALLEL_EDGES ((size_t)100)

static bl_status read_row(const bl_text *text, const bl_row *row, bl_protograph *graph,
                          bl_error *error)
{
    const size_t first = graph->row_start[graph->rows];
    size_t end = first;
    if (row->count != graph->columns)
        return BL_REFUSE_AT(text, error, "expected %zu numbers, as in the first row",
                            graph->columns);
    for (uint32_t column = 0; column < row->count; column++) {
        size_t edges;
        if (!bl_parse_size(row->fields[column], MOST_PARALLEL_EDGES, &edges))
            return BL_REFUSE_AT(text, error,
                                "'%.40s' is not a number of edges from 0 to %zu; give a matrix of "
                                "shifts as the code",
                                row->fields[column], MOST_PARALLEL_EDGES);
        if (end + edges > BL_MAX_PROTOGRAPH_EDGES)
            return BL_REFUSE_AT(text, error, "there are more than %zu edges",
                                BL_MAX_PROTOGRAPH_EDGES);
        while (edges-- > 0)
            graph->column_of[end++] = column;
    }
    if (end - first < 2)
        return BL_REFUSE_AT(text, error, "a row needs at least 2 edges");
    graph->row_start[++graph->rows] = end;
    return BL_OK;
}

static bl_status read_rows(const char *path, bl_arena *arena, bl_protograph *graph, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_document document;
    bl_variable *variable;
    bl_row row;
    BL_TRY(bl_document_read(path, MOST_BYTES, &scratch, &document, error));
    BL_TRY(bl_document_one(&document, BL_TAKES_PLAIN, &variable, error));
    BL_TRY(bl_text_read_matrix_header(&variable->text, 0, &(bl_header){0}, error));
    BL_NEW(graph->row_start, BL_MAX_PROTOGRAPH_EDGES / 2 + 1, arena, error);
    BL_NEW(graph->column_of, BL_MAX_PROTOGRAPH_EDGES, arena, error);
    while (bl_text_next_row(&variable->text, &row)) {
        if (graph->rows == 0)
            graph->columns = row.count;
        BL_TRY(read_row(&variable->text, &row, graph, error));
    }
    if (graph->columns <= graph->rows || graph->columns > BL_MAX_PROTOGRAPH_EDGES)
        return BL_REFUSE(error, "%s: a protograph needs more columns than rows, and at most %zu",
                         path, BL_MAX_PROTOGRAPH_EDGES);
    return BL_OK;
}

static bl_status judge_columns(const char *path, const bl_protograph *graph, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    size_t *degrees, judged = 0;
    BL_NEW(degrees, graph->columns, &scratch, error);
    for (size_t edge = 0; edge < graph->row_start[graph->rows]; edge++)
        degrees[graph->column_of[edge]]++;
    for (size_t c = 0; c < graph->columns; c++) {
        if (degrees[c] == 0)
            return BL_REFUSE(error, "%s: column %zu has no edge", path, c + 1);
        graph->column[c].is_judged = degrees[c] > 1;
        judged += degrees[c] > 1;
    }
    return judged ? BL_OK : BL_REFUSE(error, "%s: no column has two edges", path);
}

/* An item is "-" for none, "*" for all, or a hexadecimal digit for each label bit. */
static bl_status map_column(const char *item, size_t length, size_t label_bits,
                            bl_bit_shares *column, bl_error *error)
{
    static const char digits[] = "0123456789abcdef";
    if (length == 1 && *item == '-')
        return BL_OK;
    if (length == 1 && *item == '*') {
        item = digits;
        length = label_bits;
    }
    for (size_t n = 0; n < BL_MAX(length, 1); n++) {
        const char *const digit = n < length ? memchr(digits, item[n], label_bits) : NULL;
        if (!digit)
            return BL_REFUSE(error, "label_bits: '%.*s' is not -, *, or label bits from 0 to %zx",
                             (int)BL_MIN(length, 40), item, label_bits - 1);
        column->on_label_bit[digit - digits] += 1 / (double)length;
    }
    return BL_OK;
}

static bl_status map_columns(const char *mapping, const bl_protograph *graph, bl_error *error)
{
    for (size_t c = 0; c < graph->columns; c++) {
        const char *const item = mapping ? mapping : "*";
        const size_t length = strcspn(item, ",");
        if (mapping && (item[length] == ',') != (c + 1 < graph->columns))
            return BL_REFUSE(error, "label_bits: expected one item for each of the %zu columns",
                             graph->columns);
        BL_TRY(map_column(item, length, graph->label_bits, graph->column[c].shares, error));
        mapping = mapping ? item + length + 1 : NULL;
    }
    return BL_OK;
}

/* Every symbol has each label bit once, so they must all carry as many columns. */
static bl_status find_rate(bl_protograph *graph, bl_error *error)
{
    double loads[BL_MAX_LABEL_BITS] = {0};
    for (size_t b = 0; b < graph->label_bits; b++) {
        for (size_t c = 0; c < graph->columns; c++)
            loads[b] += graph->column[c].shares->on_label_bit[b];
        if (fabs(loads[b] - loads[0]) > 1e-9)
            return BL_REFUSE(error,
                             "label_bits: label bit 0 carries %g columns, but bit %zu carries %g",
                             loads[0], b, loads[b]);
    }
    const double sent = round(loads[0] * (double)graph->label_bits);
    const double information = (double)(graph->columns - graph->rows);
    if (sent <= information)
        return BL_REFUSE(error, "label_bits: over %g columns must be sent, for a rate below 1",
                         information);
    graph->rate = information / sent;
    return BL_OK;
}

bl_status bl_protograph_read(const char *path, const char *mapping, size_t label_bits,
                             bl_arena *arena, bl_protograph *graph, bl_error *error)
{
    *graph = (bl_protograph){.label_bits = label_bits, .parts = 1, .share_of_part = {1}};
    BL_TRY(read_rows(path, arena, graph, error));
    BL_NEW(graph->column, graph->columns, arena, error);
    for (size_t c = 0; c < graph->columns; c++)
        BL_NEW(graph->column[c].shares, 1, arena, error);
    BL_TRY(judge_columns(path, graph, error));
    BL_TRY(map_columns(mapping, graph, error));
    return find_rate(graph, error);
}
