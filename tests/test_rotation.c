/* Rotations, their demappers and their capacity. */
#include "tests/support.h"

static bl_link_request rotated(const char *points, const char *rotation, size_t dimensions,
                               const char *demapper)
{
    bl_link_request options = default_link();
    options.constellation = points;
    options.rotation = (bl_rotation_options){rotation, dimensions};
    options.demapper = index_of(bl_demapper_names, demapper);
    return options;
}

/* Patent ES 2 372 651. Its figures number the Gray bits in their own ways, so each of its bits must
 * be one of ours, or the inverse of one. */
TEST(uniform_rotation_gives_the_patents_tables)
{
    bl_row row;
    bl_text text = text_of(SOURCE_DIR "/tests/data/repeated-pam.tsv");
    for (size_t bits = 4; bits <= 6; bits += 2) {
        const size_t size = (size_t)1 << bits;
        const bl_constellation *points = constellation(bits == 4 ? "qam16" : "qam64");
        const bl_matrix *matrix;
        OK(bl_rotation_load(&(bl_rotation_options){"uniform"}, points, &arena, &matrix, &error));
        OK(bl_rotated_constellation(points, matrix, &arena, &points, &error));
        const double scale = sqrt(2 * (double)(size * size - 1) / 3);
        size_t agree[6][6] = {{0}}, matched = 0;
        for (size_t n = 0; n < size; n++) {
            assert_true(bl_text_next_row(&text, &row));
            size_t k = 0;
            while (k < size && hypot(scale * points->i[k] - strtod(row.fields[0], NULL),
                                     scale * points->q[k] - strtod(row.fields[1], NULL)) > 1e-9)
                k++;
            assert_true(k < size);
            for (size_t pair = 0; pair < bits * bits; pair++)
                agree[pair / bits][pair % bits] += (size_t)(row.fields[2][pair / bits] - '0') ==
                                                   bl_label_bit(k, pair % bits, bits);
        }
        for (size_t pair = 0; pair < bits * bits; pair++)
            matched += agree[pair / bits][pair % bits] % size == 0;
        assert_int_equal(matched, bits);
    }
}

TEST(matrices_are_orthogonal)
{
    for (size_t size = 2; size <= 8; size *= 2) {
        const bl_matrix m = bl_matrix_of_angle(size, 33);
        for (size_t pair = 0; pair < size * size; pair++) {
            double sum = 0;
            for (size_t c = 0; c < size; c++)
                sum += m.at[pair / size][c] * m.at[pair % size][c];
            NEAR(sum, pair / size == pair % size, 1e-14);
        }
        NEAR(bl_matrix_degrees(&m), 33, 1e-9);
    }
    bl_matrix m;
    OK(bl_matrix_read(write_file("m.csv", "2,-1\n1,2.001\n"), &arena, &m, &error));
    NEAR(m.at[1][0], 1 / sqrt(5), 3e-4);
    NEAR(hypot(m.at[0][0], m.at[0][1]), 1, 1e-14);
    REFUSED(bl_matrix_read(write_file("m.csv", "1 1\n0 1\n"), &arena, &m, &error),
            "not orthogonal");
    REFUSED(bl_matrix_read(write_file("m.csv", "0 0\n0 0\n"), &arena, &m, &error),
            "not orthogonal");
    REFUSED(bl_matrix_read(write_file("m.csv", "1 0 0\n"), &arena, &m, &error), "m.csv:1");
    REFUSED(bl_matrix_read(write_file("m.csv", "1 0\n"), &arena, &m, &error), "ends after 1");
}

/* The LLR of one bit of the vector that starts at symbol `first`, from its definition. */
static double defined_llr(const test_rig *rig, const float *priors, size_t first, size_t symbol,
                          size_t bit)
{
    const bl_constellation *points = bl_link_points(rig->link);
    const bl_matrix *m = rig->link->modem->options.rotation;
    const bl_cells *y = rig->view.symbols;
    double sums[2] = {0}, best[2] = {-HUGE_VAL, -HUGE_VAL};
    for (size_t all = 0; all < (size_t)1 << points->bits * m->dimensions / 2; all++) {
        double x[8] = {0}, exponent = 0;
        for (size_t s = 0; s < m->dimensions / 2; s++) {
            const size_t label = all >> s * points->bits & (points->size - 1);
            x[2 * s] = points->i[label];
            x[2 * s + 1] = points->q[label];
            for (size_t b = 0; priors && b < points->bits; b++)
                if (bl_label_bit(label, b, points->bits) && (s != symbol || b != bit))
                    exponent -= priors[b * y->stride + first + s];
        }
        for (size_t r = 0; r < m->dimensions; r++) {
            double z = 0;
            for (size_t c = 0; c < m->dimensions; c++)
                z += m->at[r][c] * x[c];
            exponent -= pow((r % 2 ? y->q : y->i)[first + r / 2] -
                                (r % 2 ? y->gain_q : y->gain_i)[first + r / 2] * z,
                            2) /
                        y->n0;
        }
        const size_t value = bl_label_bit(all >> symbol * points->bits, bit, points->bits);
        sums[value] += exp(exponent);
        best[value] = fmax(best[value], exponent);
    }
    return rig->link->modem->chosen == index_of(bl_demapper_names, "exact") ? log(sums[0] / sums[1])
                                                                            : best[0] - best[1];
}

