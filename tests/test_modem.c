#include "modem/demappers/enumeration.h"
#include "modem/demappers/interpolated.h"
#include "points/constellation_csv.h"
#include "points/named.h"
#include "tests/support.h"

enum { CELLS = 64 };

typedef struct {
    float i[CELLS], q[CELLS], gain_i[CELLS], gain_q[CELLS];
    bool has_gains;
    double n0;
    const float *priors;
} reception;

static float *demap(const bl_constellation *points, bl_terms kind, bl_simd tier, reception y)
{
    const bl_mapper *mapper;
    OK(bl_mapper_create(points, &arena, &mapper, &error));
    const bl_cells cells = {
        CELLS, CELLS, y.i, y.q, y.has_gains ? y.gain_i : NULL, y.has_gains ? y.gain_q : NULL, y.n0};
    float *planes = NEW(float, points->bits *CELLS);
    BL_KERNEL(bl_enumerate_symbols, tier)
    (mapper, kind, &cells, y.priors, NEW(float, bl_symbol_scratch(points)), planes);
    return planes;
}

TEST(bpsk_llrs_follow_gain_and_noise)
{
    const double cases[][3] = {{1, 0.5, 2.4}, {1, 0.25, 4.8}, {0.8, 0.5, 1.92}};
    for (size_t c = 0; c < BL_COUNT(cases); c++) {
        const reception y = {{0.3F}, {5}, {(float)cases[c][0]}, {1}, cases[c][0] != 1, cases[c][1]};
        NEAR(demap(constellation("bpsk"), BL_SUM_OF_TERMS, bl_simd_best(), y)[0], cases[c][2],
             1e-6);
    }
}

/* The definition, over all the points. */
static double defined_llr(const bl_constellation *points, bl_terms kind, const reception *y,
                          size_t s, size_t bit)
{
    long double sums[2] = {0, 0};
    for (size_t k = 0; k < points->size; k++) {
        const double distance =
            hypot(y->i[s] - y->gain_i[s] * points->i[k], y->q[s] - y->gain_q[s] * points->q[k]);
        long double term = expl(-distance * distance / y->n0);
        for (size_t other = 0; y->priors && other < points->bits; other++)
            if (other != bit && k >> (points->bits - 1 - other) & 1)
                term *= expl(-y->priors[other * CELLS + s]);
        long double *sum = &sums[k >> (points->bits - 1 - bit) & 1];
        *sum = kind == BL_SUM_OF_TERMS ? *sum + term : fmaxl(*sum, term);
    }
    return (double)logl(sums[0] / sums[1]);
}

static reception random_reception(const bl_constellation *points, bool has_gains, double n0)
{
    reception y = {.has_gains = has_gains, .n0 = n0};
    for (size_t s = 0; s < CELLS; s++) {
        const size_t k = (size_t)(uniform() * (double)points->size);
        y.gain_i[s] = has_gains ? (float)(1.5 * uniform()) : 1;
        y.gain_q[s] = has_gains ? (float)(1.5 * uniform()) : 1;
        y.i[s] = (float)(y.gain_i[s] * points->i[k] + sqrt(n0 / 2) * gaussian());
        y.q[s] = (float)(y.gain_q[s] * points->q[k] + sqrt(n0 / 2) * gaussian());
    }
    return y;
}

TEST(llrs_match_their_definition_and_are_the_same_on_every_tier)
{
    const char *names[] = {"bpsk",
                           "qpsk",
                           "8psk",
                           "qam16",
                           "qam4096",
                           "64psk",
                           "dvbs2/32apsk-3/4",
                           "dvbs2x/256apsk-2/3-L",
                           write_file("diagonal.csv", "label,i,q\n0,1,2\n1,-3,1\n"),
                           write_file("wide.csv", "label,i,q\n000,3,1\n001,1,1\n010,-3,1\n011,-1,"
                                                  "1\n100,3,-2\n101,1,-2\n110,-3,-2\n111,-1,-2\n")};
    for (size_t trial = 0; trial < 16 * BL_COUNT(names); trial++) {
        const bl_constellation *points = constellation(names[trial / 16]);
        const bl_terms kind = trial & 1 ? BL_LARGEST_TERM : BL_SUM_OF_TERMS;
        reception y = random_reception(points, trial & 2, trial & 4 ? 1 : 0.02);
        float *priors = NEW(float, points->bits *CELLS);
        for (size_t at = 0; at < points->bits * CELLS; at++)
            priors[at] = (float)(3 * gaussian());
        y.priors = trial & 8 ? priors : NULL;
        const float *llrs = demap(points, kind, BL_SIMD_PORTABLE, y);
        for (size_t at = 0; at < points->bits * CELLS; at++) {
            const double expected = defined_llr(points, kind, &y, at % CELLS, at / CELLS);
            if (fabs(expected) < 50 || kind == BL_LARGEST_TERM)
                NEAR(llrs[at], expected, 2e-4);
            else
                assert_true(llrs[at] * copysign(1, expected) > 49.9);
        }
        EACH_TIER (tier)
            assert_memory_equal(demap(points, kind, tier, y), llrs,
                                points->bits * CELLS * sizeof(float));
    }
}

