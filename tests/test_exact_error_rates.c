/* Links so small that their error rates can be worked out, each of which shows one definition. */
#include "tests/support.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

enum { FRAMES = 40000 };

static void expect_fer(const bl_results *r, size_t row, double fer)
{
    NEAR(AT(r, row, "fer"), fer, 4 * sqrt(fer * (1 - fer) / FRAMES));
}

/* A bit is sent twice, and each LLR is normal with the mean 4 Es/N0 and twice that variance. The
 * bit is wrong if its own LLR plus the message is negative, where min-sum makes the message from
 * the other LLR as scale * max(magnitude - offset, 0). */
static double min_sum_fer(double esn0_db, double scale, double offset)
{
    const double mean = 4 * pow(10, esn0_db / 10), deviation = sqrt(2 * mean), step = 0.01;
    double fer = 0;
    for (int n = -800; n <= 800; n++) {
        const double other = mean + n * step * deviation;
        const double message = copysign(scale * fmax(fabs(other) - offset, 0), other);
        fer +=
            step * gsl_ran_ugaussian_pdf(n * step) * gsl_cdf_gaussian_Q(mean + message, deviation);
    }
    return fer;
}

TEST(min_sum_takes_off_its_offset_before_it_scales)
{
    write_file("twice.alist", "2 1\n1 2\n1 1\n2\n1\n1\n1 2\n");
    const bl_results *r =
        job("simulate",
            "code=twice.alist constellation=bpsk decoder=min-sum iterations=1 "
            "schedule=layered,flooding min_sum_scale=0.5 min_sum_offset=2 esn0=-3 "
            "errors=1e9 max_frames=%d",
            (int)FRAMES);
    for (size_t row = 0; row < 2; row++)
        expect_fer(r, row, min_sum_fer(-3, 0.5, 2));
}

/* A frame as long as a burst is cut at a random place into two pieces, each erased on its own. An
 * erased piece of n bits is guessed right once in 2^n. */
TEST(erasure_bursts_are_not_aligned_with_frames)
{
    enum { LENGTH = 8 };
    const double erasure = 0.3;
    double right = 0;
    for (int cut = 0; cut < LENGTH; cut++)
        right += (1 - erasure * (1 - pow(2, -cut))) * (1 - erasure * (1 - pow(2, cut - LENGTH))) /
                 LENGTH;
    expect_fer(job("simulate",
                   "constellation=bpsk frame_bits=%d erasure=%g erasure_burst=%d esn0=30 "
                   "errors=1e9 max_frames=%d",
                   (int)LENGTH, erasure, (int)LENGTH, (int)FRAMES),
               0, 1 - right);
}

int main(void)
{
    RUN(T(min_sum_takes_off_its_offset_before_it_scales),
        T(erasure_bursts_are_not_aligned_with_frames));
}