static test_rig received(bl_link_request options, bl_simd tier, double n0, const float *priors)
{
    options.codec.frame_bits = 71 * constellation(options.constellation)->bits;
    options.channel.kind = 1;
    options.channel.erasure = 0.2;
    test_rig rig = rig_of(options, tier);
    bl_chain_send(rig.chain, &(bl_random){1, 2, 3}, n0);
    bl_chain_demap(rig.chain, priors);
    return rig;
}

TEST(enumeration_meets_its_definition)
{
    static const struct {
        const char *points;
        size_t dimensions;
    } cases[] = {{"qam64", 2}, {"8psk", 2}, {"qam16", 4}, {"qpsk", 8}};
    float *priors = NEW(float, (size_t)6 * 128);
    for (size_t n = 0; n < (size_t)6 * 128; n++)
        priors[n] = (float)gaussian();
    for (size_t c = 0; c < 4 * BL_COUNT(cases); c++) {
        const size_t step = cases[c / 4].dimensions / 2;
        const float *known = c & 2 ? priors : NULL;
        const test_rig rig =
            received(rotated(cases[c / 4].points, "21", 2 * step, c & 1 ? "exact" : "max-log"),
                     bl_simd_best(), 0.3, known);
        for (size_t s = 0; s < 71 / step * step; s++)
            for (size_t b = 0; b < bl_link_points(rig.link)->bits; b++)
                NEAR(rig.view.llr_planes[b * 128 + s],
                     defined_llr(&rig, known, s - s % step, s % step, b), 2e-4);
    }
}

TEST(tiers_agree_and_llrs_stay_finite)
{
    static const char *const names[] = {"qpsk", "qam16", "qam4096"};
    for (size_t c = 0; c < 27; c++) {
        const double n0 = (const double[]){1e4, 0.05, 1e-30}[c % 3];
        const bl_link_request options =
            rotated(names[c / 9], "standard", 2 << c / 3 % 3, c < 9 ? "exact" : "reduced");
        const test_rig plain = received(options, BL_SIMD_PORTABLE, n0, NULL);
        EACH_TIER (tier) {
            const test_rig rig = received(options, tier, n0, NULL);
            for (size_t b = 0; b < bl_link_points(rig.link)->bits; b++)
                for (size_t n = b * 128; n < b * 128 + 71; n++)
                    assert_true(isfinite(rig.view.llr_planes[n]) &&
                                rig.view.llr_planes[n] == plain.view.llr_planes[n]);
        }
    }
}

TEST(every_layout_comes_back_without_noise)
{
    const bl_results *r =
        job("simulate", "constellation=qam16,qam256 frame_bits=8008 channel=rice doppler=1e-3 "
                        "esn0=100,300 max_frames=2 rotation=standard dimensions=2,4,8 "
                        "separation=none,dvbt2,carriers,row-column cell_mapping=delay,pairs "
                        "cell_interleaver=auto,before-rotation");
    assert_int_equal(bl_results_rows(r), 120);
    for (size_t row = 0; row < 120; row++)
        NEAR(AT(r, row, "bit_errors"), 0, 0);
}

/* One component alone carries all the bits, so a vector is lost only if both are erased. */
TEST(uniform_rotation_survives_an_erased_component)
{
    const bl_results *r =
        job("simulate",
            "constellation=qam16,qam256 rotation=uniform erasure=0.2 esn0=120 max_frames=20");
    for (size_t row = 0; row < 2; row++)
        NEAR(AT(r, row, "ber"), 0.2 * 0.2 / 2, 0.001); /* 4 standard deviations, for 256 points */
}

TEST(capacities_are_those_of_an_independent_implementation)
{
    static const struct {
        const char *settings;
        double plain, turned;
    } rows[] = {{"constellation=qpsk rotation=off,29 esn0=8", 1.602, 1.689},
                {"constellation=qpsk rotation=off,29 esn0=10 erasure=0.15", 1.469, 1.615},
                {"constellation=qam16 rotation=off,16.8 esn0=15", 3.360, 3.435},
                {"constellation=qam16 rotation=off,16.8 esn0=18 erasure=0.15", 3.097, 3.234}};
    for (size_t n = 0; n < BL_COUNT(rows); n++) {
        const bl_results *r =
            job("capacity", "channel=rayleigh demapper=auto,exact %s", rows[n].settings);
        for (size_t row = 0; row < 4; row++)
            NEAR(AT(r, row, "bicm"), row % 2 ? rows[n].turned : rows[n].plain, 0.004);
    }
}