/* Bilinear interpolation misses by up to h^2 f'' / 8 on each axis. With h = sigma / 2, and LLRs
 * that bend by up to (d / sigma^2)^2 / 4 between points d apart, that is 0.3 for points 6 sigma
 * apart. The last has too many nodes for a grid. */
TEST(interpolated_llrs_are_close_to_their_definition)
{
    const char *names[] = {"dvbs2/32apsk-3/4", "dvbs2x/256apsk-3/4", "cross2048", "8psk"};
    const double n0[] = {0.05, 0.01, 0.0015, 1e-4};
    for (size_t c = 0; c < BL_COUNT(names); c++) {
        const bl_constellation *points = constellation(names[c]);
        const bl_modem_options options = {points,
                                          .demapper = index_of(bl_demapper_names, "interpolated")};
        const bl_modem *modem;
        void *grid;
        float *llrs = NEW(float, points->bits *CELLS);
        OK(bl_modem_create(&options, &arena, &modem, &error));
        OK(modem->demapper->create_workspace(modem, &arena, &grid, &error));
        for (int trial = 0; trial < 2; trial++) { /* the grid must follow the noise */
            reception y = random_reception(points, false, n0[c] * (2 - trial));
            const bl_cells cells = {CELLS, CELLS, y.i, y.q, .n0 = y.n0};
            modem->demapper->demap(modem, grid,
                                   &(bl_reception){bl_simd_best(), modem->mapper, &cells}, llrs);
            for (size_t at = 0; at < points->bits * CELLS; at++) {
                const double expected =
                    defined_llr(points, BL_SUM_OF_TERMS, &y, at % CELLS, at / CELLS);
                NEAR(fmax(-50, fmin(llrs[at], 50)), fmax(-50, fmin(expected, 50)),
                     0.3 + 0.02 * fmin(fabs(expected), 50));
            }
        }
        assert_int_equal(((const bl_llr_grid *)grid)->side == 0, c == 3);
    }
    const bl_results *rates =
        job("capacity", "constellation=dvbs2x/256apsk-3/4 esn0=20 demapper=exact,interpolated");
    NEAR(AT(rates, 1, "bicm"), AT(rates, 0, "bicm"), 5e-4);
}

TEST(llrs_stay_finite_at_any_snr_and_vanish_without_gain)
{
    const char *names[] = {"qam256", "dvbs2x/256apsk-3/4", "qpsk"};
    const double n0[] = {1e-6, 1e-10, 1e-30};
    for (size_t trial = 0; trial < 18; trial++) {
        const bl_constellation *points = constellation(names[trial / 6]);
        reception y = {.n0 = n0[trial % 3]};
        for (size_t s = 0; s < CELLS; s++) {
            y.i[s] = (float)points->i[s * 37 % points->size];
            y.q[s] = (float)points->q[s * 37 % points->size];
        }
        const float *llrs = demap(points, trial % 2, bl_simd_best(), y);
        y.has_gains = true;
        const float *faded = demap(points, trial % 2, bl_simd_best(), y);
        for (size_t at = 0; at < points->bits * CELLS; at++) {
            assert_true(isfinite(llrs[at]) && fabsf(llrs[at]) > 20);
            assert_int_equal(llrs[at] < 0, bl_label_bit(at % CELLS * 37 % points->size, at / CELLS,
                                                        points->bits));
            NEAR(faded[at], 0, 0);
        }
    }
}

