#include "core/bits.h"
#include "core/vector.h"
#include "fec/encoder.h"

#define Z BL_STAIRCASE_Z
#define PADDED ((size_t)384)
#define VECTORS (PADDED / V_BYTES)

/* Keeps a block twice in a row, so that a shift is an offset. */
static void double_block(const uint8_t *codeword, size_t block, uint8_t *twice)
{
    memcpy(twice + 2 * block * PADDED, codeword + block * Z, Z);
    memcpy(twice + 2 * block * PADDED + Z, codeword + block * Z, Z);
}

/* Adds a layer's circulants on the first so many blocks to `sum`, and stores that. */
V_INLINE void add_layer(const bl_ldpc *code, size_t layer, size_t blocks, const uint8_t *twice,
                        vu8 sum[VECTORS], uint8_t *out)
{
    for (size_t c = code->layer_start[layer]; c < code->layer_start[layer + 1]; c++) {
        const bl_circulant circulant = code->circulants[c];
        if (circulant.block >= blocks)
            continue;
        const uint8_t *const bits = twice + 2 * PADDED * circulant.block + circulant.shift;
        for (size_t v = 0; v < VECTORS; v++)
            sum[v] ^= vu8_load(bits + v * V_BYTES);
    }
    for (size_t v = 0; v < VECTORS; v++)
        vu8_store(out + v * V_BYTES, sum[v]);
}

/* Parity bit j is the sum of the information bits in checks 0 to j. Summing down the layers gives
 * that within each element; what the elements before it carry in is added afterwards. */
static void sum_staircase(const bl_ldpc *code, const uint8_t *twice, uint8_t *parity)
{
    const size_t layers = code->staircase_layers;
    vu8 sum[VECTORS] = {{0}};
    for (size_t t = 0; t < layers; t++)
        add_layer(code, t, code->k / Z, twice, sum, parity + t * PADDED);

    const uint8_t *const totals = parity + (layers - 1) * PADDED;
    uint8_t carry[PADDED] = {0};
    for (size_t e = 1; e < Z; e++)
        carry[e] = carry[e - 1] ^ totals[e - 1];
    for (size_t t = 0; t < layers; t++)
        for (size_t e = 0; e < PADDED; e++)
            parity[t * PADDED + e] ^= carry[e];
}

static void encode_staircase(const bl_ldpc *code, uint8_t *codeword, uint8_t *scratch)
{
    const size_t information_blocks = code->k / Z, stairs = code->staircase_layers;
    uint8_t *const parity = scratch, *const twice = scratch + stairs * PADDED;
    for (size_t block = 0; block < information_blocks; block++)
        double_block(codeword, block, twice);
    sum_staircase(code, twice, parity);
    if (code->has_transposed_parity) {
        bl_bytes_transpose(parity, PADDED, stairs, Z, codeword + code->k, stairs);
        return;
    }
    for (size_t t = 0; t < stairs; t++) {
        memcpy(codeword + code->k + t * Z, parity + t * PADDED, Z);
        double_block(codeword, information_blocks + t, twice);
    }
    for (size_t t = stairs; t < code->layers; t++) {
        vu8 sum[VECTORS] = {{0}};
        add_layer(code, t, information_blocks + stairs, twice, sum, parity);
        memcpy(codeword + code->k + t * Z, parity, Z);
    }
}

/* The general encoder keeps each block twice in a row, likewise. With z = 1 it works on the
 * codeword itself. */
typedef struct {
    const bl_ldpc *code;
    uint8_t *blocks, *sum;
    size_t stride;
} workspace;

static void put_block(workspace w, size_t block, const uint8_t *bits)
{
    memcpy(w.blocks + block * w.stride, bits, w.code->z);
    memcpy(w.blocks + block * w.stride + w.code->z, bits, w.code->z);
}

/* Leaves the layer's checks in w.sum. */
static void sum_layer(workspace w, size_t layer)
{
    const bl_circulant *const first = w.code->circulants + w.code->layer_start[layer],
                              *const end = w.code->circulants + w.code->layer_start[layer + 1];
    for (size_t e = 0; e < w.code->z; e += V_BYTES) {
        vu8 sum = {0};
        for (const bl_circulant *c = first; c < end; c++)
            sum ^= vu8_load(w.blocks + c->block * w.stride + c->shift + e);
        vu8_store(w.sum + e, sum);
    }
}

