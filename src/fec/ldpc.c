#include "fec/ldpc.h"

#include "fec/encoder.h"

#include <string.h>

#define NARROWEST_ENCODED_BLOCK ((size_t)8)

bl_status bl_ldpc_draft_add(bl_ldpc_draft *draft, size_t layer, size_t block, size_t shift,
                            bl_arena *arena, bl_error *error)
{
    if ((draft->count + 1) * draft->z > BL_LDPC_MAX_EDGES)
        return BL_REFUSE(error, "the matrix has more than %zu ones", BL_LDPC_MAX_EDGES);
    BL_GROW(draft->entries, draft->count, arena, error);
    draft->entries[draft->count++] =
        (bl_ldpc_entry){(uint32_t)layer, {(uint32_t)block, (uint32_t)shift}};
    return BL_OK;
}

static size_t degree_of(const bl_ldpc *code, size_t layer)
{
    return code->layer_start[layer + 1] - code->layer_start[layer];
}

/* A stable sort by layer. */
static bl_status gather_layers(const bl_ldpc_draft *draft, bl_ldpc *code, bl_arena *arena,
                               bl_error *error)
{
    *code = (bl_ldpc){draft->blocks * draft->z, .z = draft->z, draft->blocks, draft->layers,
                      .given_z = draft->z};
    if (draft->staircase_layers) {
        code->staircase_layers = draft->staircase_layers;
        code->has_transposed_parity = draft->has_transposed_parity;
        code->has_missing_edge = true;
        code->k = code->n - code->layers * code->z;
    }
    BL_NEW(code->layer_start, code->layers + 2, arena, error);
    BL_NEW(code->circulants, draft->count, arena, error);
    for (size_t e = 0; e < draft->count; e++)
        code->layer_start[draft->entries[e].layer + 2]++;
    for (size_t t = 0; t < code->layers; t++) {
        code->max_check_degree = BL_MAX(code->max_check_degree, code->layer_start[t + 2]);
        code->layer_start[t + 2] += code->layer_start[t + 1];
    }
    for (size_t e = 0; e < draft->count; e++)
        code->circulants[code->layer_start[draft->entries[e].layer + 1]++] =
            draft->entries[e].circulant;
    if (code->max_check_degree > BL_LDPC_MAX_CHECK_DEGREE)
        return BL_REFUSE(error, "a check has more than %zu bits", BL_LDPC_MAX_CHECK_DEGREE);
    return draft->count ? BL_OK : BL_REFUSE(error, "the matrix has no ones");
}

static bool suits_vectors(const bl_ldpc *code)
{
    for (size_t t = 0; t < code->layers; t++)
        if (degree_of(code, t) < 3)
            return false;
    return code->z >= BL_ALIGNMENT && (!code->staircase_layers || code->z == BL_STAIRCASE_Z);
}

/* The checks of a code, one by one, that are still to be grouped. */
typedef struct {
    const bl_ldpc *from;
    uint32_t *waiting; /* check z t + e is element e of layer t */
    size_t first, count;
    size_t *last_group; /* by bit, from 1 */
} ungrouped;

static size_t bits_of_check(const bl_ldpc *code, size_t check, uint32_t *bits)
{
    const size_t layer = check / code->z, element = check % code->z;
    size_t count = 0;
    for (size_t c = code->layer_start[layer] + (code->has_missing_edge && check == 0);
         c < code->layer_start[layer + 1]; c++)
        bits[count++] = (uint32_t)bl_ldpc_position(code, code->circulants[c].block,
                                                   (element + code->circulants[c].shift) % code->z);
    return count;
}

/* The first check that waits, and those among the next that fit with it. The others keep their
 * order. */
static void take_group(ungrouped *u, bl_ldpc *code)
{
    const size_t group = ++code->groups, start = code->layers;
    uint32_t bits[BL_LDPC_MAX_CHECK_DEGREE], passed[8 * BL_LDPC_GROUP];
    size_t left = 0;
    for (; u->first < u->count && left < BL_COUNT(passed) && code->layers - start < BL_LDPC_GROUP;
         u->first++) {
        const size_t check = u->waiting[u->first], degree = bits_of_check(u->from, check, bits);
        bool fits = code->layers == start || degree == degree_of(code, start);
        for (size_t d = 0; d < degree && fits; d++)
            fits = u->last_group[bits[d]] != group;
        if (!fits) {
            passed[left++] = (uint32_t)check;
            continue;
        }
        for (size_t d = 0; d < degree; d++) {
            u->last_group[bits[d]] = group;
            code->circulants[code->layer_start[code->layers] + d].block = bits[d];
        }
        code->layer_start[code->layers + 1] = code->layer_start[code->layers] + degree;
        code->layers++;
    }
    u->first -= left;
    memcpy(u->waiting + u->first, passed, left * sizeof *passed);
    code->group_start[group] = code->layers;
}

