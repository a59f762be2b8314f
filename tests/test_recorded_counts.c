/* Links that between them take every path through the chain give the counts that were recorded.
 *
 * This does not show that they are right; other tests do. It shows that a change which should alter
 * no result has altered none. After one that should, run this with BICMLAB_RECORD set to the
 * absolute path of a new record, and raise BL_DECODER_VERSION if a decoder counts differently. */
#include "tests/support.h"

#define RECORD SOURCE_DIR "/tests/data/recorded-counts.tsv"

static const char *const columns[] = {"frames",
                                      "frame_errors",
                                      "bit_errors",
                                      "ldpc_bit_errors",
                                      "uncoded_bit_errors",
                                      "retries",
                                      "undetected_errors",
                                      "total_iterations",
                                      "threshold_db",
                                      "ibo_db",
                                      "obo_db",
                                      "bicm",
                                      "simulated_rad2",
                                      "least_cells"};

static void write_inputs(void)
{
    write_file("small.qc", "6 3 31\n\n1 2 4 8 16 0\n5 10 20 9 18 3\n25 19 7 14 28 11\n");
    write_file("wide.qc",
               "8 3 100\n\n0 0 0 0 0 0 0 -1\n0 1 3 7 12 20 -1 30\n0 5 15 35 60 -1 44 91\n");
    write_file("taps.csv", "delay_us,power_db,phase_deg\n0,0,0\n0.5,-3,40\n1.2,-6,110\n");
    write_file(
        "amplifier.csv",
        "input_db,output_db,phase_deg\n-20,-16,0\n-10,-6.5,3\n-4,-1.8,9\n0,0,15\n4,-0.5,20\n");
    write_file("matrix.txt", "0.8 -0.6\n0.6 0.8\n");
    char order[1000] = "";
    for (size_t n = 0; n < 186; n++)
        snprintf(order + strlen(order), sizeof order - strlen(order), "%zu ", (7 * n + 3) % 186);
    write_file("order.txt", order);
}

/* FFTW rounds differently on other processors, which may turn a bit or two. */
static double tolerance_of(const char *settings, double expected)
{
    const bool uses_fftw = strstr(settings, "doppler=") || strstr(settings, "ofdm=");
    return uses_fftw && expected > 100 ? 2 : 1e-6 * fabs(expected);
}

static size_t count_differences(const char *settings, const bl_results *results, char *recorded)
{
    size_t differences = 0, compared = 0;
    char *rest;
    for (char *name = strtok_r(recorded, "= \n", &rest); name;
         name = strtok_r(NULL, "= \n", &rest)) {
        const double expected = strtod(strtok_r(NULL, "= \n", &rest), NULL);
        const double found = AT(results, 0, name);
        if (!(fabs(found - expected) <= tolerance_of(settings, expected))) {
            print_message("%s: %s is %.9g, not %.9g\n", settings, name, found, expected);
            differences++;
        }
        compared++;
    }
    return differences + (compared == 0);
}

static void print_record(FILE *to, const char *name, const char *settings,
                         const bl_results *results)
{
    fprintf(to, "%s\t%s\t", name, settings);
    for (size_t c = 0, printed = 0; c < BL_COUNT(columns); c++)
        if (!isnan(AT(results, 0, columns[c])))
            fprintf(to, "%s%s=%.9g", printed++ ? " " : "", columns[c], AT(results, 0, columns[c]));
    fprintf(to, "\n");
}

TEST(every_link_counts_as_recorded)
{
    write_inputs();
    FILE *record = fopen(RECORD, "r");
    FILE *renewed = getenv("BICMLAB_RECORD") ? fopen(getenv("BICMLAB_RECORD"), "w") : NULL;
    assert_non_null(record);
    char line[1000];
    size_t links = 0, differences = 0;
    while (fgets(line, sizeof line, record)) {
        char *rest;
        const char *name = strtok_r(line, "\t", &rest), *settings = strtok_r(NULL, "\t\n", &rest);
        const bl_results *results = job(name, "%s", settings);
        if (renewed)
            print_record(renewed, name, settings, results);
        differences += count_differences(settings, results, rest);
        links++;
    }
    fclose(record);
    if (renewed)
        fclose(renewed);
    assert_true(links >= 25);
    assert_int_equal(differences, 0);
}

int main(void)
{
    RUN(T(every_link_counts_as_recorded));
}
