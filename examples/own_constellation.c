/* Simulates DVB-S2's short rate 2/3 code with a constellation of our own: seven points around one.
 *
 *     cc own_constellation.c $(pkg-config --cflags --libs bicmlab) -lm
 */
#include <bicmlab/bicmlab.h>

#include <math.h>
#include <stdio.h>

static int write_points(const char *path)
{
    static const char *const ring[] = {"001", "011", "010", "110", "111", "101", "100"};
    FILE *const file = fopen(path, "w");
    if (!file)
        return 0;
    fputs("label,i,q\n000,0,0\n", file);
    for (int k = 0; k < 7; k++) {
        const double angle = 2 * acos(-1) * k / 7;
        fprintf(file, "%s,%.9f,%.9f\n", ring[k], cos(angle), sin(angle));
    }
    return fclose(file) == 0;
}

int main(void)
{
    if (!write_points("seven-around-one.csv")) {
        perror("seven-around-one.csv");
        return 1;
    }
    bl_study *study = NULL;
    bl_results *results = NULL;
    bl_error error;
    const int failed = bl_study_create("simulate", &study, &error) ||
                       bl_study_set(study, "code", "dvbs2-short-2_3", &error) ||
                       bl_study_set(study, "constellation", "seven-around-one.csv", &error) ||
                       bl_study_set(study, "esn0", "5:1:9", &error) ||
                       bl_study_set(study, "max_frames", "100", &error) ||
                       bl_study_run(study, &results, &error);
    bl_study_destroy(study);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    for (size_t row = 0; row < bl_results_rows(results); row++)
        printf("%g dB: FER %g, at most %.3f\n", bl_results_number(results, row, "esn0_db"),
               bl_results_number(results, row, "fer"), bl_results_number(results, row, "fer_high"));
    bl_results_destroy(results);
    return 0;
}
