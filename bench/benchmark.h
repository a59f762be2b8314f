/* What the benchmarks in C share. */
#ifndef BL_BENCH_BENCHMARK_H
#define BL_BENCH_BENCHMARK_H

#include "core/arena.h"

#include <stdio.h>

/* Returns the exit status. */
static inline int run_benchmark(bl_status (*body)(bl_arena *arena, bl_error *error))
{
    bl_arena arena = {0};
    bl_error error;
    const bl_status status = body(&arena, &error);
    if (status != BL_OK)
        fprintf(stderr, "%s\n", error.message);
    bl_arena_release(&arena);
    return (int)status;
}

#endif
