#include "fec/ldpc.h"

#include <string.h>

#define Z BL_LDPC_Z

static bl_status read_size(bl_text *text, const char *key, size_t *value, bl_error *error)
{
    bl_row row;
    if (!bl_text_next_row(text, &row) || row.count != 2 || strcmp(row.fields[0], key) != 0 ||
        !bl_parse_size(row.fields[1], BL_LDPC_MAX_N, value))
        return BL_REFUSE_AT(text, error, "expected '%s' and a number up to %zu", key,
                            BL_LDPC_MAX_N);
    return BL_OK;
}

/* The layers while they are being collected. */
typedef struct {
    bl_circulant circulants[BL_LDPC_MAX_CHECK_DEGREE];
    size_t degree;
} layer_draft;

static void add(layer_draft *layer, size_t block, size_t shift)
{
    layer->circulants[layer->degree++] = (bl_circulant){(uint16_t)block, (uint16_t)shift};
}

/* Address a joins element e of its block to check (a + e q) mod (n - k), which is element
 * (a div q + e) mod Z of layer a mod q. */
static bl_status read_block(bl_text *text, const bl_ldpc *code, size_t block, layer_draft *layers,
                            bl_error *error)
{
    bl_row row;
    if (!bl_text_next_row(text, &row) || row.count > BL_ROW_MAX_FIELDS)
        return BL_REFUSE_AT(text, error, "expected a row of 1 to %d addresses", BL_ROW_MAX_FIELDS);
    for (size_t i = 0; i < row.count; i++) {
        size_t address;
        if (!bl_parse_size(row.fields[i], code->n - code->k - 1, &address))
            return BL_REFUSE_AT(text, error, "'%s' is not an address below n - k", row.fields[i]);
        layer_draft *const layer = &layers[address % code->layers];
        if (layer->degree == BL_LDPC_MAX_CHECK_DEGREE)
            return BL_REFUSE_AT(text, error, "a check has over %zu bits", BL_LDPC_MAX_CHECK_DEGREE);
        add(layer, block, (Z - address / code->layers) % Z);
    }
    return BL_OK;
}

bl_status bl_ldpc_read_addresses(bl_text *text, bl_arena *arena, const bl_ldpc **out,
                                 bl_error *error)
{
    bl_ldpc *code;
    BL_NEW(code, 1, arena, error);
    BL_TRY(read_size(text, "n", &code->n, error));
    BL_TRY(read_size(text, "k", &code->k, error));
    BL_TRY(read_size(text, "q", &code->layers, error));
    if (code->k % Z != 0 || code->layers < 2 || code->n != code->k + code->layers * Z)
        return BL_REFUSE_AT(text, error, "need k a multiple of 360, q >= 2 and n = k + 360 q");
    code->blocks = code->n / Z;
    code->information_blocks = code->k / Z;

    layer_draft *layers;
    BL_NEW(layers, code->layers, arena, error);
    for (size_t t = 0; t < code->layers; t++) {
        /* Check j has parity bits j - 1 and j. */
        const size_t own = code->information_blocks + t;
        add(&layers[t], t == 0 ? code->blocks - 1 : own - 1, t == 0 ? Z - 1 : 0);
        add(&layers[t], own, 0);
    }
    for (size_t block = 0; block < code->information_blocks; block++)
        BL_TRY(read_block(text, code, block, layers, error));

    BL_NEW(code->layer_start, code->layers + 1, arena, error);
    for (size_t t = 0; t < code->layers; t++) {
        if (layers[t].degree < 3)
            return BL_REFUSE(error, "%s: a check has no information bit", text->name);
        code->layer_start[t + 1] = code->layer_start[t] + layers[t].degree;
        code->max_check_degree = BL_MAX(code->max_check_degree, layers[t].degree);
    }
    BL_NEW(code->circulants, code->layer_start[code->layers], arena, error);
    for (size_t t = 0; t < code->layers; t++)
        memcpy(code->circulants + code->layer_start[t], layers[t].circulants,
               layers[t].degree * sizeof(bl_circulant));
    *out = code;
    return BL_OK;
}

size_t bl_ldpc_encoder_scratch(const bl_ldpc *code)
{
    return (2 * code->information_blocks + code->layers) * BL_LDPC_Z_PADDED;
}