TEST(on_awgn_rotation_changes_no_rate)
{
    const bl_results *r =
        job("capacity", "constellation=qam16 esn0=10 rotation=standard dimensions=2,4");
    NEAR(AT(r, 0, "bicm"), 3.163579, 1e-5);
    NEAR(AT(r, 1, "bicm"), 3.163579, 2 * AT(r, 1, "bicm_margin"));
    r = job("capacity",
            "constellation=qam256 esn0=22 rotation=standard dimensions=2,8 demapper=reduced");
    for (size_t row = 0; row < 2; row++)
        NEAR(AT(r, row, "bicm"), 6.864765, 2 * AT(r, row, "bicm_margin"));
}

TEST(the_reduced_search_loses_little)
{
    const bl_results *r = job("capacity", "constellation=qam64 esn0=18 channel=rayleigh "
                                          "erasure=0.15 rotation=standard demapper=exact,reduced");
    NEAR(AT(r, 0, "bicm") - AT(r, 1, "bicm"), 0.005, 0.005);
    r = job("capacity", "constellation=qpsk esn0=6 channel=rayleigh erasure=0.15 rotation=standard "
                        "dimensions=4 demapper=exact,reduced");
    NEAR(AT(r, 0, "bicm") - AT(r, 1, "bicm"), 0.01, 0.01);
}

TEST(the_reduced_search_does_not_get_worse_with_snr)
{
    const bl_results *r =
        job("capacity", "constellation=qpsk channel=rayleigh erasure=0.2 rotation=standard "
                        "dimensions=8 demapper=reduced esn0=20,40,80");
    for (size_t row = 1; row < 3; row++)
        assert_true(AT(r, row, "bicm") > AT(r, row - 1, "bicm") - AT(r, row, "bicm_margin"));
}

TEST(the_optimiser_beats_every_other_angle_and_saves_its_matrix)
{
#define CHANNEL "constellation=qpsk channel=rayleigh erasure=0.15 esn0=10 "
    const bl_results *best = job("optimize", CHANNEL "family=rotation save=best.csv out=best.h5");
    const bl_results *others =
        job("capacity", CHANNEL "rotation=best.csv,0,10,20,25,27,29,31,35,45");
    NEAR(AT(others, 0, "bicm"), AT(best, 0, "bicm"), 1e-7);
    for (size_t row = 1; row < 10; row++)
        assert_true(AT(others, row, "bicm") < AT(best, 0, "bicm") + 1e-6);
    job("optimize", CHANNEL "family=rotation save=best.csv out=best.h5 resume=true");
    assert_true(AT(job("optimize", CHANNEL "family=rotation dimensions=4 effort=0.2"), 0, "bicm") >
                AT(best, 0, "bicm") + 0.03);
}

TEST(what_cannot_be_computed_is_refused)
{
    bl_results *none;
    REFUSED(try_job("simulate",
                    "constellation=qam64 rotation=standard dimensions=8 demapper=exact esn0=9",
                    &none),
            "choose reduced");
    REFUSED(try_job("simulate", "constellation=32psk rotation=9 dimensions=8 esn0=9", &none),
            "only evenly spaced");
    REFUSED(try_job("simulate", "constellation=8psk rotation=standard esn0=9", &none),
            "for square QAM");
    REFUSED(try_job("simulate", "constellation=qpsk rotation=standard dimensions=3 esn0=9", &none),
            "2, 4 or 8");
    REFUSED(try_job("simulate", "constellation=qpsk rotation=stand esn0=9", &none),
            "unknown rotation");
    REFUSED(try_job("simulate", "constellation=qpsk rotation=9 channel=rapp csat_n=9", &none),
            "amplifier");
    REFUSED(try_job("simulate",
                    "modcod=dvbt2/64qam-1/2 rotation=9 dimensions=8 demapper_rounds=1 esn0=9",
                    &none),
            "no priors");
    REFUSED(try_job("optimize", "family=rotation size=16 esn0=9", &none),
            "all rotations carry the same");
}

int main(void)
{
    RUN(T(uniform_rotation_gives_the_patents_tables), T(matrices_are_orthogonal),
        T(enumeration_meets_its_definition), T(tiers_agree_and_llrs_stay_finite),
        T(every_layout_comes_back_without_noise), T(uniform_rotation_survives_an_erased_component),
        T(capacities_are_those_of_an_independent_implementation),
        T(on_awgn_rotation_changes_no_rate), T(the_reduced_search_loses_little),
        T(the_reduced_search_does_not_get_worse_with_snr),
        T(the_optimiser_beats_every_other_angle_and_saves_its_matrix),
        T(what_cannot_be_computed_is_refused));
}
