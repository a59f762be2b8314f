/* Rates on the hard limiter, which take many symbols to measure. */
#include "tests/support.h"

#define APSK "constellation=dvbs2x/32apsk-32/45 "

/* Of an independent calculation: where the limiter's rate equals AWGN's at the published Es/N0. */
TEST(the_limiter_needs_the_computed_csat_n)
{
    const struct {
        const char *name;
        double esn0_db, csat_n_db, ibo_db;
    } rows[] = {
        {"32/45", 11.75, 14.47, 0.9}, {"11/15", 12.17, 14.90, 0.9}, {"7/9", 13.05, 15.91, 1.3}};
    for (size_t n = 0; n < BL_COUNT(rows); n++) {
        const double rate = AT(job("capacity", "constellation=dvbs2x/32apsk-%s esn0=%g",
                                   rows[n].name, rows[n].esn0_db),
                               0, "bicm");
        const bl_results *r =
            job("capacity", "constellation=dvbs2x/32apsk-%s channel=hard-limiter csat_n=%g",
                rows[n].name, rows[n].csat_n_db);
        NEAR(AT(r, 0, "bicm"), rate, 0.01); /* 0.04 dB */
        NEAR(AT(r, 0, "ibo_db"), rows[n].ibo_db, 0.3);
    }
}

/* The rate rises by 0.25 bit a dB. */
TEST(more_samples_change_little_and_centroids_help)
{
    const bl_results *r =
        job("capacity", APSK "channel=hard-limiter ibo=0.9 csat_n=14.5 oversampling=4,8,16");
    NEAR(AT(r, 1, "bicm"), AT(r, 0, "bicm"), 0.03 * 0.25);
    NEAR(AT(r, 2, "bicm"), AT(r, 0, "bicm"), 0.03 * 0.25);
    const double with_centroids =
        AT(job("capacity", APSK "channel=hard-limiter centroids=true csat_n=14.5"), 0, "bicm");
    NEAR((with_centroids - AT(r, 0, "bicm")) / 0.25, 0.125, 0.04);
}

int main(void)
{
    RUN(T(the_limiter_needs_the_computed_csat_n), T(more_samples_change_little_and_centroids_help));
}
