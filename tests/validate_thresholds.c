/* Of 1000 threshold intervals on each curve, at least 930 must hold the true value. */
#include "tests/known_curves.h"

enum { SEARCHES = 1000, LEAST_COVERED = 930 };

static bool passes(const char *name, tally sum)
{
    printf("%-104s covered %4zu, finished %4zu, floors %4zu, frames %6.0f/FER\n", name, sum.covered,
           sum.finished, sum.floors, sum.mean_cost);
    fflush(stdout);
    return sum.covered >= LEAST_COVERED;
}

static bool link_passes(const char *link, double precision_db, double truth_db)
{
    char settings[200];
    snprintf(settings, sizeof settings, "%s precision=%g", link, precision_db);
    return passes(settings, tally_link(settings, truth_db, SEARCHES));
}

static bool curve_passes(known_curve curve, double fer, double precision_db)
{
    const char *shape = curve.fer_at == gaussian_waterfall ? "Gaussian" : "logistic";
    char name[200];
    snprintf(name, sizeof name,
             "%s %g dB, floor %.3g falling %g decade/dB to %g dB, fer=%g precision=%g", shape,
             curve.width_db, curve.height, curve.slope, curve.end_db > 0 ? curve.end_db : HUGE_VAL,
             fer, precision_db);
    return passes(name, tally_curve(curve, fer, precision_db, SEARCHES));
}

/* 100 bits have FER 0.1 when each is wrong with the probability p. For QPSK on AWGN that is
 * Q(sqrt(Es/N0)), and for BPSK on Rayleigh fading (1 - sqrt(Es/N0 / (1 + Es/N0))) / 2. */
TEST(uncoded_links)
{
    const double p = 1 - pow(0.9, 0.01), root = 1 - 2 * p;
    const double awgn_db = 20 * log10(gsl_cdf_ugaussian_Qinv(p));
    const double rayleigh_db = 10 * log10(root * root / (1 - root * root));
    const double single_db = 20 * log10(gsl_cdf_ugaussian_Qinv(0.01) / M_SQRT2);
    const char *awgn = "constellation=qpsk frame_bits=100 fer=0.1";
    const char *rayleigh = "constellation=bpsk frame_bits=100 channel=rayleigh fer=0.1";
    size_t failures = !link_passes(awgn, 0.5, awgn_db);
    failures += !link_passes(awgn, 0.1, awgn_db);
    failures += !link_passes("constellation=bpsk frame_bits=1 fer=0.01", 0.2, single_db);
    failures += !link_passes(rayleigh, 2, rayleigh_db);
    failures += !link_passes(rayleigh, 0.5, rayleigh_db);
    failures += !link_passes(BLOCK_FADING, 2, BLOCK_FADING_DB);
    failures += !link_passes(BLOCK_FADING, 0.5, BLOCK_FADING_DB);
    assert_int_equal(failures, 0);
}

TEST(plain_waterfalls)
{
    size_t failures = 0;
    const double widths_db[] = {0.04, 0.15}, fers[] = {1e-2, 1e-5};
    for (size_t n = 0; n < 4; n++)
        failures += !curve_passes((known_curve){gaussian_waterfall, .width_db = widths_db[n / 2]},
                                  fers[n % 2], 0.01);
    assert_int_equal(failures, 0);
}

/* The floor's height, where the waterfall alone would cross, is a multiple of the target. */
TEST(waterfalls_with_a_sloping_floor_near_the_target)
{
    const double heights[] = {0.5, 0.95, 1.4, 3}, fer = 1e-3;
    const known_curve shapes[] = {{gaussian_waterfall, 0.08, .slope = 0.2},
                                  {logistic_waterfall, 0.03, .slope = 0.7},
                                  {gaussian_waterfall, 0.08, .slope = 2}};
    size_t failures = 0;
    for (size_t h = 0; h < BL_COUNT(heights); h++) {
        for (size_t s = 0; s < BL_COUNT(shapes); s++) {
            known_curve curve = shapes[s];
            curve.height = heights[h] * fer * pow(10, curve.slope * true_threshold(&curve, fer));
            failures += !curve_passes(curve, fer, 0.2 / curve.slope);
            failures += !curve_passes(curve, fer, 0.02 / curve.slope);
        }
    }
    assert_int_equal(failures, 0);
}

/* A shelf bends both ways, which is more than the fit allows for. */
TEST(floors_that_end_in_a_second_waterfall)
{
    const double heights[] = {0.7, 1.15, 1.6};
    size_t failures = 0;
    for (size_t n = 0; n < 2 * BL_COUNT(heights); n++)
        failures += !curve_passes(
            (known_curve){logistic_waterfall, 0.03, heights[n / 2] * 1e-2, .end_db = 0.8}, 1e-2,
            n % 2 ? 0.03 : 0.3);
    assert_int_equal(failures, 0);
}

int main(void)
{
    RUN(T(plain_waterfalls), T(waterfalls_with_a_sloping_floor_near_the_target),
        T(floors_that_end_in_a_second_waterfall), T(uncoded_links));
}
