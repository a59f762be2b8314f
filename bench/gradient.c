/* One BICM capacity with its gradient, for 1024 points at 25 dB on one thread. The points fill a
 * disc like sunflower seeds and have scattered labels, so no symmetry and no shared bit saves work.
 */
#include "core/monitor.h"
#include "theory/rates.h"

#include <math.h>
#include <stdio.h>

enum { BITS = 10, SIZE = 1 << BITS, REPEATS = 200 };

int main(void)
{
    static double i[SIZE], q[SIZE], slope_i[SIZE], slope_q[SIZE];
    for (int k = 0; k < SIZE; k++) {
        const double radius = sqrt((2 * k + 1.0) / SIZE), angle = k * M_PI * (3 - sqrt(5));
        i[k * 389 % SIZE] = radius * cos(angle);
        q[k * 389 % SIZE] = radius * sin(angle);
    }
    for (bl_simd tier = 0; tier < BL_SIMD_COUNT; tier++) {
        bl_arena arena = {0};
        bl_error error;
        bl_rate_workspace *workspace;
        if (!bl_simd_available(tier))
            continue;
        if (bl_rate_workspace_create(SIZE, (bl_machine){tier, .threads = 1}, &arena, &workspace,
                                     &error) != BL_OK)
            return 1;
        const double start = bl_seconds();
        for (int n = 0; n < REPEATS; n++)
            bl_rates_of(workspace, &(bl_points){BITS, i, q, false}, pow(10, -2.5),
                        &(bl_fading_law){1, {1}, {1}}, BL_MEASURE_BICM,
                        &(bl_gradient){slope_i, slope_q});
        printf("capacity with gradient, %-8s %6.2f ms\n", bl_simd_name(tier),
               1e3 * (bl_seconds() - start) / REPEATS);
        bl_arena_release(&arena);
    }
    return 0;
}
