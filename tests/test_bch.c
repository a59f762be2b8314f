#include "tests/support.h"

static uint8_t *random_codeword(const bl_bch *code)
{
    uint8_t *word = NEW(uint8_t, code->n / 8);
    for (size_t i = 0; i < code->k / 8; i++)
        word[i] = (uint8_t)(256 * uniform());
    bl_bch_encode(code, word);
    return word;
}

static void flip(uint8_t *word, size_t bit)
{
    word[bit / 8] ^= 0x80 >> bit % 8;
}

/* A copy with `errors` different bits wrong, the first and the last bit among them. */
static uint8_t *with_errors(const bl_bch *code, const uint8_t *word, size_t errors)
{
    uint8_t *copy = memcpy(NEW(uint8_t, code->n / 8), word, code->n / 8);
    const size_t share = code->n / (errors + 1);
    for (size_t e = 0; e < errors; e++)
        flip(copy, e == 0   ? code->n - 1
                   : e == 1 ? 0
                            : (e - 1) * share + (size_t)(uniform() * (double)share));
    return copy;
}

TEST(dvb_codes_correct_t_errors_and_notice_more)
{
    const char *names[] = {"dvbs2-normal-1_2", "dvbs2-normal-2_3", "dvbs2-normal-9_10",
                           "dvbs2-short-1_4"};
    for (size_t c = 0; c < BL_COUNT(names); c++) {
        const bl_ldpc *inner;
        const bl_bch *code;
        OK(bl_catalogue_code(catalogue(), names[c], NULL, &arena, &inner, &error));
        OK(bl_catalogue_bch(catalogue(), names[c], inner->k, &arena, &code, &error));
        for (size_t errors = 0; errors < 3 * code->t; errors++) {
            const uint8_t *sent = random_codeword(code),
                          *received = with_errors(code, sent, errors);
            uint8_t *decoded = memcpy(NEW(uint8_t, code->n / 8), received, code->n / 8);
            assert_int_equal(bl_bch_decode(code, decoded), errors <= code->t);
            assert_memory_equal(decoded, errors <= code->t ? sent : received, code->n / 8);
        }
    }
}

/* A (32, 8) code with t = 3 is small enough to decode by trying every codeword. */
TEST(decoding_is_bounded_distance_also_when_it_miscorrects)
{
    const bl_bch *code;
    OK(bl_bch_create(32, 3, 0x11d, &arena, &code, &error));
    uint32_t codewords[256];
    for (size_t message = 0; message < 256; message++) {
        uint8_t word[4] = {(uint8_t)message};
        bl_bch_encode(code, word);
        memcpy(&codewords[message], word, 4);
    }
    size_t corrected = 0;
    for (size_t trial = 0; trial < 100000; trial++) {
        uint32_t word = (uint32_t)(uniform() * 0x1p32), expected = word;
        bool has_neighbour = false;
        for (size_t c = 0; c < 256 && !has_neighbour; c++) {
            has_neighbour = __builtin_popcount(word ^ codewords[c]) <= 3;
            expected = has_neighbour ? codewords[c] : word;
        }
        assert_int_equal(bl_bch_decode(code, (uint8_t *)&word), has_neighbour);
        assert_int_equal(word, expected);
        corrected += has_neighbour;
    }
    assert_true(corrected > 10);
}

int main(void)
{
    RUN(T(dvb_codes_correct_t_errors_and_notice_more),
        T(decoding_is_bounded_distance_also_when_it_miscorrects));
}
