#include "core/vector.h"
#include "modem/mapper.h"

void BL_TIERED(bl_map)(const bl_mapper *mapper, const uint8_t *planes, const bl_cells *cells)
{
    const size_t bits = mapper->bits, stride = cells->stride;
    const float *const table_i = mapper->i, *const table_q = mapper->q;
    float *const i = cells->i, *const q = cells->q;
    for (size_t s = 0; s < stride; s += V_FLOATS) {
        vu32 labels = {0};
        for (size_t b = 0; b < bits; b++)
            labels += labels + vu32_load_bytes(planes + b * stride + s);
        vf32_store(i + s, vf32_look_up(table_i, (size_t)1 << bits, labels));
        vf32_store(q + s, vf32_look_up(table_q, (size_t)1 << bits, labels));
    }
}
