/* A user's program: the public headers and the shared library, and nothing else. */
#include <bicmlab/bicmlab.h>
#include <stdio.h>

int main(void)
{
    bl_study *study = NULL;
    bl_results *results = NULL;
    bl_error error;
    const int failed = bl_study_create("simulate", &study, &error) ||
                       bl_study_set(study, "modcod", "dvbs2/qpsk-1/2/short", &error) ||
                       bl_study_set(study, "esn0", "-3,3", &error) ||
                       bl_study_set(study, "max_frames", "4", &error) ||
                       bl_study_run(study, &results, &error);
    bl_study_destroy(study);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("bicmlab %s: %s\n", bl_version(), bl_results_text(results, 0, "curve"));
    const int is_right = bl_results_rows(results) == 2 &&
                         bl_results_number(results, 0, "fer") == 1 &&
                         bl_results_number(results, 1, "fer") == 0;
    bl_results_destroy(results);
    return !is_right;
}
