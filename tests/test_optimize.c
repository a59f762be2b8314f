#include "io/results.h"
#include "optimizer/objective.h"
#include "optimizer/rings.h"
#include "points/constellation_csv.h"
#include "tests/data_files.h"

#include <gsl/gsl_sort.h>

/* The points are those of patent ES 2 807 077; the rates are from an independent calculation. */
TEST(nuc1d_regenerates_the_patents_64_points)
{
    const bl_results *r = job("optimize", "family=nuc1d size=64 esn0=11.5 save=nuc.csv");
    NEAR(AT(r, 0, "bicm"), 3.71014, 1e-5);
    NEAR(AT(r, 0, "start_bicm"), 3.62652, 1e-5);
    const bl_constellation *points = constellation("nuc.csv");
    const double patent[] = {1, 2.2794, 4.6229, 7.5291};
    double levels[8];
    assert_true(points->is_separable);
    gsl_sort(memcpy(levels, points->axes[0].levels, sizeof levels), 1, 8);
    for (size_t rank = 0; rank < 4; rank++)
        NEAR(levels[4 + rank] / levels[4], patent[rank], 0.001);
    NEAR(AT(job("capacity", "constellation=nuc.csv esn0=11.5"), 0, "bicm"), AT(r, 0, "bicm"), 1e-9);
    NEAR(AT(job("simulate", "code=dvbs2-short-3_5 constellation=nuc.csv esn0=15 max_frames=3"), 0,
            "fer"),
         0, 0);
}

static double distance_to_nearest(const bl_constellation *points, size_t count, double i, double q)
{
    double least = HUGE_VAL;
    for (size_t k = 0; k < count; k++)
        least = fmin(least, hypot(points->i[k] - i, points->q[k] - q));
    return least;
}

TEST(nuc2d_regenerates_the_patents_16_points)
{
    const double rows[][6] = {{0.5879, 0.4053, 1.0566, 0.6114, 1.29361, 1.25948},
                              {0.4718, 0.2606, 1.2088, 0.4984, 2.47314, 2.42796},
                              {0.5061, 0.2474, 1.2007, 0.4909, 2.84106, 2.80240}};
    const bl_results *r = job("optimize", "family=nuc2d size=16 esn0=2,7,8.5 save=t.csv");
    for (size_t n = 0; n < 3; n++) {
        const bl_constellation *points = r->extras[n].constellation;
        NEAR(AT(r, n, "bicm"), rows[n][4], 1e-5);
        NEAR(AT(r, n, "start_bicm"), rows[n][5], 1e-5);
        for (size_t c = 0; c < 4; c++)
            NEAR(distance_to_nearest(points, 4, rows[n][c], rows[n][c ^ 1]), 0, 0.001);
        for (size_t k = 4; k < 16; k++) { /* w, conj(w), -conj(w), -w */
            NEAR(points->i[k], k < 8 ? points->i[k % 4] : -points->i[k % 4], 1e-12);
            NEAR(points->q[k], k / 4 % 2 ? -points->q[k % 4] : points->q[k % 4], 1e-12);
        }
        for (size_t step = 1; step < r->extras[n].history.count; step++)
            assert_true(r->extras[n].history.values[step] > r->extras[n].history.values[step - 1]);
        NEAR(r->extras[n].history.values[r->extras[n].history.count - 1], rows[n][4], 1e-5);
    }
    assert_true(
        bl_constellation_equal(constellation("t_esn0-8.5.csv"), r->extras[2].constellation));
}

/* The capacities of published constellations; configs/shaping-records.yaml has them all. */
TEST(published_records_are_met)
{
    assert_true(AT(job("optimize", "size=64 esn0=15"), 0, "bicm") > 4.79906 - 1e-4);
    assert_true(AT(job("optimize", "size=128 esn0=18"), 0, "bicm") > 5.76444 - 1e-4);
    assert_true(AT(job("optimize", "family=nuc1d size=4096 esn0=25.55 effort=0.3"), 0, "bicm") >
                8.34761 - 1e-4);
}

