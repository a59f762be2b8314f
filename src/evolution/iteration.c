#include "evolution/iteration.h"

/* A density cannot be taken out of a sum again. So what a bit sends along an edge is the sum of two
 * parts: its channel and its earlier edges, which gathers as the rows go by; and its later edges,
 * which is found before each iteration. */
typedef struct {
    bl_density *channel, *earlier; /* [column] */
    bl_density *to_bit, *later;    /* [edge] */
    bl_density *to_check, *fresh;  /* [edge of one row] */
} messages;

struct bl_evolver {
    const bl_protograph *graph;
    const bl_density_rules *rules;
    size_t edges;
    size_t *next;                  /* [edge]: its column's next one; `edges` for the last */
    messages of[BL_MAX_ROW_PARTS]; /* a column that is not divided is in the first part's */
};

static size_t parts_of(const bl_evolver *e, size_t column)
{
    return e->graph->column[column].is_divided ? e->graph->parts : 1;
}

static bl_status create_messages(const bl_evolver *e, bl_arena *arena, messages *m, bl_error *error)
{
    const bl_protograph *const graph = e->graph;
    size_t degree = 0;
    for (size_t row = 0; row < graph->rows; row++)
        degree = BL_MAX(degree, graph->row_start[row + 1] - graph->row_start[row]);
    BL_NEW(m->channel, graph->columns, arena, error);
    BL_NEW(m->earlier, graph->columns, arena, error);
    BL_NEW(m->to_bit, e->edges, arena, error);
    BL_NEW(m->later, e->edges, arena, error);
    BL_NEW(m->to_check, degree, arena, error);
    BL_NEW(m->fresh, degree, arena, error);
    return BL_OK;
}

bl_status bl_evolver_create(const bl_protograph *graph, const bl_density_rules *rules,
                            bl_arena *arena, bl_evolver **out, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_evolver *e;
    size_t *following;
    BL_NEW(e, 1, arena, error);
    *e = (bl_evolver){graph, rules, .edges = graph->row_start[graph->rows]};
    for (size_t part = 0; part < graph->parts; part++)
        BL_TRY(create_messages(e, arena, &e->of[part], error));
    BL_NEW(e->next, e->edges, arena, error);
    BL_NEW(following, graph->columns, &scratch, error);
    for (size_t c = 0; c < graph->columns; c++)
        following[c] = e->edges;
    for (size_t edge = e->edges; edge-- > 0;) {
        e->next[edge] = following[graph->column_of[edge]];
        following[graph->column_of[edge]] = edge;
    }
    *out = e;
    return BL_OK;
}

static void add_share(bl_density *mixture, double share, const bl_density *density)
{
    for (size_t level = 0; level < BL_DENSITY_LEVELS; level++)
        mixture->mass[level] += (float)share * density->mass[level];
}

static void mix_channel(const bl_bit_shares *shares, size_t label_bits,
                        const bl_density *of_label_bits, bl_density *out)
{
    double punctured = 1 - shares->known;
    *out = (bl_density){0};
    for (size_t b = 0; b < label_bits; b++) {
        add_share(out, shares->on_label_bit[b], &of_label_bits[b]);
        punctured -= shares->on_label_bit[b];
    }
    out->mass[0] += (float)(punctured > 1e-9 ? punctured : 0);
    out->mass[BL_DENSITY_LEVELS - 1] += (float)shares->known;
}

void bl_evolver_start(bl_evolver *e, const bl_density *of_label_bits)
{
    for (size_t c = 0; c < e->graph->columns; c++)
        for (size_t part = 0; part < parts_of(e, c); part++)
            mix_channel(&e->graph->column[c].shares[part], e->graph->label_bits, of_label_bits,
                        &e->of[part].channel[c]);
    for (size_t edge = 0; edge < e->edges; edge++)
        for (size_t part = 0; part < parts_of(e, e->graph->column_of[edge]); part++)
            e->of[part].to_bit[edge] = bl_density_at(0);
}

static void sum_later_edges(const bl_evolver *e, const messages *m, size_t edge)
{
    const size_t next = e->next[edge];
    if (next == e->edges)
        return;
    if (e->next[next] == e->edges)
        m->later[edge] = m->to_bit[next];
    else
        bl_density_sum(e->rules, &m->to_bit[next], &m->later[next], &m->later[edge]);
}

