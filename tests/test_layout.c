/* Component separation, and the cell, time and frame interleavers. */
#include "frame/cell_interleaver.h"
#include "tests/support.h"

static const bl_layout *layout_of(bl_layout_options options, size_t dimensions, size_t cells)
{
    const bl_layout *layout;
    OK(bl_layout_create(&options, dimensions, cells, &arena, &layout, &error));
    return layout;
}

/* As the patent draws it: the vector, from 1, in each cell's real part, then in each imaginary
 * part. */
static void check_figure(bl_layout_options options, size_t dimensions, const char *expected)
{
    const bl_layout *layout = layout_of(options, dimensions, 24);
    size_t vector_in[48];
    char drawn[200], *end = drawn;
    for (size_t n = 0; n < 48; n++)
        vector_in[layout->slot[n] / layout->stride * 24 + layout->slot[n] % layout->stride] =
            n % 24 / (dimensions / 2) + 1;
    for (size_t n = 0; n < 48; n++)
        end += sprintf(end, n == 0 ? "%zu" : n == 24 ? " / %zu" : " %zu", vector_in[n]);
    assert_string_equal(drawn, expected);
}

static bl_layout_options mapping(bl_cell_mapping kind, size_t period)
{
    return (bl_layout_options){BL_SEPARATION_ROW_COLUMN, kind, period, BL_CELLS_OFF, true};
}

#define SINGLES "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24"
#define DOUBLES "1 1 2 2 3 3 4 4 5 5 6 6 7 7 8 8 9 9 10 10 11 11 12 12"

/* Patent ES 2 750 847. */
TEST(figures_5_to_8)
{
    const bl_layout_options none = {BL_SEPARATION_NONE, .interleaving = BL_CELLS_OFF};
    check_figure(none, 2, SINGLES " / " SINGLES);
    check_figure(mapping(BL_CELL_MAPPING_DELAY, 24), 2,
                 SINGLES " / 24 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23");
    check_figure(mapping(BL_CELL_MAPPING_DELAY, 8), 2,
                 SINGLES " / 8 1 2 3 4 5 6 7 16 9 10 11 12 13 14 15 24 17 18 19 20 21 22 23");
    check_figure(mapping(BL_CELL_MAPPING_DELAY, 4), 2,
                 SINGLES " / 4 1 2 3 8 5 6 7 12 9 10 11 16 13 14 15 20 17 18 19 24 21 22 23");
    check_figure(mapping(BL_CELL_MAPPING_DELAY, 2), 2,
                 SINGLES " / 2 1 4 3 6 5 8 7 10 9 12 11 14 13 16 15 18 17 20 19 22 21 24 23");
    check_figure(none, 4, DOUBLES " / " DOUBLES);
    check_figure(mapping(BL_CELL_MAPPING_DELAY, 24), 4,
                 DOUBLES " / 12 12 1 1 2 2 3 3 4 4 5 5 6 6 7 7 8 8 9 9 10 10 11 11");
    check_figure(mapping(BL_CELL_MAPPING_DELAY, 8), 4,
                 DOUBLES " / 4 4 1 1 2 2 3 3 8 8 5 5 6 6 7 7 12 12 9 9 10 10 11 11");
    check_figure(mapping(BL_CELL_MAPPING_DELAY, 4), 4,
                 DOUBLES " / 2 2 1 1 4 4 3 3 6 6 5 5 8 8 7 7 10 10 9 9 12 12 11 11");
    check_figure(mapping(BL_CELL_MAPPING_PAIRS, 0), 2,
                 "1 1 3 3 5 5 7 7 9 9 11 11 13 13 15 15 17 17 19 19 21 21 23 23 / "
                 "2 2 4 4 6 6 8 8 10 10 12 12 14 14 16 16 18 18 20 20 22 22 24 24");
    check_figure(mapping(BL_CELL_MAPPING_PAIRS, 0), 4,
                 "1 1 1 1 3 3 3 3 5 5 5 5 7 7 7 7 9 9 9 9 11 11 11 11 / "
                 "2 2 2 2 4 4 4 4 6 6 6 6 8 8 8 8 10 10 10 10 12 12 12 12");
}