V_INLINE uint8_t sum_check(const bl_ldpc *code, const uint8_t *codeword, size_t check)
{
    uint8_t sum = 0;
    for (size_t c = code->layer_start[check]; c < code->layer_start[check + 1]; c++)
        sum ^= codeword[code->circulants[c].block];
    return sum;
}

/* Whatever a step's block held, adding its layer's checks to it makes them hold. */
static void run_steps(workspace w, size_t count, uint8_t *codeword)
{
    const size_t z = w.code->z;
    for (const bl_encoder_step *step = w.code->encoder->steps; count-- > 0; step++) {
        const bl_circulant own = w.code->circulants[step->circulant];
        uint8_t *const bits = codeword + own.block * z;
        if (z == 1) {
            *bits ^= sum_check(w.code, codeword, step->layer);
            continue;
        }
        sum_layer(w, step->layer);
        memcpy(w.sum + z, w.sum, z);
        for (size_t e = 0; e < z; e++)
            bits[e] ^= w.sum[z - own.shift + e];
        put_block(w, own.block, bits);
    }
}

static void close_gap(workspace w, uint64_t *failed, uint8_t *codeword)
{
    const bl_encoder *const encoder = w.code->encoder;
    const size_t z = w.code->z;
    memset(failed, 0, encoder->words * sizeof *failed);
    for (size_t g = 0, check = 0; g < encoder->gap_layer_count; g++) {
        if (z > 1)
            sum_layer(w, encoder->gap_layers[g]);
        for (size_t e = 0; e < z; e++, check++)
            failed[check / 64] |=
                (uint64_t)(z > 1 ? w.sum[e] : sum_check(w.code, codeword, encoder->gap_layers[g]))
                << check % 64;
    }
    for (size_t u = 0; u < encoder->unknowns; u++) {
        uint64_t sum = 0;
        for (size_t word = 0; word < encoder->words; word++)
            sum ^= encoder->masks[u * encoder->words + word] & failed[word];
        codeword[encoder->positions[u]] ^= (uint8_t)__builtin_parityll(sum);
    }
}

static void run_from_start(workspace w, size_t steps, uint8_t *codeword)
{
    if (w.code->z > 1)
        for (size_t block = 0; block < w.code->blocks; block++)
            put_block(w, block, codeword + block * w.code->z);
    run_steps(w, steps, codeword);
}

static void settle_free_block(const bl_ldpc *code, bl_free_block loose, uint8_t *codeword)
{
    const size_t z = code->z;
    uint8_t sum = 0;
    for (uint64_t rest = loose.others | (uint64_t)1 << loose.block; rest; rest &= rest - 1) {
        const uint8_t *const bits = codeword + (size_t)__builtin_ctzll(rest) * z;
        for (size_t e = 0; e < z; e++)
            sum ^= bits[e];
    }
    for (size_t e = 0; e < z; e++)
        codeword[loose.block * z + e] ^= sum;
}

static void encode_in_steps(const bl_encoder *encoder, uint8_t *codeword, uint8_t *scratch)
{
    const bl_ldpc *const code = encoder->code;
    const size_t stride = code->z > 1 ? 2 * bl_round_up(code->z, BL_ALIGNMENT) : 0;
    uint8_t *const sum = scratch + code->blocks * stride;
    const workspace w = {code, scratch, sum, stride};
    if (encoder->unknowns) {
        run_from_start(w, encoder->early_steps, codeword);
        close_gap(w, (uint64_t *)(w.sum + stride), codeword);
    }
    run_from_start(w, encoder->step_count, codeword);
    for (size_t f = 0; f < encoder->free_block_count; f++)
        settle_free_block(code, encoder->free_blocks[f], codeword);
}

void BL_TIERED(bl_ldpc_encode)(const bl_ldpc *code, uint8_t *codeword, uint8_t *scratch)
{
    if (code->staircase_layers)
        encode_staircase(code, codeword, scratch);
    else
        encode_in_steps(code->encoder, codeword, scratch);
}
