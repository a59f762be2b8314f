/* Density evolution against an independent calculation. */
#include "tests/support.h"

#include <unistd.h>

#define EXAMPLES SHARED_DIR "/examples/"
#define NUC "constellation=" EXAMPLES "nuc256.csv "

static size_t misses;

static void compare(const char *settings, const char *column, double expected, double tolerance)
{
    const double found = AT(job("evolution", "%s", settings), 0, column);
    print_message("%7.3f for %7.3f dB: %s\n", found, expected, settings);
    misses += !(fabs(found - expected) <= tolerance);
}

/* That calculation gave 14.901 dB for 256-QAM. But one with LLRs in steps of 0.05 stalls at 14.912
 * dB, and converges at 14.93. */
TEST(ensembles)
{
    static const struct {
        const char *rows, *settings, *column;
        double db;
    } cases[] = {
        {"3 3", "bpsk", "ebn0_db", 1.102},
        {"4 4", "bpsk", "ebn0_db", 1.541},
        {"1 1 1 1\n1 1 1 1\n1 1 1 1", "bpsk", "ebn0_db", 0.958},
        {"1 2 0 0 0\n0 3 1 1 1\n0 1 2 2 1", "bpsk label_bits=0,-,0,0,0", "ebn0_db", 0.626},
        {"1 2 0 0 0 0 0\n0 3 1 1 1 3 1\n0 1 2 2 1 1 3", "bpsk label_bits=0,-,0,0,0,0,0", "ebn0_db",
         1.453},
        {"3 3", "qam16", "threshold_db", 6.409},
        {"3 3", "qam256", "threshold_db", 14.921},
        {"1 2 0 0 0\n0 3 1 1 1\n0 1 2 2 1", "qam16 label_bits=0,-,2,3,1", "threshold_db", 5.866}};
    for (size_t n = 0; n < BL_COUNT(cases); n++) {
        char settings[200];
        snprintf(settings, sizeof settings,
                 "protograph=%s unlimited=true schedule=flooding constellation=%s",
                 write_file("graph.txt", cases[n].rows), cases[n].settings);
        compare(settings, cases[n].column, cases[n].db, 0.01);
    }
    assert_int_equal(misses, 0);
}

TEST(links_of_dvb)
{
    misses = 0;
    compare("modcod=dvbs2x/64apsk-4/5 interleaver=random", "threshold_db", 15.671, 0.03);
    compare("modcod=dvbs2x/64apsk-4/5", "threshold_db", 15.540, 0.03);
    compare("modcod=dvbs2x/256apsk-3/4 interleaver=random", "threshold_db", 19.276, 0.03);
    compare("modcod=dvbs2x/256apsk-3/4", "threshold_db", 19.175, 0.03);
    compare("modcod=dvbs2x/256apsk-2/3-L", "threshold_db", 16.822, 0.03);
    if (access(EXAMPLES "nuc256.csv", R_OK) == 0) {
        compare(NUC "code=dvbs2-normal-2_3 interleaver=columns", "threshold_db", 17.855, 0.03);
        compare(NUC "code=dvbs2-normal-2_3 interleaver=random", "threshold_db", 17.143, 0.03);
        compare(NUC "code=dvbs2-normal-2_3 interleaver=14536702", "threshold_db", 16.815, 0.03);
        compare(NUC "code=dvbs2-normal-2_3 interleaver=" EXAMPLES "nuc256-dvbs2-2_3.txt",
                "threshold_db", 16.670, 0.03);
    }
    assert_int_equal(misses, 0);
}

int main(void)
{
    RUN(T(ensembles), T(links_of_dvb));
}