static uint32_t *times_of(bl_framing_options options, size_t cells, size_t block)
{
    const bl_framing *framing;
    uint32_t *times = NEW(uint32_t, cells), first = UINT32_MAX, last = 0;
    OK(bl_framing_create(&options, cells, true, &arena, &framing, &error));
    bl_framing_positions(framing, block, times);
    for (size_t c = 0; c < cells; c++) {
        first = BL_MIN(first, times[c]);
        last = BL_MAX(last, times[c]);
    }
    assert_true(last - first < framing->reach);
    return times;
}

TEST(figure_14)
{
    check_figure((bl_layout_options){BL_SEPARATION_ROW_COLUMN, .interleaving = BL_CELLS_OFF}, 4,
                 "1 3 5 7 9 11 1 3 5 7 9 11 2 4 6 8 10 12 2 4 6 8 10 12 / "
                 "12 2 4 6 8 10 12 2 4 6 8 10 1 3 5 7 9 11 1 3 5 7 9 11");
    for (size_t frames = 2; frames <= 4; frames++) {
        const uint32_t *times = times_of((bl_framing_options){1, 0, frames, 1, 1000}, 24, 0);
        for (size_t c = 0; c < 24; c++)
            assert_int_equal(times[c] / 1000, c / (24 / frames));
    }
}

static int by_value(const void *a, const void *b)
{
    return (int)(*(const uint32_t *)a - *(const uint32_t *)b);
}

/* The vectors that have neighbouring components closer than `least` or further apart than `most`.
 */
static size_t vectors_outside(const bl_layout *layout, size_t dimensions, size_t least, size_t most)
{
    size_t outside = 0;
    for (size_t first = 0; first + dimensions / 2 <= layout->cells; first += dimensions / 2) {
        uint32_t cells[8];
        bool is_outside = false;
        for (size_t d = 0; d < dimensions; d++)
            cells[d] = layout->slot[d % 2 * layout->cells + first + d / 2] % layout->stride;
        qsort(cells, dimensions, sizeof *cells, by_value);
        for (size_t d = 1; d < dimensions; d++)
            is_outside |= cells[d] - cells[d - 1] < least || cells[d] - cells[d - 1] > most;
        outside += is_outside;
    }
    return outside;
}

TEST(components_lie_a_block_over_d_apart)
{
    for (size_t dimensions = 2; dimensions <= 8; dimensions *= 2) {
        for (size_t apart = 2; apart < 9000; apart += 1 + apart / 8) {
            const size_t cells = apart * dimensions;
            bl_layout_options options = {BL_SEPARATION_ROW_COLUMN, BL_CELL_MAPPING_PAIRS, 0,
                                         BL_CELLS_OFF, false};
            assert_int_equal(
                vectors_outside(layout_of(options, dimensions, cells), dimensions, apart, apart),
                0);
            options.mapping = BL_CELL_MAPPING_DELAY;
            for (size_t periods = 1; periods <= BL_MIN(apart, (size_t)12); periods++) {
                options.delay_period = cells / periods;
                if (apart % periods == 0)
                    assert_true(vectors_outside(layout_of(options, dimensions, cells), dimensions,
                                                apart - 1, apart) <= periods);
            }
            /* With half a last column, some rows are one longer. */
            options.delay_period = 0;
            assert_true(vectors_outside(layout_of(options, dimensions, cells + dimensions / 2),
                                        dimensions, apart - 1, apart + 1) <= 2);
        }
    }
    const bl_layout_options standard = {BL_SEPARATION_Q_DELAY, .interleaving = BL_CELLS_ON};
    assert_true(vectors_outside(layout_of(standard, 2, 10800), 2, 2000, 10800) > 100);
}

static void check_distinct(const uint32_t *items, size_t count, size_t limit)
{
    bool *is_taken = NEW(bool, limit);
    for (size_t n = 0; n < count; n++) {
        if (items[n] >= limit || is_taken[items[n]])
            FAIL("item %zu of %zu is %u", n, count, items[n]);
        is_taken[items[n]] = true;
    }
}

TEST(every_layout_is_one_to_one)
{
    for (size_t cells = 1; cells < 70; cells++)
        for (size_t kind = 0; kind < 24; kind++) {
            const bl_layout_options options = {kind % 4, kind / 4 % 2, 0,
                                               kind % 4 < 2 ? BL_CELLS_ON : BL_CELLS_OFF, false};
            const bl_layout *layout = layout_of(options, 2 << kind / 8, cells);
            check_distinct(layout->slot, 2 * cells, layout->stride + cells);
        }
    for (size_t cells = 1024; cells <= BL_MAX_INTERLEAVED_CELLS; cells *= 2) {
        uint32_t *to;
        OK(bl_cell_permutation(cells, &arena, &to, &error));
        check_distinct(to, cells, cells);
    }
}