TEST(the_mapper_follows_the_labels_of_a_file)
{
    bl_link_request options = default_link();
    options.constellation = write_file("pam.csv", "label,i,q\n10,-3,0\n00,-1,0\n11,1,0\n01,3,0\n");
    options.codec.frame_bits = 8;
    const test_rig rig = transmitted(options, bl_simd_best(), (uint8_t[]){1, 0, 0, 0, 1, 1, 0, 1});
    for (int s = 0; s < 4; s++)
        NEAR(rig.view.cells->i[s], (2 * s - 3) / sqrt(5), 1e-7);
}

TEST(named_constellations_have_unit_power_and_gray_labels)
{
    for (size_t n = 0; n < bl_named_constellations.count; n++) {
        if (strstr(bl_named_constellation_summary(n), "cross"))
            continue;
        const bl_constellation *points = constellation(bl_names_at(bl_named_constellations, n));
        double power = 0, least = HUGE_VAL;
        for (size_t k = 0; k < points->size; k++) {
            power += pow(points->i[k], 2) + pow(points->q[k], 2);
            least = k ? fmin(least, hypot(points->i[k] - points->i[0], points->q[k] - points->q[0]))
                      : least;
        }
        NEAR(power / (double)points->size, 1, 1e-12);
        for (size_t a = 0; a < points->size; a += 1 + points->size / 50)
            for (size_t b = 0; b < points->size; b++)
                if (a != b &&
                    hypot(points->i[a] - points->i[b], points->q[a] - points->q[b]) < 1.001 * least)
                    assert_int_equal(__builtin_popcountl(a ^ b), 1);
    }
    NEAR(constellation("qam16")->i[6], 0.316228, 1e-6); /* DVB-T2's 0110 */
    NEAR(constellation("qam16")->q[6], -0.948683, 1e-6);
    for (size_t k = 0; k < 8; k++) {
        NEAR(constellation("8psk")->i[k], constellation("dvbs2/8psk-2/3")->i[k], 1e-6);
        NEAR(constellation("8psk")->q[k], constellation("dvbs2/8psk-2/3")->q[k], 1e-6);
    }
}

static bl_status read_points(const char *text)
{
    const bl_constellation *points;
    return bl_catalogue_constellation(catalogue(), write_file("points.csv", text), NULL, &arena,
                                      &points, &error);
}

TEST(bad_constellations_are_refused_with_their_cause)
{
    REFUSED(read_points("label,i,q\n0,0,0\n1,0,0\n"), "points.csv: all points are zero");
    REFUSED(read_points("label,i,q\n0,1,0\n1,nan,0\n"),
            "points.csv:3: 'nan' is not a finite number");
    REFUSED(read_points("label,i,q\n1,1,0\n\n1,-1,0\n"),
            "points.csv:4: this label is already on line 2");
    REFUSED(read_points("label,i,q\n0,1,0\n10,-1,0\n"), "points.csv:3: 10 is not a binary label");
    REFUSED(read_points("label,i,q\n0,1,0\n2,-1,0\n"), "points.csv:3: 2 is not a decimal label");
    REFUSED(read_points("label,i,q\n0,1,0\n1,,0\n"), "points.csv:3: expected 3 fields");
    REFUSED(read_points("label,i,q\n0,1,0\n1,-1\n"), "points.csv:3: expected 3 fields");

    REFUSED(read_points("# radius angle\n1 0\n1 3.14\n"), "polar");
    REFUSED(read_points(""), "empty");
    char twelve[400] = "label,i,q\n", label[BL_MAX_LABEL_BITS + 1];
    for (size_t k = 0; k < 12; k++) {
        bl_label_text(k, 4, label);
        snprintf(twelve + strlen(twelve), 40, "%s,%zu,1\n", label, k);
    }
    REFUSED(read_points(twelve), "12 points: their number must be a power of two");
}

TEST(coincident_points_and_windows_files_are_accepted)
{
    OK(read_points("label,i,q\n00,1,0\n01,1,0\n10,-1,0\n11,0,1\n"));
    OK(read_points("\xef\xbb\xbfLabel, I, Q\r\n1, -2e300, 0\r\n0, 2e300, 0\r\n"));
    assert_true(bl_constellation_equal(constellation("points.csv"), constellation("bpsk")));
}

