/* The LDPC codes of CCSDS 131.0-B: the nine AR4JA codes for deep space, and C2 for near earth. */
#include "fec/encoder.h"
#include "standards/dvbs2.h"

#include <string.h>

#define AR4JA "ccsds-ar4ja-"
#define C2_FRAME "ccsds-c2-8160"

enum { ROWS = 3, COLUMNS = 11, MOST_TERMS = 3, PERMUTATIONS = 26, QUARTERS = 4, SIZES = 7 };

/* The blocks of rate 4/5; the other rates have the last columns. Each is a sum of permutations t,
 * and of the identity. */
enum { ID = PERMUTATIONS + 1 };
static const uint8_t protograph[ROWS][COLUMNS][MOST_TERMS] = {
    {[8] = {ID}, [10] = {ID, 1}},
    {{21, 22, 23}, {ID}, {15, 16, 17}, {ID}, {9, 10, 11}, {ID}, {ID}, {ID}, {0}, {ID}, {2, 3, 4}},
    {{ID}, {24, 25, 26}, {ID}, {18, 19, 20}, {ID}, {12, 13, 14}, {ID}, {5, 6}, {0}, {7, 8}, {ID}},
};

/* Quarter j of a permutation's rows is the circulant phi[j] in quarter theta + j of its columns. */
typedef struct {
    size_t theta, phi[QUARTERS];
} permutation;

static bl_status read_permutations(size_t block_size, bl_arena *arena, permutation all[ID + 1],
                                   bl_error *error)
{
    const size_t size_index = bl_bits_for(block_size / 128);
    bl_text text;
    bl_row row;
    BL_TRY(bl_catalogue_open_table("ccsds/ar4ja.tsv", arena, &text, error));
    for (size_t t = 1; t <= PERMUTATIONS && bl_text_next_row(&text, &row); t++) {
        all[t].theta = bl_row_size(&row, 1);
        for (size_t j = 0; j < QUARTERS; j++)
            all[t].phi[j] = bl_row_size(&row, 2 + j * SIZES + size_index);
    }
    return BL_OK;
}

/* Adds a sum of permutations to a layer, in the order of their blocks. */
static bl_status add_terms(const uint8_t terms[MOST_TERMS], const permutation *all, size_t layer,
                           size_t column, bl_arena *arena, bl_ldpc_draft *draft, bl_error *error)
{
    const size_t j = layer % QUARTERS;
    for (size_t quarter = 0; quarter < QUARTERS; quarter++)
        for (size_t n = 0; n < MOST_TERMS; n++)
            if (terms[n] && (all[terms[n]].theta + j) % QUARTERS == quarter)
                BL_TRY(bl_ldpc_draft_add(draft, layer, QUARTERS * column + quarter,
                                         all[terms[n]].phi[j] % draft->z, arena, error));
    return BL_OK;
}

/* `sizes` is such as "1024-2_3". The last column of blocks is not sent. */
static bl_status create_ar4ja(const char *sizes, bl_arena *arena, const bl_ldpc **out,
                              bl_error *error)
{
    char *rate;
    const size_t k = strtoul(sizes, &rate, 10), information_columns = 2 * (size_t)(rate[1] - '0');
    const size_t columns = information_columns + ROWS, block_size = k / information_columns;
    permutation all[ID + 1] = {{0}};
    bl_ldpc_draft draft = {block_size / QUARTERS, QUARTERS * columns,
                           .layers = (size_t)QUARTERS * ROWS};
    BL_TRY(read_permutations(block_size, arena, all, error));
    for (size_t layer = 0; layer < draft.layers; layer++)
        for (size_t column = 0; column < columns; column++)
            BL_TRY(add_terms(protograph[layer / QUARTERS][COLUMNS - columns + column], all, layer,
                             column, arena, &draft, error));
    bl_ldpc *code;
    uint32_t *punctured;
    BL_TRY(bl_ldpc_create(&draft, arena, &code, error));
    BL_NEW(punctured, QUARTERS, arena, error);
    for (size_t quarter = 0; quarter < QUARTERS; quarter++)
        punctured[quarter] = (uint32_t)(draft.blocks - QUARTERS + quarter);
    code->punctured = punctured;
    code->punctured_count = QUARTERS;
    *out = code;
    return BL_OK;
}

enum { C2_Z = 511, C2_BLOCKS = 16, C2_LAYERS = 2, C2_INFORMATION = C2_BLOCKS - C2_LAYERS };

/* Either parity block of C2 can be inverted without failing a check, so the standard takes a
 * subcode: for the first bit of an information block each ends in a 0, and for the other bits it
 * turns with them. Inverting a block changes whether its weight is odd, and turning it does not. So
 * that weight follows from the weights of the information blocks. */