TEST(every_familys_gradient_matches_finite_differences)
{
    const bl_fading_law awgn = {1, {1}, {1}};
    const bl_family_options options[] = {
        {&bl_family_nuc1d, "nuc1d", 256, NULL, NULL, NULL, false},
        {&bl_family_nuc2d, "nuc2d", 32, NULL, NULL, NULL, false},
        {&bl_family_nuc2d, "nuc2d", 0, constellation("dvbs2/16apsk-2/3"), NULL, NULL, false},
        {&bl_family_free, "free", 8, NULL, NULL, NULL, false},
        {&bl_family_apsk, "apsk", 0, NULL, "4+8/4+16", NULL, true}};
    for (size_t trial = 0; trial < 4 * BL_COUNT(options); trial++) {
        bl_shape shape;
        bl_design design;
        bl_climber climber;
        bl_rng rng = bl_rng_for(1, trial);
        OK(bl_shape_create(&options[trial / 4], &arena, &shape, &error));
        const bl_problem problem = {&shape, trial % 2, trial / 2 % 2, 0.05, &awgn};
        OK(bl_design_create(&shape, &arena, &design, &error));
        OK(bl_climber_create(&shape, (bl_machine){bl_simd_best(), 1}, &arena, &climber, &error));
        OK(shape.family->start(&shape, 0, 0.1, &rng, design, &error));
        double *gradient = NEW(double, shape.parameters);
        for (size_t p = 0; p < shape.parameters; p++)
            design.x[p] += 0.05 * gaussian();
        bl_design_to_search(&problem, &climber, design);
        bl_objective(&problem, &climber, design, gradient);
        for (size_t p = 0; p < shape.parameters; p++) {
            design.x[p] += 2e-4;
            const double above = bl_objective(&problem, &climber, design, NULL);
            design.x[p] -= 4e-4;
            NEAR(gradient[p], (above - bl_objective(&problem, &climber, design, NULL)) / 4e-4,
                 2e-5);
            design.x[p] += 2e-4;
        }
    }
}

TEST(relabelling_finds_gray_8psk)
{
    write_file("psk.csv",
               "label,i,q\n000,-1,0\n001,1,0\n010,0,1\n011,0,-1\n100,.70710678,.70710678\n"
               "101,.70710678,-.70710678\n110,-.70710678,.70710678\n111,-.70710678,-.70710678\n");
    const bl_results *r = job("optimize", "family=labels constellation=psk.csv esn0=6");
    NEAR(AT(r, 0, "start_bicm"), 1.5148, 1e-4);
    NEAR(AT(r, 0, "cm"), 2.0428, 1e-4);
    NEAR(AT(r, 0, "bicm"), 2.0303, 1e-4);
}

static const char *scrambled(const char *name)
{
    const bl_constellation *points = constellation(name);
    const char *csv;
    for (size_t k = 1; k < points->size; k++) {
        const size_t other = (size_t)(uniform() * (double)(k + 1));
        const double i = points->i[k], q = points->q[k];
        points->i[k] = points->i[other], points->q[k] = points->q[other];
        points->i[other] = i, points->q[other] = q;
    }
    OK(bl_constellation_to_csv(points, &arena, &csv, &error));
    return write_file("scrambled.csv", csv);
}

TEST(relabelling_recovers_the_standards_rates_from_random_labels)
{
    const char *names[] = {"qam64", "dvbs2/32apsk-3/4", "dvbs2x/32apsk-32/45", "dvbs2x/64apsk-7/9"};
    for (size_t n = 0; n < BL_COUNT(names); n++) {
        const double standard =
            AT(job("capacity", "constellation=%s esn0=13", names[n]), 0, "bicm");
        const bl_results *r =
            job("optimize", "family=labels constellation=%s esn0=13", scrambled(names[n]));
        assert_true(AT(r, 0, "start_bicm") < standard - 0.5);
        assert_true(AT(r, 0, "bicm") > standard - 1e-4);
    }
}

/* The ratios of an independent calculation, for the layout of patent ES 2 629 907. */
TEST(apsk_finds_the_ring_ratios_for_a_peak_snr)
{
    const bl_results *r = job(
        "optimize", "family=apsk constellation=dvbs2x/32apsk-32/45 ratios=2,3,4 peak_snr=14.02");
    const double expected[] = {2.49, 2.88, 4.46};
    char *text = strchr(bl_results_text(r, 0, "parameters"), ' ');
    for (size_t n = 0; n < 3; n++)
        NEAR(strtod(text, &text), expected[n], 0.01);
    assert_true(AT(job("optimize", "family=apsk rings=4+8/4+16 peak_snr=14.02"), 0, "bicm") >
                AT(r, 0, "bicm") - 1e-4);
}