static bl_status expand(bl_ldpc *code, bl_arena *arena, bl_error *error)
{
    const bl_ldpc from = *code;
    const size_t checks = from.layers * from.z;
    ungrouped u = {.from = &from};
    *code = (bl_ldpc){from.n, .z = 1, from.n, .max_check_degree = from.max_check_degree,
                      .given_z = from.z};
    BL_NEW(u.waiting, checks, arena, error);
    BL_NEW(u.last_group, from.n, arena, error);
    BL_NEW(code->layer_start, checks + 1, arena, error);
    BL_NEW(code->group_start, checks + 1, arena, error);
    BL_NEW(code->circulants, from.layer_start[from.layers] * from.z, arena, error);
    for (size_t check = 0; check < checks; check++)
        if (degree_of(&from, check / from.z) > 0)
            u.waiting[u.count++] = (uint32_t)check;
    while (u.first < u.count)
        take_group(&u, code);
    return BL_OK;
}

/* Circulants that are too narrow for the decoders still serve the encoder. If the last columns can
 * be the parity bits, it gives the same words as one that works bit by bit. Else it is not taken.
 */
static bl_status try_encoding_in_blocks(bl_ldpc in_blocks, bl_ldpc *code, bl_arena *arena,
                                        bl_error *error)
{
    const size_t checks = in_blocks.layers * in_blocks.z;
    if (in_blocks.z < NARROWEST_ENCODED_BLOCK || in_blocks.staircase_layers ||
        checks > BL_COMFORTABLE_GAP || checks >= in_blocks.n)
        return BL_OK;
    bl_ldpc *kept;
    BL_NEW(kept, 1, arena, error);
    *kept = in_blocks;
    BL_TRY(bl_encoder_create(kept, arena, error));
    if (!kept->information && kept->k == kept->n - checks) {
        code->k = kept->k;
        code->encoder = kept->encoder;
    }
    return BL_OK;
}

bl_status bl_ldpc_create(const bl_ldpc_draft *draft, bl_arena *arena, bl_ldpc **out,
                         bl_error *error)
{
    bl_ldpc *code;
    BL_NEW(code, 1, arena, error);
    BL_TRY(gather_layers(draft, code, arena, error));
    if (suits_vectors(code)) {
        BL_NEW(code->group_start, code->layers + 1, arena, error);
        code->groups = code->layers;
        for (size_t group = 0; group <= code->groups; group++)
            code->group_start[group] = group;
    } else {
        const bl_ldpc in_blocks = *code;
        BL_TRY(expand(code, arena, error));
        BL_TRY(try_encoding_in_blocks(in_blocks, code, arena, error));
    }
    *out = code;
    return code->staircase_layers || code->encoder ? BL_OK : bl_encoder_create(code, arena, error);
}

size_t bl_ldpc_failed_checks(const bl_ldpc *code, const uint8_t *word)
{
    size_t failed = 0;
    for (size_t check = 0; check < code->layers * code->z; check++) {
        uint32_t bits[BL_LDPC_MAX_CHECK_DEGREE];
        uint8_t sum = 0;
        for (size_t d = bits_of_check(code, check, bits); d-- > 0;)
            sum ^= word[bits[d]];
        failed += sum;
    }
    return failed;
}

size_t bl_ldpc_encoder_scratch(const bl_ldpc *code)
{
    const bl_ldpc *const form = code->encoder ? code->encoder->code : code;
    const size_t doubled = 2 * bl_round_up(form->z, BL_ALIGNMENT);
    return (form->z > 1 ? (form->blocks + 1 + form->staircase_layers) * doubled : 0) +
           (code->encoder ? code->encoder->words * sizeof(uint64_t) : 0);
}