TEST(doubtful_columns_are_never_guessed)
{
    OK(read_points("# q i\n0 1\n0 -1\n"));
    assert_true(bl_constellation_equal(constellation("points.csv"), constellation("bpsk")));
    OK(read_points("bits,symbol,i,q\n1,0,-1,0\n0,1,1,0\n"));
    assert_true(bl_constellation_equal(constellation("points.csv"), constellation("bpsk")));
    OK(read_points(",0,1\n0,1e3,0e0\n1,-1e3,0e0\n"));
    assert_true(bl_constellation_equal(constellation("points.csv"), constellation("bpsk")));
    OK(read_points("1e3,0e3\n-1e3,0e3\n"));
    assert_true(bl_constellation_equal(constellation("points.csv"), constellation("bpsk")));
    const bl_constellation *points;
    REFUSED(bl_catalogue_constellation(catalogue(), write_file("axis.csv", "level\n0,447\n1,342\n"),
                                       &(bl_points_options){.symmetry = BL_SYMMETRY_AXIS}, &arena,
                                       &points, &error),
            "its commas may be decimal");
}

TEST(a_written_constellation_reads_back)
{
    const char *csv;
    OK(bl_constellation_to_csv(constellation("dvbs2x/128apsk-3/4"), &arena, &csv, &error));
    assert_true(bl_constellation_equal(constellation(write_file("copy.csv", csv)),
                                       constellation("dvbs2x/128apsk-3/4")));
}

/* Which codeword bit each label bit of each symbol carries. */
static size_t *sources(const char *kind, uint64_t seed, size_t bits, size_t symbols)
{
    const bl_interleaver *interleaver;
    OK(bl_interleaver_create(kind, seed, bits, bits * symbols, &arena, &interleaver, &error));
    const size_t count = bits * symbols;
    uint8_t *codeword = NEW(uint8_t, count), *planes = NEW(uint8_t, count);
    float *marked = NEW(float, count), *back = NEW(float, count);
    size_t *found = NEW(size_t, count);
    for (size_t i = 0; i < count; i++)
        codeword[i] = (uint8_t)i;
    bl_interleave(interleaver, codeword, planes, symbols);
    for (size_t i = 0; i < count; i++) {
        marked[i] = planes[i];
        found[i % symbols * bits + i / symbols] = planes[i];
    }
    bl_deinterleave(interleaver, marked, symbols, back);
    float *forth = NEW(float, count);
    bl_interleave_llrs(interleaver, back, forth, symbols);
    assert_memory_equal(forth, marked, count * sizeof(float));
    for (size_t i = 0; i < count; i++)
        NEAR(back[i], i, 0);
    return found;
}

TEST(interleavers_move_bits_as_described)
{
    assert_memory_equal(sources("none", 0, 3, 2), ((size_t[]){0, 1, 2, 3, 4, 5}),
                        6 * sizeof(size_t));
    assert_memory_equal(sources("none", 0, 2, 3), ((size_t[]){0, 1, 2, 3, 4, 5}),
                        6 * sizeof(size_t));
    assert_memory_equal(sources("columns", 0, 3, 2), ((size_t[]){0, 2, 4, 1, 3, 5}),
                        6 * sizeof(size_t));
    assert_memory_equal(sources("120", 0, 3, 2), ((size_t[]){2, 4, 0, 3, 5, 1}),
                        6 * sizeof(size_t));
    assert_int_equal(sources("ba9876543210", 0, 12, 2)[0], 22);
    assert_memory_equal(sources("random", 5, 4, 60), sources("random", 5, 4, 60),
                        240 * sizeof(size_t));
    assert_memory_not_equal(sources("random", 5, 4, 60), sources("random", 6, 4, 60),
                            240 * sizeof(size_t));
    const bl_interleaver *interleaver;
    REFUSED(bl_interleaver_create("011", 0, 3, 2, &arena, &interleaver, &error),
            "each of 012 once");
    REFUSED(bl_interleaver_create("0123", 0, 3, 2, &arena, &interleaver, &error),
            "each of 012 once");
}

int main(void)
{
    RUN(T(bpsk_llrs_follow_gain_and_noise),
        T(llrs_match_their_definition_and_are_the_same_on_every_tier),
        T(interpolated_llrs_are_close_to_their_definition),
        T(llrs_stay_finite_at_any_snr_and_vanish_without_gain),
        T(the_mapper_follows_the_labels_of_a_file),
        T(named_constellations_have_unit_power_and_gray_labels),
        T(bad_constellations_are_refused_with_their_cause),
        T(coincident_points_and_windows_files_are_accepted), T(doubtful_columns_are_never_guessed),
        T(a_written_constellation_reads_back), T(interleavers_move_bits_as_described));
}