TEST(rings_that_share_a_grid_are_laid_out_and_recognised)
{
    bl_rings described, standard;
    OK(bl_rings_parse("4+8/4+16", &arena, &described, &error));
    OK(bl_rings_detect(constellation("dvbs2x/32apsk-32/45"), &arena, &standard, &error));
    assert_memory_equal(standard.grid, ((size_t[]){0, 1, 1, 2}), 4 * sizeof(size_t));
    assert_memory_equal(described.grid, standard.grid, 4 * sizeof(size_t));
    for (size_t a = 0; a < 32; a++) {
        size_t matches = 0;
        for (size_t b = 0; b < 32; b++)
            matches += described.ring[a] == standard.ring[b] &&
                       fabs(remainder(described.angle[a] - standard.angle[b], 2 * M_PI)) < 1e-4;
        assert_int_equal(matches, 1);
    }
}

TEST(a_rate_gives_the_design_that_is_best_at_its_own_snr)
{
    NEAR(AT(job("optimize", "size=16 efficiency=2.47314"), 0, "esn0_db"), 7, 1e-3);
    const bl_results *r = job("optimize", "size=8 rate=2/3 power=peak channel=rayleigh effort=0.3");
    NEAR(AT(r, 0, "bicm"), 2, 1e-6);
    NEAR(AT(job("optimize", "size=8 peak_snr=%.9f channel=rayleigh", AT(r, 0, "peak_snr_db")), 0,
            "bicm"),
         2, 1e-4);
}

/* At high SNR, CM wants the largest least distance. For 8 points in a disc that is a centre and a
 * heptagon, which no quadrant symmetry allows. */
TEST(free_points_under_a_peak_limit_find_the_best_packing)
{
    const bl_constellation *points =
        job("optimize", "family=free size=8 objective=cm peak_snr=16")->extras[0].constellation;
    NEAR(distance_to_nearest(points, 8, 0, 0), 0, 1e-3);
    NEAR(bl_constellation_peak_power(points), 8.0 / 7, 1e-4);
}

TEST(each_goal_does_best_by_its_own_measure)
{
    const bl_results *r =
        job("optimize",
            "size=16 esn0=10 channel=awgn,rayleigh objective=bicm,cm effort=0.3 save=g.csv");
    assert_true(AT(r, 0, "bicm") > AT(r, 1, "bicm") && AT(r, 1, "cm") > AT(r, 0, "cm"));
    const bl_results *crossed =
        job("capacity",
            "constellation=g_channel-awgn_objective-bicm_esn0-10.csv channel=rayleigh esn0=10");
    assert_true(AT(r, 2, "bicm") > AT(crossed, 0, "bicm") + 1e-3);
}

TEST(the_users_start_is_climbed_from_and_keeps_its_mirror_bits)
{
    const bl_results *r = job("optimize", "constellation=dvbs2/16apsk-2/3 esn0=9 effort=0");
    const bl_constellation *start = constellation("dvbs2/16apsk-2/3"),
                           *result = r->extras[0].constellation;
    assert_true(AT(r, 0, "gain_db") > 0.01);
    for (size_t k = 0; k < 16; k++)
        NEAR(hypot(result->i[k] - start->i[k], result->q[k] - start->q[k]), 0, 0.35);
}