/* In the steady state a frame holds run k of the blocks that began k frames earlier. */
TEST(frames_are_filled_exactly)
{
    const bl_framing_options cases[] = {
        {7, 3, 1, 1, 0}, {4, 0, 3, 2, 0}, {5, 1, 4, 3, 0}, {3, 0, 7, 4, 1000}, {1, 1, 1, 5, 333}};
    for (const bl_framing_options *o = cases; o < cases + BL_COUNT(cases); o++) {
        const size_t cells = 115, length = o->frame_cells ? o->frame_cells : o->fec_blocks * cells;
        uint32_t *all = NEW(uint32_t, o->fec_blocks * cells);
        for (size_t block = 0; block < o->fec_blocks; block++) {
            const uint32_t *times = times_of(*o, cells, block);
            for (size_t c = 0; c < cells; c++)
                all[block * cells + c] = times[c] % length;
        }
        check_distinct(all, o->fec_blocks * cells, length);
    }
    /* Two slices, half a frame apart, of two frames. */
    const uint32_t *times = times_of((bl_framing_options){1, 0, 2, 2, 100}, 8, 0);
    assert_memory_equal(times, ((uint32_t[]){0, 1, 50, 51, 102, 103, 152, 153}), 8 * sizeof *times);
    /* Of 7 FEC blocks in 3 TI blocks, the last has three. */
    assert_int_equal(times_of(cases[0], 115, 2)[1], 2 * 115 + 10);
    assert_int_equal(times_of(cases[0], 115, 4)[1], 4 * 115 + 15);
}

/* The second embodiment moves whole symbols, and leaves their components as far apart. */
TEST(the_permutation_before_rotation_moves_symbols)
{
    bl_link_request options = default_link();
    options.modcod = "dvbt2/16qam-1/2/short";
    options.rotation.name = "standard";
    options.layout.separation = BL_SEPARATION_ROW_COLUMN;
    uint8_t *payload = NEW(uint8_t, 16200);
    for (size_t n = 0; n < 16200; n++)
        payload[n] = uniform() < 0.5;
    const test_rig plain = transmitted(options, BL_SIMD_PORTABLE, payload);
    options.layout.interleaving = BL_CELLS_BEFORE_ROTATION;
    const test_rig moved = transmitted(options, BL_SIMD_PORTABLE, payload);
    uint32_t *to;
    OK(bl_cell_permutation(4050, &arena, &to, &error));
    for (size_t s = 0; s < 4050; s++)
        assert_true(moved.view.symbols->i[to[s]] == plain.view.symbols->i[s] &&
                    moved.view.symbols->q[to[s]] == plain.view.symbols->q[s]);
    assert_true(vectors_outside(moved.link->layout, 2, 2024, 2025) <= 1);
}

TEST(impossible_layouts_are_refused)
{
    bl_results *none;
#define LINK "modcod=dvbt2/qpsk-1/2/short esn0=1 "
    REFUSED(try_job("simulate", LINK "rotation=29 separation=row-column delay_period=7", &none),
            "delay_period: must be a multiple of 2");
    REFUSED(
        try_job("simulate", LINK "rotation=29 separation=row-column cell_interleaver=on", &none),
        "would undo");
    REFUSED(try_job("simulate", LINK "rotation=29 separation=carriers ti_blocks=1", &none),
            "carriers takes no time");
    REFUSED(try_job("simulate", LINK "separation=row-column", &none), "has no effect");
    REFUSED(try_job("simulate", LINK "ti_blocks=2", &none), "more than the 1 fec_blocks");
    REFUSED(try_job("simulate", LINK "frame_cells=100", &none), "alone take 8100");
    REFUSED(try_job("simulate", LINK "frame_cells=2e9 frame_interleaver=2", &none), "span more");
    REFUSED(try_job("simulate", "modcod=dvbs2/qpsk-1/2 esn0=1 interleaver=dvbt2", &none),
            "needs a DVB-T2 modcod");
}

int main(void)
{
    RUN(T(figures_5_to_8), T(figure_14), T(components_lie_a_block_over_d_apart),
        T(every_layout_is_one_to_one), T(frames_are_filled_exactly),
        T(the_permutation_before_rotation_moves_symbols), T(impossible_layouts_are_refused));
}
