#include "fec/encoder.h"

#include <string.h>

#define MAX_EFFECT_BYTES ((size_t)512 << 20)

typedef struct {
    const bl_ldpc *code;
    bl_encoder *encoder;
    size_t gap, words;
    uint64_t
        *effects; /* by bit: the gap's checks that turning it over turns, through the steps too */
    bool *is_parity;
} dense_system;

static void add_to(uint64_t *restrict to, const uint64_t *restrict from, size_t words)
{
    for (size_t w = 0; w < words; w++)
        to[w] ^= from[w];
}

static bool product(const uint64_t *a, const uint64_t *b, size_t words)
{
    uint64_t sum = 0;
    for (size_t w = 0; w < words; w++)
        sum ^= a[w] & b[w];
    return __builtin_parityll(sum);
}

static uint64_t *effect_of(const dense_system *s, size_t circulant, size_t element)
{
    const bl_circulant at = s->code->circulants[circulant];
    return s->effects + (at.block * s->code->z + (element + at.shift) % s->code->z) * s->words;
}

static void find_effects(const dense_system *s)
{
    const bl_ldpc *const code = s->code;
    for (size_t check = 0; check < s->gap; check++) {
        const size_t layer = s->encoder->gap_layers[check / code->z];
        for (size_t c = code->layer_start[layer]; c < code->layer_start[layer + 1]; c++)
            effect_of(s, c, check % code->z)[check / 64] ^= (uint64_t)1 << check % 64;
    }
    for (size_t n = s->encoder->early_steps; n-- > 0;) {
        const bl_encoder_step step = s->encoder->steps[n];
        for (size_t c = code->layer_start[step.layer]; c < code->layer_start[step.layer + 1]; c++)
            if (c != step.circulant)
                for (size_t e = 0; e < code->z; e++)
                    add_to(effect_of(s, c, e), effect_of(s, step.circulant, e), s->words);
    }
}

/* Gauss-Jordan on the rows of the identity, with the bits as pivots from the last on. Rows from
 * `unknowns` on are sums of checks that no pivot turns, so a bit that turns none of them is of no
 * use. */
static void find_unknowns(const dense_system *s)
{
    bl_encoder *const encoder = s->encoder;
    const size_t words = s->words;
    uint64_t *const masks = encoder->masks;
    for (size_t row = 0; row < s->gap; row++)
        masks[row * words + row / 64] = (uint64_t)1 << row % 64;
    for (size_t bit = s->code->n; bit-- > 0 && encoder->unknowns < s->gap;) {
        const uint64_t *const effect = s->effects + bit * words;
        uint64_t *const pivot = masks + encoder->unknowns * words, any = 0;
        for (size_t w = 0; w < words; w++)
            any |= effect[w];
        size_t found = any && !s->is_parity[bit] ? encoder->unknowns : s->gap;
        while (found < s->gap && !product(masks + found * words, effect, words))
            found++;
        if (found == s->gap)
            continue;
        if (found != encoder->unknowns)
            add_to(pivot, masks + found * words, words);
        for (size_t row = 0; row < s->gap; row++)
            if (row != encoder->unknowns && product(masks + row * words, effect, words))
                add_to(masks + row * words, pivot, words);
        encoder->positions[encoder->unknowns++] = (uint32_t)bit;
        s->is_parity[bit] = true;
    }
}

static size_t gap_of(const bl_encoder *encoder)
{
    return encoder->gap_layer_count * encoder->code->z;
}

static size_t largest_gap(const bl_ldpc *code)
{
    return BL_MIN(BL_MAX_GAP, MAX_EFFECT_BYTES * 8 / code->n);
}

