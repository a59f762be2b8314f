#include "core/bits.h"
#include "core/vector.h"
#include "fec/ldpc.h"

#define Z BL_LDPC_Z
#define PADDED BL_LDPC_Z_PADDED
#define VECTORS (PADDED / V_BYTES)

/* Parity bit j is the sum of the information bits in checks 0 to j. Summing down the layers gives
 * that within each element; what the elements before it carry in is added afterwards. */
void BL_TIERED(bl_ldpc_encode)(const bl_ldpc *code, uint8_t *codeword, uint8_t *scratch)
{
    uint8_t *const parity = scratch;
    uint8_t *const twice = scratch + code->layers * PADDED; /* a shift is then an offset */
    for (size_t block = 0; block < code->information_blocks; block++) {
        memcpy(twice + 2 * block * PADDED, codeword + block * Z, Z);
        memcpy(twice + 2 * block * PADDED + Z, codeword + block * Z, Z);
    }

    vu8 sum[VECTORS] = {{0}};
    for (size_t t = 0; t < code->layers; t++) {
        for (size_t c = code->layer_start[t]; c < code->layer_start[t + 1]; c++) {
            const bl_circulant circulant = code->circulants[c];
            if (circulant.block >= code->information_blocks)
                continue;
            const uint8_t *const bits = twice + 2 * PADDED * circulant.block + circulant.shift;
            for (size_t v = 0; v < VECTORS; v++)
                sum[v] ^= vu8_load(bits + v * V_BYTES);
        }
        for (size_t v = 0; v < VECTORS; v++)
            vu8_store(parity + t * PADDED + v * V_BYTES, sum[v]);
    }

    const uint8_t *const totals = parity + (code->layers - 1) * PADDED;
    uint8_t carry[PADDED] = {0};
    for (size_t e = 1; e < Z; e++)
        carry[e] = carry[e - 1] ^ totals[e - 1];
    for (size_t t = 0; t < code->layers; t++)
        for (size_t e = 0; e < PADDED; e++)
            parity[t * PADDED + e] ^= carry[e];
    bl_bytes_transpose(parity, PADDED, code->layers, Z, codeword + code->k, code->layers);
}
