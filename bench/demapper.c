/* Nanoseconds of CPU time per symbol for the demappers of 128-point cross QAM, on one thread. */
#include "bench/benchmark.h"
#include "link/chain.h"
#include "study/settings/values.h"

#include <time.h>

static bl_status measure(const bl_catalogue *catalogue, const char *demapper, bl_arena *arena,
                         double *nanoseconds, bl_error *error)
{
    bl_link_inputs inputs = {catalogue, bl_settings_defaults(BL_SIMULATE).link};
    size_t index;
    BL_TRY(bl_names_find(bl_demapper_names, "demapper", demapper, &index, error));
    inputs.request.codec.code = "dvbs2-normal-4_5";
    inputs.request.constellation = "cross128";
    inputs.request.demapper = (unsigned)index;
    const bl_link *link;
    bl_chain *chain;
    BL_TRY(bl_link_create(&inputs, arena, &link, NULL, error));
    BL_TRY(bl_chain_create(link, bl_simd_best(), arena, &chain, error));
    bl_chain_send(chain, &(bl_random){0}, 0.009);
    const clock_t start = clock();
    double symbols = 0;
    while (clock() - start < CLOCKS_PER_SEC / 2) {
        bl_chain_demap(chain, NULL);
        symbols += (double)link->symbols;
    }
    *nanoseconds = 1e9 * (double)(clock() - start) / CLOCKS_PER_SEC / symbols;
    printf("%-9s %6.2f ns a symbol\n", demapper, *nanoseconds);
    return BL_OK;
}

static bl_status compare(bl_arena *arena, bl_error *error)
{
    bl_catalogue catalogue;
    double exact, max_log, per_axis;
    BL_TRY(bl_catalogue_load(arena, &catalogue, error));
    BL_TRY(measure(&catalogue, "exact", arena, &exact, error));
    BL_TRY(measure(&catalogue, "max-log", arena, &max_log, error));
    BL_TRY(measure(&catalogue, "per-axis", arena, &per_axis, error));
    printf("per-axis is %.1f times as fast as exact\n", exact / per_axis);
    return BL_OK;
}

int main(void)
{
    return run_benchmark(compare);
}
