/* Cross QAM, and links with uncoded bits. */
#include "io/table.h"
#include "link/transmit.h"
#include "tests/support.h"

typedef struct {
    size_t size;
    int i[2048], q[2048];
} grid;

/* On the odd integers, which the innermost point gives. */
static grid grid_of(size_t bits, bl_folding folding, size_t coded)
{
    const bl_constellation *points;
    OK(bl_cross_create(bits, (bl_cross_options){folding, coded}, &arena, &points, &error));
    grid g = {.size = points->size};
    double unit = HUGE_VAL;
    for (size_t k = 0; k < g.size; k++)
        unit = fmin(unit, fabs(points->i[k]));
    for (size_t k = 0; k < g.size; k++) {
        g.i[k] = (int)lround(points->i[k] / unit);
        g.q[k] = (int)lround(points->q[k] / unit);
        assert_true(g.i[k] % 2 != 0 && g.q[k] % 2 != 0);
    }
    return g;
}

TEST(foldings_are_one_to_one_with_the_stated_energy_and_shared_bits)
{
    static const int rectangle[] = {26, 106, 426, 1706}, cross[] = {20, 82, 330, 1322};
    for (size_t bits = 5; bits <= 11; bits += 2) {
        for (bl_folding folding = BL_FOLDING_1; folding <= BL_FOLDING_GRAY; folding++) {
            for (size_t coded = 2; coded <= BL_MIN(bits - 3, (size_t)6); coded += 2) {
                const grid g = grid_of(bits, folding, folding == BL_FOLDING_GRAY ? 0 : coded);
                const size_t of_q = ((size_t)1 << coded / 2) - 1, of_i = of_q << coded / 2;
                size_t energy = 0;
                for (size_t a = 0; a < g.size; a++) {
                    energy += g.i[a] * g.i[a] + g.q[a] * g.q[a];
                    for (size_t b = 0; b < a; b++) {
                        const bool same_column = g.i[a] == g.i[b], same_row = g.q[a] == g.q[b];
                        if ((same_column && same_row) ||
                            (folding != BL_FOLDING_GRAY &&
                             (a ^ b) & (same_column * of_i | same_row * of_q)))
                            FAIL("labels %zu and %zu of %zu, folding %d", a, b, g.size,
                                 folding + 1);
                    }
                }
                assert_int_equal(
                    energy,
                    g.size * (folding == BL_FOLDING_NONE ? rectangle : cross)[(bits - 5) / 2]);
            }
        }
    }
}

/* The corner (15, 7) of 128 points has S = 2, equal signs and Q above 2S; (-15, 1) has neither. */
TEST(each_variant_moves_its_blocks_as_the_patent_says)
{
    static const int expected[4][4] = {
        {-1, -9, -7, 9}, {-1, 11, -7, -11}, {7, -9, 1, 9}, {7, 11, 1, -11}};
    const grid from = grid_of(7, BL_FOLDING_NONE, 4);
    for (bl_folding folding = BL_FOLDING_1; folding <= BL_FOLDING_4; folding++) {
        const grid to = grid_of(7, folding, 4);
        for (size_t k = 0; k < 128; k++) {
            const int *place = from.i[k] == 15 && from.q[k] == 7    ? expected[folding]
                               : from.i[k] == -15 && from.q[k] == 1 ? expected[folding] + 2
                                                                    : NULL;
            if (place)
                assert_true(to.i[k] == place[0] && to.q[k] == place[1]);
            else if (abs(from.i[k]) < 12)
                assert_true(to.i[k] == from.i[k] && to.q[k] == from.q[k]);
        }
    }
}

/* The mean number of bits in which a point differs from its neighbours: 7/6, and 1 + 1/sqrt(2M) +
 * 1/(3M) above (Smith, 1975). */
TEST(the_quasi_gray_cross_has_its_known_penalty)
{
    for (size_t bits = 5; bits <= 9; bits += 2) {
        const grid g = grid_of(bits, BL_FOLDING_GRAY, 0);
        const double size = (double)g.size;
        double penalty = 0;
        for (size_t a = 0; a < g.size; a++) {
            double neighbours = 0, wrong = 0;
            for (size_t b = 0; b < g.size; b++) {
                const bool is_next = abs(g.i[a] - g.i[b]) + abs(g.q[a] - g.q[b]) == 2;
                neighbours += is_next;
                wrong += is_next * __builtin_popcountl(a ^ b);
            }
            penalty += wrong / neighbours / size;
        }
        NEAR(penalty, bits == 5 ? 7.0 / 6 : 1 + 1 / sqrt(2 * size) + 1 / (3 * size), 1e-9);
    }
}