/* The rectangles that the search starts from would give gains of 1.18 and 1.64 dB. */
TEST(the_gain_of_an_odd_size_is_over_the_usual_cross)
{
    const bl_results *r = job("optimize", "size=32,128 rate=2/3 effort=0.2");
    const bl_results *cross =
        job("capacity", "constellation=cross32,cross128 folding=gray rate=2/3");
    const double gains_db[] = {0.61, 0.93};
    for (size_t row = 0; row < 2; row++) {
        assert_string_equal(bl_results_text(r, row, "baseline"), row ? "qam128" : "qam32");
        NEAR(AT(r, row, "gain_db"), AT(cross, row, "esn0_db") - AT(r, row, "esn0_db"), 1e-5);
        NEAR(AT(r, row, "gain_db"), gains_db[row], 0.015);
    }
    copy_data_file("format-1-optimize-32.h5", "old.h5");
    r = job("optimize", "size=32 rate=2/3 out=old.h5 resume=true");
    assert_string_equal(bl_results_text(r, 0, "baseline"), "qam32");
    NEAR(AT(r, 0, "gain_db"), 0.61, 0.005);
}

TEST(every_gain_names_its_baseline)
{
    const char *const cases[][2] = {
        {"family=free size=2", "bpsk"},
        {"size=8", "4 by 2 rectangle"},
        {"family=nuc1d size=64", "qam64"},
        {"constellation=32psk family=free", "32psk"},
        {"rings=4+12+16", "rings 4+12+16"},
        {"family=apsk constellation=dvbs2/16apsk-2/3 ratios=2", "dvbs2/16apsk-2/3 with ratios 2"},
        {"family=rotation size=4 erasure=0.1", "qam4 unrotated"}};
    for (size_t n = 0; n < BL_COUNT(cases); n++)
        assert_string_equal(
            bl_results_text(job("optimize", "%s esn0=5 effort=0", cases[n][0]), 0, "baseline"),
            cases[n][1]);
}

TEST(results_do_not_depend_on_threads_or_tier)
{
    const bl_results *r =
        job("optimize", "size=32 esn0=14 effort=0.1 simd=portable,auto threads=1,3");
    for (size_t row = 1; row < r->rows; row++)
        assert_memory_equal(r->extras[row].constellation->i, r->extras[0].constellation->i,
                            32 * sizeof(double));
}

TEST(impossible_requests_are_refused)
{
    bl_results *ignored;
    REFUSED(try_job("optimize", "size=12 esn0=1", &ignored),
            "size: nuc2d takes a power of two from 4 to 4096");
    REFUSED(try_job("optimize", "family=nuc1d size=32 esn0=1", &ignored),
            "size: nuc1d takes a power of 4");
    REFUSED(try_job("optimize", "esn0=1", &ignored), "needs a size");
    REFUSED(try_job("optimize", "size=16", &ignored), "needs an esn0");
    REFUSED(try_job("optimize", "constellation=8psk esn0=1", &ignored), "try the family free");
    REFUSED(try_job("optimize", "constellation=qam16 size=64 esn0=1", &ignored), "has 16 points");
    REFUSED(try_job("optimize", "family=apsk rings=4+8 esn0=1", &ignored), "has 12 points");
    REFUSED(try_job("optimize", "family=apsk rings=4++12 esn0=1", &ignored), "is not a layout");
    REFUSED(try_job("optimize", "family=apsk rings=4+12 ratios=2,3 esn0=1", &ignored),
            "is not 1 positive");
    REFUSED(try_job("optimize", "size=16 esn0=1 power=peak", &ignored), "power: has no effect");
    REFUSED(try_job("optimize", "size=4 esn0=1 save=nuc.csv", &ignored), "nuc.csv: exists already");
}

int main(void)
{
    RUN(T(nuc1d_regenerates_the_patents_64_points), T(nuc2d_regenerates_the_patents_16_points),
        T(every_familys_gradient_matches_finite_differences), T(published_records_are_met),
        T(relabelling_finds_gray_8psk),
        T(relabelling_recovers_the_standards_rates_from_random_labels),
        T(apsk_finds_the_ring_ratios_for_a_peak_snr),
        T(rings_that_share_a_grid_are_laid_out_and_recognised),
        T(a_rate_gives_the_design_that_is_best_at_its_own_snr),
        T(free_points_under_a_peak_limit_find_the_best_packing),
        T(each_goal_does_best_by_its_own_measure),
        T(the_users_start_is_climbed_from_and_keeps_its_mirror_bits),
        T(the_gain_of_an_odd_size_is_over_the_usual_cross), T(every_gain_names_its_baseline),
        T(results_do_not_depend_on_threads_or_tier), T(impossible_requests_are_refused));
}