static bl_status take_subcode(bl_ldpc *code, bl_arena *arena, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_free_block *free_blocks;
    bl_encoder *encoder;
    uint8_t *word, *room;
    BL_NEW(free_blocks, C2_LAYERS, arena, error);
    BL_NEW(encoder, 1, arena, error);
    BL_NEW(word, code->n, &scratch, error);
    BL_NEW(room, bl_ldpc_encoder_scratch(code), &scratch, error);
    for (size_t block = 0; block < C2_INFORMATION; block++) {
        memset(word, 0, code->n);
        word[block * C2_Z] = 1;
        BL_KERNEL(bl_ldpc_encode, BL_SIMD_PORTABLE)(code, word, room);
        for (size_t p = 0; p < C2_LAYERS; p++) {
            const uint8_t *const parity = word + (C2_INFORMATION + p) * C2_Z;
            uint64_t is_odd = 0;
            for (size_t e = 0; e < C2_Z; e++)
                is_odd ^= (uint64_t)(parity[e] ^ parity[C2_Z - 1]);
            free_blocks[p].block = (uint32_t)(C2_INFORMATION + p);
            free_blocks[p].others |= is_odd << block;
        }
    }
    *encoder = *code->encoder;
    encoder->free_blocks = free_blocks;
    encoder->free_block_count = C2_LAYERS;
    code->encoder = encoder;
    code->k = (size_t)C2_INFORMATION * C2_Z;
    code->information = NULL;
    return BL_OK;
}

static bl_status create_c2(bl_arena *arena, const bl_ldpc **out, bl_error *error)
{
    bl_ldpc_draft draft = {C2_Z, C2_BLOCKS, .layers = C2_LAYERS};
    bl_text text;
    bl_row row;
    bl_ldpc *code;
    BL_TRY(bl_catalogue_open_table("ccsds/c2.tsv", arena, &text, error));
    while (bl_text_next_row(&text, &row))
        for (size_t field = 2; field < row.count; field++)
            BL_TRY(bl_ldpc_draft_add(&draft, bl_row_size(&row, 0), bl_row_size(&row, 1),
                                     bl_row_size(&row, field), arena, error));
    BL_TRY(bl_ldpc_create(&draft, arena, &code, error));
    *out = code;
    return take_subcode(code, arena, error);
}

static bl_status create_code(const char *name, bl_arena *arena, const bl_ldpc **out,
                             bl_error *error)
{
    return bl_starts_with(name, AR4JA) ? create_ar4ja(name + strlen(AR4JA), arena, out, error)
                                       : create_c2(arena, out, error);
}

/* The (8160, 7136) frame leaves out the first 18 bits, and ends in two zeros that are in no check.
 */
static bl_status add_trailing_zeros(bl_block_parts *parts, bl_arena *arena, bl_error *error)
{
    enum { ZEROS = 2 };
    bl_rate_matching *const matching = &parts->matching;
    uint32_t *sent;
    BL_NEW(sent, matching->sent_count + ZEROS, arena, error);
    memcpy(sent, matching->sent, matching->sent_count * sizeof *sent);
    for (size_t zero = 0; zero < ZEROS; zero++)
        sent[matching->sent_count++] = (uint32_t)(parts->ldpc->n + zero);
    matching->sent = sent;
    return BL_OK;
}

static bl_status create_codec(const bl_codec_request *asked, bl_arena *arena, const bl_codec **out,
                              bl_codec_options *resolved, bl_error *error)
{
    bl_codec_request request = *asked;
    const bool is_frame = strcmp(request.options.code, C2_FRAME) == 0;
    bl_block_parts parts;
    if (is_frame && request.options.rate_matching.shorten)
        return BL_REFUSE(error, "shorten: " C2_FRAME " is shortened already; take ccsds-c2");
    if (is_frame)
        request.options.rate_matching.shorten = "first:18";
    BL_TRY(bl_dvb_codes(&request, arena, &parts, resolved, error));
    if (is_frame)
        BL_TRY(add_trailing_zeros(&parts, arena, error));
    bl_dvb_choose_interleaver(&request, false, resolved);
    BL_TRY(bl_assemble_interleaver(&request, resolved->interleaver, arena, &parts, error));
    return bl_assemble_codec(&request, parts, arena, out, error);
}

const bl_standard bl_standard_ccsds = {
    .create_codec = create_codec,
    .create_scrambler = bl_dvb_scrambler,
    .create_code = create_code,
    .interleavers = "",
    .rules_its_codes = true,
};