static test_rig received(const char *name, bl_folding folding, size_t coded, bl_simd tier,
                         double n0)
{
    bl_link_request options = default_link();
    options.codec.code = "dvbs2-short-1_2";
    options.constellation = name;
    options.points.cross = (bl_cross_options){folding, coded};
    options.channel.kind = folding % 2 * 2; /* awgn or rice */
    test_rig rig = rig_of(options, tier);
    bl_chain_send(rig.chain, &(bl_random){1, 2, 3}, n0);
    bl_chain_demap(rig.chain, NULL);
    return rig;
}

TEST(per_axis_llrs_are_those_of_one_axis_on_every_tier)
{
    for (size_t trial = 0; trial < 8; trial++) {
        const size_t coded = 2 + trial / 4 * 2;
        const test_rig rig = received("cross128", trial % 4, coded, BL_SIMD_PORTABLE, 0.01);
        const bl_constellation *points = bl_link_points(rig.link);
        const bl_cells *y = rig.view.symbols;
        for (size_t n = 0; n < 200 * coded; n++) {
            const size_t s = n / coded, bit = 7 - coded + n % coded;
            const bool is_q = n % coded >= coded / 2;
            const double gain = y->gain_i ? y->gain_i[s] : 1;
            double sums[2] = {0};
            for (size_t k = 0; k < 128; k++)
                sums[bl_label_bit(k, bit, 7)] += exp(
                    -pow((is_q ? y->q : y->i)[s] - gain * (is_q ? points->q : points->i)[k], 2) /
                    y->n0);
            if (gain > 0.7 && fabs(log(sums[0] / sums[1])) <
                                  6) /* where a second level of a class does not count */
                NEAR(rig.view.llr_planes[bit * y->stride + s], log(sums[0] / sums[1]), 0.1);
        }
        EACH_TIER (tier)
            assert_memory_equal(received("cross128", trial % 4, coded, tier, 0.01).view.llr_planes,
                                rig.view.llr_planes, 7 * y->stride * sizeof(float));
    }
}

/* With the coded bits right, 16-QAM's subsets are squares of side 4 / sqrt(10). */
TEST(uncoded_bits_meet_the_closed_form_of_their_subset)
{
    char text[400] = "label,i,q\n";
    for (int k = 0; k < 16; k++)
        sprintf(text + strlen(text), "%d,%d,%d\n", k, k / 8 * 4 + k / 2 % 2 * 2 - 3,
                k / 4 % 2 * 4 + k % 2 * 2 - 3);
    write_file("partitioned.csv", text);
    const bl_results *r =
        job("simulate", "code=dvbs2-short-1_4 constellation=partitioned.csv coded_bits=2 esn0=11 "
                        "max_frames=100 errors=1000 decoder=fast,bp");
    const double ber = erfc(sqrt(0.4 * pow(10, 1.1))) / 2, bits = 100 * 16200.0;
    for (size_t row = 0; row < 2; row++) {
        NEAR(AT(r, row, "uncoded_ber"), ber, 4 * sqrt(ber / bits));
        NEAR(AT(r, row, "coded_bit_errors"), 0, 0);
        NEAR(AT(r, row, "bit_errors"), AT(r, row, "uncoded_bit_errors"), 0);
        NEAR(AT(r, row, "ber"), AT(r, row, "bit_errors") / (100 * (3240 + 16200.0)), 1e-15);
        NEAR(AT(r, row, "ebn0_db"), 11 - 10 * log10((3240 + 16200.0) / 8100), 1e-9);
    }
}

TEST(every_cross_comes_back_without_noise)
{
    const bl_results *r =
        job("simulate",
            "modcod=dvbs2/qpsk-2/3/short constellation=cross512,cross2048 folding=1,2,3,4,none "
            "coded_bits=2,4,6 esn0=60 max_frames=1 demapper=auto,max-log");
    assert_int_equal(bl_results_rows(r), 60);
    for (size_t row = 0; row < 60; row++)
        NEAR(AT(r, row, "bit_errors"), 0, 0);
}

