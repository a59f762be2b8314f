/* Nanoseconds of CPU time per symbol for the demappers of 128-point cross QAM, on one thread. */
#include "bench/benchmark.h"
#include "link/chain.h"
#include "study/settings/values.h"

#include <time.h>

static bl_status measure(const bl_catalogue *catalogue, bl_demapper_kind kind, bl_arena *arena,
                         double *nanoseconds, bl_error *error)
{
    bl_link_options options = bl_settings_defaults(BL_SIMULATE).link;
    options.code = "dvbs2-normal-4_5";
    options.constellation = "cross128";
    options.demapper = kind;
    const bl_link *link;
    bl_chain chain;
    BL_TRY(bl_link_create(catalogue, &options, arena, &link, error));
    BL_TRY(bl_chain_create(link, bl_simd_best(), arena, &chain, error));
    bl_chain_send(&chain, &(bl_random){0}, 0.009);
    const clock_t start = clock();
    double symbols = 0;
    while (clock() - start < CLOCKS_PER_SEC / 2) {
        bl_chain_demap(&chain, NULL);
        symbols += (double)link->symbols;
    }
    *nanoseconds = 1e9 * (double)(clock() - start) / CLOCKS_PER_SEC / symbols;
    printf("%-9s %6.2f ns a symbol\n", bl_names_at(bl_demapper_names(), kind), *nanoseconds);
    return BL_OK;
}

static bl_status compare(bl_arena *arena, bl_error *error)
{
    bl_catalogue catalogue;
    double exact, max_log, per_axis;
    BL_TRY(bl_catalogue_load(arena, &catalogue, error));
    BL_TRY(measure(&catalogue, BL_DEMAPPER_EXACT, arena, &exact, error));
    BL_TRY(measure(&catalogue, BL_DEMAPPER_MAX_LOG, arena, &max_log, error));
    BL_TRY(measure(&catalogue, BL_DEMAPPER_PER_AXIS, arena, &per_axis, error));
    printf("per-axis is %.1f times as fast as exact\n", exact / per_axis);
    return BL_OK;
}

int main(void)
{
    return run_benchmark(compare);
}
