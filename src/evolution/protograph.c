#include "evolution/protograph.h"

#include "codec/places.h"

/* Marks a check and all its shifts, and returns how many those are. */
static size_t mark_shifts(const bl_graph *tanner, uint32_t check, bool *is_marked)
{
    size_t count = 0;
    for (; !is_marked[check]; check = bl_shifted_check(tanner, check, tanner->z), count++)
        is_marked[check] = true;
    return count;
}

/* By insertion, so that a row's parallel edges come to lie side by side. */
static void add_edge(bl_protograph *graph, uint32_t column)
{
    size_t edge = graph->row_start[graph->rows + 1]++;
    for (; edge > graph->row_start[graph->rows] && graph->column_of[edge - 1] > column; edge--)
        graph->column_of[edge] = graph->column_of[edge - 1];
    graph->column_of[edge] = column;
}

/* One check stands for all its shifts. */
static bl_status find_rows(const bl_graph *tanner, bl_arena *arena, bl_protograph *graph,
                           bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const size_t edges = tanner->check_start[tanner->checks] / tanner->z;
    bool *is_marked;
    if (edges > BL_MAX_PROTOGRAPH_EDGES)
        return BL_REFUSE(error,
                         "code: evolution takes up to %zu circulants, or ones in a code without "
                         "any; this has %zu",
                         BL_MAX_PROTOGRAPH_EDGES, edges);
    BL_NEW(is_marked, tanner->checks, &scratch, error);
    BL_NEW(graph->row_start, tanner->checks / tanner->z + 1, arena, error);
    BL_NEW(graph->column_of, edges, arena, error);
    for (uint32_t check = 0; check < tanner->checks; check++) {
        if (is_marked[check])
            continue;
        if (mark_shifts(tanner, check, is_marked) != tanner->z)
            return BL_REFUSE(error,
                             "code: evolution needs its checks to form whole circulants of %zu",
                             tanner->z);
        graph->row_start[graph->rows + 1] = graph->row_start[graph->rows];
        for (size_t e = tanner->check_start[check]; e < tanner->check_start[check + 1]; e++)
            add_edge(graph, (uint32_t)(tanner->check_bits[e] / tanner->z));
        graph->rows++;
    }
    return BL_OK;
}

/* The label bit that all of an element's bits in the chain are sent on; codec->planes if none. */
static size_t run_of(const bl_codec *codec, const bl_bit_places *places, size_t element)
{
    const bl_ldpc *const code = codec->ldpc;
    const uint32_t *const chain = places->in_planes + code->k + element;
    const size_t plane = chain[0] / bl_plane_stride(codec);
    for (size_t t = 0; t < code->staircase_layers; t++)
        if (chain[t * code->z] >= BL_SHORTENED ||
            chain[t * code->z] / bl_plane_stride(codec) != plane)
            return codec->planes;
    return plane;
}

/* Sets each element's part. One where two runs meet goes with the element before it. */
static void find_parts(const bl_codec *codec, const bl_bit_places *places, bl_protograph *graph,
                       size_t part_of[BL_STAIRCASE_Z])
{
    size_t run_of_part[BL_MAX_ROW_PARTS], before = codec->planes;
    graph->parts = 0;
    for (size_t e = 0; e < BL_STAIRCASE_Z; e++) {
        const size_t own = run_of(codec, places, e), run = own == codec->planes ? before : own;
        size_t part = 0;
        while (part < graph->parts && run_of_part[part] != run)
            part++;
        if (part == graph->parts) {
            run_of_part[graph->parts++] = run;
            graph->share_of_part[part] = 0;
        }
        graph->share_of_part[part] += 1.0 / BL_STAIRCASE_Z;
        part_of[e] = part;
        before = own;
    }
}

static bl_status find_columns(const bl_codec *codec, const bl_bit_places *places, size_t z,
                              bl_arena *arena, bl_protograph *graph, bl_error *error)
{
    const bl_ldpc *const code = codec->ldpc;
    size_t part_of[BL_STAIRCASE_Z] = {0};
    if (code->staircase_layers > 0 && code->z == BL_STAIRCASE_Z)
        find_parts(codec, places, graph, part_of);
    BL_NEW(graph->column, graph->columns, arena, error);
    for (size_t c = 0; c < graph->columns; c++) {
        bl_proto_column *const column = &graph->column[c];
        column->is_divided =
            graph->parts > 1 && c >= code->k / z && c < code->k / z + code->staircase_layers;
        BL_NEW(column->shares, column->is_divided ? graph->parts : 1, arena, error);
        for (size_t e = 0; e < z; e++) {
            const uint32_t place = places->in_planes[c * z + e];
            const size_t part = column->is_divided ? part_of[e] : 0;
            const double share =
                1 / ((double)z * (column->is_divided ? graph->share_of_part[part] : 1));
            column->is_judged |= places->is_information[c * z + e];
            if (place == BL_SHORTENED)
                column->shares[part].known += share;
            else if (place != BL_PUNCTURED)
                column->shares[part].on_label_bit[place / bl_plane_stride(codec)] += share;
        }
    }
    return BL_OK;
}

bl_status bl_protograph_of_codec(const bl_codec *codec, bl_arena *arena, bl_protograph *graph,
                                 bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_graph tanner;
    bl_bit_places places;
    if (!bl_has_bit_places(codec))
        return BL_REFUSE(error, "evolution needs one LDPC block a frame, with no bit sent twice");
    BL_TRY(bl_graph_create(codec->ldpc, &scratch, &tanner, error));
    BL_TRY(bl_bit_places_create(codec, &tanner, &scratch, &places, error));
    *graph = (bl_protograph){0,
                             tanner.bits / tanner.z,
                             codec->planes,
                             .parts = 1,
                             .share_of_part = {1},
                             .rate = (double)codec->information_bits / (double)codec->sent_bits};
    BL_TRY(find_rows(&tanner, arena, graph, error));
    return find_columns(codec, &places, tanner.z, arena, graph, error);
}