static void check_labels(void *context, const bl_cells *cells)
{
    const bl_constellation *points = context;
    for (size_t s = 0; s < 8; s++) /* the first uncoded plane is 10000000, and all else is 0 */
        NEAR(cells->i[s], points->i[s == 0 ? 16 : 0], 1e-6);
}

TEST(the_uncoded_payload_follows_the_coded_one)
{
    bl_link_request options = default_link();
    options.codec.code = "dvbs2-short-1_2";
    options.constellation = "cross32";
    const bl_link *link = rig_of(options, bl_simd_best()).link;
    uint8_t payload[(7200 + 3 * 8100) / 8 + 1] = {[900] = 0x80};
    bl_constellation points = *bl_link_points(link);
    OK(bl_transmit(link, bl_simd_best(), payload, sizeof payload, check_labels, &points, &arena,
                   &error));
}

TEST(impossible_crosses_are_refused)
{
    bl_results *none;
#define LINK "code=dvbs2-short-1_2 esn0=9 "
    REFUSED(try_job("simulate", LINK "constellation=cross32 coded_bits=4", &none),
            "an even number up to 2, or all 5");
    REFUSED(try_job("simulate", LINK "constellation=cross128 folding=gray coded_bits=4", &none),
            "all its 7 bits");
    REFUSED(
        try_job("simulate", LINK "constellation=cross128 folding=gray demapper=per-axis", &none),
        "per-axis needs");
    REFUSED(try_job("simulate", LINK "constellation=8psk coded_bits=2 demapper=per-axis", &none),
            "per-axis needs");
    REFUSED(try_job("simulate", LINK "constellation=qam16 folding=2", &none), "has no effect");
    REFUSED(try_job("simulate", LINK "constellation=qam16 coded_bits=5", &none), "only 4 bits");
}

TEST(the_usual_crosses_have_names_and_code_all_their_bits)
{
    for (size_t bits = 5; bits <= 11; bits += 2) {
        const size_t size = (size_t)1 << bits;
        const bl_results *r = job(
            "simulate", "code=dvbs2-normal-1_2 constellation=qam%zu esn0=50 max_frames=1", size);
        NEAR(AT(r, 0, "efficiency"), (double)bits / 2, 1e-3);
        NEAR(AT(r, 0, "frame_errors"), 0, 0);
        const bl_constellation *named = r->extras[0].constellation, *gray;
        OK(bl_cross_create(bits, (bl_cross_options){.folding = BL_FOLDING_GRAY}, &arena, &gray,
                           &error));
        assert_memory_equal(named->i, gray->i, size * sizeof *gray->i);
        assert_memory_equal(named->q, gray->q, size * sizeof *gray->q);
    }
}

static bool table_shows_efficiency(const char *constellations)
{
    char text[2000] = "";
    FILE *stream = fmemopen(text, sizeof text - 1, "w");
    if (!stream)
        FAIL("no memory");
    bl_table_write(job("simulate", "code=dvbs2-short-4_5 constellation=%s esn0=30 max_frames=1",
                       constellations),
                   BL_FORMAT_TABLE, stream);
    fclose(stream);
    return strstr(text, "efficiency") != NULL;
}

/* cross32 sends three of its five bits uncoded. */
TEST(a_table_shows_the_efficiency_if_its_rows_differ_in_it)
{
    assert_true(table_shows_efficiency("cross32,32psk"));
    assert_false(table_shows_efficiency("dvbs2/32apsk-4/5,32psk"));
}

int main(void)
{
    RUN(T(foldings_are_one_to_one_with_the_stated_energy_and_shared_bits),
        T(each_variant_moves_its_blocks_as_the_patent_says),
        T(the_quasi_gray_cross_has_its_known_penalty),
        T(per_axis_llrs_are_those_of_one_axis_on_every_tier),
        T(uncoded_bits_meet_the_closed_form_of_their_subset),
        T(every_cross_comes_back_without_noise), T(the_uncoded_payload_follows_the_coded_one),
        T(impossible_crosses_are_refused), T(the_usual_crosses_have_names_and_code_all_their_bits),
        T(a_table_shows_the_efficiency_if_its_rows_differ_in_it));
}