/* Finds what each bit does to the gap, and marks the bits that the steps give. */
static bl_status start_system(bl_encoder *encoder, bl_arena *arena, bl_arena *scratch,
                              dense_system *s, bl_error *error)
{
    const bl_ldpc *const code = encoder->code;
    *s = (dense_system){code, encoder, .gap = gap_of(encoder)};
    s->words = encoder->words = bl_round_up(s->gap, 64) / 64;
    if (s->gap > largest_gap(code))
        return BL_REFUSE(
            error,
            "encoding it takes a dense system of %zu checks, and the limit at this length is %zu",
            s->gap, largest_gap(code));
    BL_NEW(s->effects, code->n * s->words, scratch, error);
    BL_NEW(s->is_parity, code->n, scratch, error);
    BL_NEW(encoder->masks, s->gap * s->words, arena, error);
    BL_NEW(encoder->positions, s->gap, arena, error);
    for (size_t n = 0; n < encoder->step_count; n++)
        memset(s->is_parity + code->circulants[encoder->steps[n].circulant].block * code->z, true,
               code->z);
    find_effects(s);
    return BL_OK;
}

/* Tries the last blocks that no step gives as the unknowns, if whole circulants can be inverted. */
static bl_status solve_in_blocks(bl_encoder *encoder, bl_arena *arena, bl_arena *scratch,
                                 dense_system *s, bool *is_solved, bl_error *error)
{
    const bl_ldpc *const code = encoder->code;
    *is_solved = false;
    if (code->z < 64 || (code->z & (code->z - 1)) || code->layers >= code->blocks ||
        gap_of(encoder) == 0 || gap_of(encoder) > largest_gap(code))
        return BL_OK;
    BL_TRY(start_system(encoder, arena, scratch, s, error));
    size_t unknowns = 0;
    for (size_t bit = code->n - code->layers * code->z; bit < code->n && unknowns < s->gap; bit++)
        if (!s->is_parity[bit])
            encoder->positions[unknowns++] = (uint32_t)bit;
    if (unknowns == s->gap)
        BL_TRY(bl_invert_gap(encoder, s->effects, is_solved, error));
    if (!*is_solved)
        return BL_OK;
    for (; encoder->unknowns < unknowns; encoder->unknowns++)
        s->is_parity[encoder->positions[encoder->unknowns]] = true;
    return BL_OK;
}

static bl_status solve_in_bits(bl_encoder *encoder, bl_arena *arena, bl_arena *scratch,
                               dense_system *s, bl_error *error)
{
    if (gap_of(encoder) > BL_COMFORTABLE_GAP) {
        bl_encoder unbound;
        BL_TRY(bl_triangulate(encoder->code, 0, arena, &unbound, error));
        *encoder = unbound.gap_layer_count < encoder->gap_layer_count ? unbound : *encoder;
    }
    BL_TRY(start_system(encoder, arena, scratch, s, error));
    find_unknowns(s);
    return BL_OK;
}

static bl_status plan(bl_ldpc *code, bl_encoder *encoder, bl_arena *arena, bl_arena *scratch,
                      bl_error *error)
{
    dense_system s;
    bool is_solved;
    BL_TRY(bl_triangulate(code, code->blocks - BL_MIN(code->blocks, code->layers), arena, encoder,
                          error));
    BL_TRY(solve_in_blocks(encoder, arena, scratch, &s, &is_solved, error));
    if (!is_solved)
        BL_TRY(solve_in_bits(encoder, arena, scratch, &s, error));

    uint32_t *information;
    BL_NEW(information, code->n, arena, error);
    for (size_t bit = 0; bit < code->n; bit++)
        if (!s.is_parity[bit])
            information[code->k++] = (uint32_t)bit;
    if (code->k == 0)
        return BL_REFUSE(error, "its rank is its length, so it has no information bits");
    code->information = information[code->k - 1] == code->k - 1 ? NULL : information;
    return BL_OK;
}

bl_status bl_encoder_create(bl_ldpc *code, bl_arena *arena, bl_error *error)
{
    bl_encoder *encoder;
    BL_NEW(encoder, 1, arena, error);
    code->encoder = encoder;
    BL_SCRATCH scratch = {0};
    return plan(code, encoder, arena, &scratch, error);
}
