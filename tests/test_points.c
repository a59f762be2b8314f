/* Points with probabilities or with more dimensions. */
#include "io/results.h"
#include "optimizer/family.h"
#include "points/constellation_csv.h"
#include "tests/support.h"
#include "theory/capacity.h"

static const double levels[] = {-3, -1, 1, 3}, zeros[4] = {0}, ones[] = {1, 1, 1, 1};

static const bl_constellation *points_of(bl_point_list list)
{
    const bl_constellation *points;
    OK(bl_constellation_from_list(&list, &arena, &points, &error));
    return points;
}

static const bl_constellation *shaped(void)
{
    return points_of((bl_point_list){4, 2, {levels, zeros}, (const double[]){1, 3, 3, 1}});
}

static const bl_constellation *in_four_dimensions(void)
{
    return points_of((bl_point_list){4, 4, {levels, zeros, ones, levels}});
}

/* The mean energy is 9/4 + 3/4. */
TEST(power_is_the_mean_under_the_probabilities)
{
    const bl_constellation *points = shaped();
    NEAR(points->probabilities[1], 0.375, 1e-15);
    NEAR(points->i[3], 3 / sqrt(3), 1e-15);
    NEAR(bl_constellation_peak_power(points), 3, 1e-14);
}

/* The mean energy is 5 + 1 + 5, in two complex symbols. */
TEST(power_is_for_each_complex_symbol)
{
    const bl_constellation *points = in_four_dimensions();
    NEAR(points->along[2][0], 1 / sqrt(5.5), 1e-15);
    NEAR(points->along[3][0], points->i[0], 0);
    NEAR(bl_constellation_peak_power(points), 19.0 / 11, 1e-14);
}

TEST(probabilities_and_further_dimensions_tell_points_apart)
{
    const bl_point_list other = {4, 4, {levels, zeros, levels, ones}};
    assert_true(bl_constellation_equal(shaped(), shaped()));
    assert_false(bl_constellation_equal(
        shaped(), points_of((bl_point_list){4, 2, {levels, zeros}, (const double[]){2, 3, 3, 0}})));
    assert_false(bl_constellation_equal(in_four_dimensions(), points_of(other)));
}

TEST(what_takes_only_plain_points_says_so)
{
    for (int is_shaped = 0; is_shaped < 2; is_shaped++) {
        const bl_constellation *points = is_shaped ? shaped() : in_four_dimensions(), *turned;
        const char *cause = is_shaped ? "takes no probabilities" : "takes 2 dimensions, not 4",
                   *text;
        const bl_matrix matrix = bl_matrix_of_angle(2, 10);
        const bl_modem *modem;
        bl_capacity *capacity;
        bl_results *results;
        REFUSED(bl_modem_create(&(bl_modem_options){points}, &arena, &modem, &error), cause);
        REFUSED(bl_capacity_create(points, &(bl_fading_law){1, {1}, {1}},
                                   (bl_machine){.threads = 1}, &arena, &capacity, &error),
                cause);
        REFUSED(bl_rotated_constellation(points, &matrix, &arena, &turned, &error), cause);
        REFUSED(bl_shape_create(&(bl_family_options){&bl_family_free, "free", .start = points},
                                &arena, &(bl_shape){0}, &error),
                cause);
        REFUSED(bl_constellation_to_csv(points, &arena, &text, &error), cause);
        OK(bl_results_create(1, &results, &error));
        REFUSED(bl_results_set_constellation(results, 0, points, &error), cause);
        bl_results_destroy(results);
    }
}

TEST(impossible_lists_are_refused)
{
    const bl_constellation *none;
    REFUSED(bl_constellation_from_list(&(bl_point_list){4, 3, {levels, zeros, ones}}, &arena, &none,
                                       &error),
            "3 dimensions");
    REFUSED(bl_constellation_from_list(&(bl_point_list){4, 2, {levels, zeros}, levels}, &arena,
                                       &none, &error),
            "probability of point 0");
    REFUSED(bl_constellation_from_list(&(bl_point_list){4, 2, {levels, zeros}, zeros}, &arena,
                                       &none, &error),
            "add up to 0");
}

int main(void)
{
    RUN(T(power_is_the_mean_under_the_probabilities), T(power_is_for_each_complex_symbol),
        T(probabilities_and_further_dimensions_tell_points_apart),
        T(what_takes_only_plain_points_says_so), T(impossible_lists_are_refused));
}