/* Parallel edges are updated at once, so each sees the others' old messages. */
static void send_to_check(const bl_evolver *e, size_t part, size_t first, size_t degree)
{
    const uint32_t *const column_of = e->graph->column_of;
    const messages *const m = &e->of[part];
    bl_density before;
    for (size_t d = 0, edge = first; d < degree; d++, edge++) {
        if (part >= parts_of(e, column_of[edge])) {
            m->to_check[d] = e->of[0].to_check[d];
            continue;
        }
        if (d > 0 && column_of[edge] == column_of[edge - 1])
            bl_density_sum(e->rules, &before, &m->to_bit[edge - 1], &before);
        else
            before = m->earlier[column_of[edge]];
        if (e->next[edge] == e->edges)
            m->to_check[d] = before;
        else
            bl_density_sum(e->rules, &before, &m->later[edge], &m->to_check[d]);
    }
}

/* Each reply is the box-plus of the inputs before it and of those after it. */
static void answer(const bl_density_rules *rules, const messages *m, size_t degree)
{
    m->fresh[0] = bl_density_at(BL_DENSITY_LEVELS - 1);
    if (degree == 1)
        return;
    m->fresh[1] = m->to_check[0];
    for (size_t d = 2; d < degree; d++)
        bl_density_box_plus(rules, &m->fresh[d - 1], &m->to_check[d - 1], &m->fresh[d]);
    bl_density after = m->to_check[degree - 1];
    for (size_t d = degree - 2; d > 0; d--) {
        bl_density_box_plus(rules, &m->fresh[d], &after, &m->fresh[d]);
        bl_density_box_plus(rules, &after, &m->to_check[d], &after);
    }
    m->fresh[0] = after;
}

static void update_row(const bl_evolver *e, size_t row, bool is_layered, bl_progress *progress)
{
    const bl_protograph *const graph = e->graph;
    const size_t first = graph->row_start[row], degree = graph->row_start[row + 1] - first;
    for (size_t part = 0; part < graph->parts; part++) {
        send_to_check(e, part, first, degree);
        answer(e->rules, &e->of[part], degree);
    }
    for (size_t d = 0, edge = first; d < degree; d++, edge++) {
        const size_t column = graph->column_of[edge];
        bl_density sent = {0}, reply = {0};
        for (size_t part = 0; part < graph->parts; part++) {
            add_share(&sent, graph->share_of_part[part], &e->of[part].to_check[d]);
            add_share(&reply, graph->share_of_part[part], &e->of[part].fresh[d]);
        }
        bl_density_add_doubt(e->rules, &sent, progress->doubt_to_checks);
        bl_density_add_doubt(e->rules, &reply, progress->doubt_to_bits);
        for (const messages *m = e->of; m < e->of + parts_of(e, column); m++) {
            const bl_density *const fresh =
                graph->column[column].is_divided ? &m->fresh[d] : &reply;
            bl_density_sum(e->rules, &m->earlier[column], is_layered ? fresh : &m->to_bit[edge],
                           &m->earlier[column]);
            m->to_bit[edge] = *fresh;
        }
    }
}

bl_progress bl_evolver_iterate(bl_evolver *e, bool is_layered)
{
    const bl_protograph *const graph = e->graph;
    bl_progress progress = {0};
    double judged = 0;
    for (size_t edge = e->edges; edge-- > 0;)
        for (size_t part = 0; part < parts_of(e, graph->column_of[edge]); part++)
            sum_later_edges(e, &e->of[part], edge);
    for (size_t c = 0; c < graph->columns; c++)
        for (size_t part = 0; part < parts_of(e, c); part++)
            e->of[part].earlier[c] = e->of[part].channel[c];
    for (size_t row = 0; row < graph->rows; row++)
        update_row(e, row, is_layered, &progress);
    for (size_t c = 0; c < graph->columns; c++) {
        if (graph->column[c].is_judged) {
            bl_density_add_error(e->rules, &e->of[0].earlier[c], progress.error);
            judged++;
        }
    }
    for (size_t lane = 0; lane < BL_DENSITY_LANES; lane++) {
        progress.error[lane] /= judged;
        progress.doubt_to_checks[lane] /= (double)e->edges;
        progress.doubt_to_bits[lane] /= (double)e->edges;
    }
    return progress;
}
