#include "io/results.h"
#include "tests/support.h"

/* The levels are those of patent ES 2 807 077; the rates are from an independent calculation. */
TEST(nuc1d_regenerates_the_patents_64_points)
{
    const bl_results *r = job("optimize", "family=nuc1d size=64 esn0=11.5 save=nuc.csv");
    NEAR(AT(r, 0, "bicm"), 3.71014, 1e-5);
    const bl_constellation *points = constellation("nuc.csv");
    const double patent[] = {7.5291, 4.6229, 2.2794, 1}, *levels = points->axes[0].levels;
    assert_true(points->is_separable);
    for (size_t rank = 0; rank < 4; rank++)
        NEAR(levels[bl_gray(rank)] / levels[bl_gray(3)], patent[rank], 0.001);
    NEAR(AT(job("simulate", "code=dvbs2-short-3_5 constellation=nuc.csv esn0=15 max_frames=3"), 0,
            "fer"),
         0, 0);
}

int main(void)
{
    RUN(T(nuc1d_regenerates_the_patents_64_points));
}
