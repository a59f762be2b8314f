/* Bounded-distance BCH decoding: syndromes, Berlekamp-Massey, Chien search. */
#include "fec/bch.h"

#include "core/bits.h"

#include <string.h>

enum { TERMS = 2 * BL_BCH_MAX_T + 1 };

typedef struct {
    uint16_t term[TERMS]; /* term[i] multiplies x^i */
} polynomial;

static uint16_t divide(const bl_bch *code, uint16_t a, uint16_t b)
{
    return bl_bch_multiply(code, a, code->power[code->order - code->logarithm[b]]);
}

/* term[j] = word(alpha^j) for j = 1 .. 2t, from word mod g, since g(alpha^j) = 0. */
static polynomial syndromes(const bl_bch *code, const uint8_t *word)
{
    const size_t parity_bits = code->n - code->k;
    uint8_t expected[sizeof(bl_bch_remainder)];
    bl_bch_parity(code, word, expected);
    polynomial s = {{0}};
    for (size_t i = 0; i < parity_bits; i++)
        if (bl_bit_at(expected, i) != bl_bit_at(word, code->k + i))
            for (size_t j = 1; j <= 2 * code->t; j++)
                s.term[j] ^= code->power[j * (parity_bits - 1 - i) % code->order];
    return s;
}

/* The shortest recurrence that the syndromes obey. Its roots are alpha^-p for errors at x^p. */
static size_t find_locator(const bl_bch *code, const polynomial *s, polynomial *locator)
{
    polynomial before = {{1}};
    uint16_t discrepancy_before = 1;
    size_t length = 0, lag = 1;
    *locator = before;
    for (size_t j = 1; j <= 2 * code->t; j++, lag++) {
        uint16_t discrepancy = 0;
        for (size_t i = 0; i <= length; i++)
            discrepancy ^= bl_bch_multiply(code, locator->term[i], s->term[j - i]);
        if (discrepancy == 0)
            continue;
        const polynomial present = *locator;
        const uint16_t factor = divide(code, discrepancy, discrepancy_before);
        for (size_t i = lag; i < TERMS; i++)
            locator->term[i] ^= bl_bch_multiply(code, factor, before.term[i - lag]);
        if (2 * length < j) {
            length = j - length;
            before = present;
            discrepancy_before = discrepancy;
            lag = 0;
        }
    }
    return length;
}

/* A polynomial of degree 2 or more has that many distinct roots in the field exactly when it
 * divides x^(2^m) - x. This rejects nearly every uncorrectable word at a hundredth of a search's
 * cost. */
static bool splits(const bl_bch *code, const polynomial *locator, size_t degree)
{
    const polynomial x = {{0, 1}};
    polynomial power = x;
    for (size_t squaring = 0; squaring < code->m; squaring++) {
        polynomial square = {{0}};
        for (size_t i = 0; i < degree; i++)
            square.term[2 * i] = bl_bch_multiply(code, power.term[i], power.term[i]);
        for (size_t top = 2 * degree - 2; top >= degree; top--) {
            const uint16_t factor = divide(code, square.term[top], locator->term[degree]);
            for (size_t i = 0; i <= degree; i++)
                square.term[top - degree + i] ^= bl_bch_multiply(code, factor, locator->term[i]);
        }
        power = square;
    }
    return memcmp(&power, &x, sizeof x) == 0;
}

/* The indices of the bits that the locator's roots name, and how many lie within the word. */
static size_t search(const bl_bch *code, const polynomial *locator, size_t degree, size_t *bits)
{
    size_t found = 0;
    for (size_t p = 0; p < code->n && found < degree; p++) {
        const uint16_t x = code->power[code->order - p];
        uint16_t value = 0;
        for (size_t i = degree + 1; i-- > 0;)
            value = bl_bch_multiply(code, value, x) ^ locator->term[i];
        if (value == 0)
            bits[found++] = code->n - 1 - p;
    }
    return found;
}

bool bl_bch_decode(const bl_bch *code, uint8_t *word)
{
    const polynomial s = syndromes(code, word);
    polynomial locator;
    const size_t errors = find_locator(code, &s, &locator);
    if (errors > code->t || locator.term[errors] == 0)
        return false;
    if (errors > 1 && !splits(code, &locator, errors))
        return false;
    size_t bits[BL_BCH_MAX_T];
    if (search(code, &locator, errors, bits) != errors)
        return false;
    for (size_t i = 0; i < errors; i++)
        word[bits[i] / 8] ^= (uint8_t)(0x80 >> bits[i] % 8);
    return true;
}
