/* Building a BCH code, and encoding. */
#include "fec/bch.h"

#include "core/bits.h"

#include <string.h>

enum { WORDS = sizeof(bl_bch_remainder) / sizeof(uint64_t), MAX_PARITY = 64 * WORDS, SLICES = 8 };

static bl_status build_field(bl_bch *code, uint32_t polynomial, bl_arena *arena, bl_error *error)
{
    BL_NEW(code->power, 2 * code->order, arena, error);
    BL_NEW(code->logarithm, code->order + 1, arena, error);
    uint32_t element = 1;
    for (size_t i = 0; i < code->order; i++) {
        code->power[i] = code->power[i + code->order] = (uint16_t)element;
        code->logarithm[element] = (uint16_t)i;
        element <<= 1;
        element ^= (element >> code->m) * polynomial;
    }
    return BL_OK;
}

/* g(x) without its leading term: the product of x + alpha^j over the conjugates j of 1, 3 .. 2t
 * - 1. In the fields that DVB uses each of those has m conjugates, all distinct. */
static bl_bch_remainder generator(const bl_bch *code)
{
    uint16_t g[MAX_PARITY + 1] = {1};
    size_t degree = 0;
    for (size_t odd = 1; odd < 2 * code->t; odd += 2) {
        for (size_t conjugate = 0; conjugate < code->m; conjugate++) {
            const uint16_t root = code->power[(odd << conjugate) % code->order];
            for (size_t i = ++degree; i > 0; i--)
                g[i] = g[i - 1] ^ bl_bch_multiply(code, g[i], root);
            g[0] = bl_bch_multiply(code, g[0], root);
        }
    }
    bl_bch_remainder packed = {{0}};
    for (size_t i = 0; i < degree; i++)
        packed.word[i / 64] |= (uint64_t)g[degree - 1 - i] << (63 - i % 64);
    return packed;
}

/* r x^bits + addend, dropping what overflows; 0 < bits < 64. */
static bl_bch_remainder shift_and_add(bl_bch_remainder r, unsigned bits, bl_bch_remainder addend)
{
    for (size_t w = 0; w < WORDS; w++)
        addend.word[w] ^= r.word[w] << bits | (w + 1 < WORDS ? r.word[w + 1] >> (64 - bits) : 0);
    return addend;
}

static bl_bch_remainder append_byte(const bl_bch *code, bl_bch_remainder r, uint8_t byte)
{
    return shift_and_add(r, 8, code->byte_remainder[0][r.word[0] >> 56 ^ byte]);
}

static void build_byte_remainders(bl_bch *code)
{
    const bl_bch_remainder g = generator(code), zero = {{0}};
    for (size_t byte = 0; byte < 256; byte++) {
        bl_bch_remainder r = {{(uint64_t)byte << 56}};
        for (size_t bit = 0; bit < 8; bit++)
            r = shift_and_add(r, 1, r.word[0] >> 63 ? g : zero);
        code->byte_remainder[0][byte] = r;
    }
    for (size_t j = 1; j < SLICES; j++)
        for (size_t byte = 0; byte < 256; byte++)
            code->byte_remainder[j][byte] = append_byte(code, code->byte_remainder[j - 1][byte], 0);
}

bl_status bl_bch_create(size_t n, size_t t, uint32_t field_polynomial, bl_arena *arena,
                        const bl_bch **out, bl_error *error)
{
    size_t m = 0;
    while (m <= BL_BCH_MAX_M && field_polynomial >> (m + 1))
        m++;
    if (m == 0 || m > BL_BCH_MAX_M || t == 0 || t > BL_BCH_MAX_T || n >> m || n <= m * t || n % 8)
        return BL_REFUSE(error, "no BCH code of length %zu with t = %zu over GF(2^%zu)", n, t, m);
    bl_bch *code;
    BL_NEW(code, 1, arena, error);
    *code = (bl_bch){.n = n, .k = n - m * t, .t = t, .m = m, .order = ((size_t)1 << m) - 1};
    BL_TRY(build_field(code, field_polynomial, arena, error));
    BL_NEW(code->byte_remainder, SLICES, arena, error);
    build_byte_remainders(code);
    *out = code;
    return BL_OK;
}

void bl_bch_parity(const bl_bch *code, const uint8_t *message, uint8_t *parity)
{
    const size_t bytes = code->k / 8;
    bl_bch_remainder r = {{0}};
    size_t i = 0;
    for (; i + SLICES <= bytes; i += SLICES) {
        uint64_t leaving;
        memcpy(&leaving, message + i, sizeof leaving);
        leaving = __builtin_bswap64(leaving) ^ r.word[0];
        for (size_t w = 0; w < WORDS; w++)
            r.word[w] = w + 1 < WORDS ? r.word[w + 1] : 0;
        for (size_t j = 0; j < SLICES; j++)
            for (size_t w = 0; w < WORDS; w++)
                r.word[w] ^= code->byte_remainder[j][leaving >> 8 * j & 255].word[w];
    }
    for (; i < bytes; i++)
        r = append_byte(code, r, message[i]);
    const unsigned rest = code->k % 8;
    if (rest)
        r = shift_and_add(r, rest,
                          code->byte_remainder[0][(r.word[0] >> 56 ^ message[i]) >> (8 - rest)]);
    for (size_t j = 0; 8 * j < code->n - code->k; j++)
        parity[j] = (uint8_t)(r.word[j / 8] >> (56 - j % 8 * 8));
}

void bl_bch_encode(const bl_bch *code, uint8_t *word)
{
    uint8_t parity[sizeof(bl_bch_remainder)];
    bl_bch_parity(code, word, parity);
    bl_bits_append(parity, code->n - code->k, word, code->k);
}
