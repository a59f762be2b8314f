/* The gap of a quasi-cyclic code as a small matrix of polynomials modulo x^z + 1.
 *
 * Where z is a power of two, a^z is the sum of a's coefficients. So a polynomial has an inverse if
 * its weight is odd, that inverse is a^(z - 1), and Gauss-Jordan needs only odd pivots. */
#include "fec/encoder.h"

#include <string.h>

/* Bit e of a polynomial is its coefficient of x^e. */
typedef struct {
    size_t size, words; /* rows of the matrix, and words in a polynomial */
    uint64_t *entries;  /* [size][2 size]: the matrix, and beside it what becomes its inverse */
    uint64_t *turned, *product, *factor, *square; /* scratch polynomials */
} ring_matrix;

static uint64_t *entry(const ring_matrix *m, size_t row, size_t column)
{
    return m->entries + (2 * m->size * row + column) * m->words;
}

static bool coefficient(const uint64_t *polynomial, size_t power)
{
    return polynomial[power / 64] >> power % 64 & 1;
}

static bool is_odd(const uint64_t *polynomial, size_t words)
{
    uint64_t sum = 0;
    for (size_t w = 0; w < words; w++)
        sum ^= polynomial[w];
    return __builtin_parityll(sum);
}

/* `to` may be `from`. */
static void times_x(const uint64_t *from, size_t words, uint64_t *to)
{
    const uint64_t top = from[words - 1] >> 63;
    for (size_t w = words - 1; w > 0; w--)
        to[w] = from[w] << 1 | from[w - 1] >> 63;
    to[0] = from[0] << 1 | top;
}

/* Returns a b, which lasts until the next call. */
static const uint64_t *multiply(const ring_matrix *m, const uint64_t *a, const uint64_t *b)
{
    memcpy(m->turned, b, m->words * sizeof *b);
    memset(m->product, 0, m->words * sizeof *b);
    for (size_t power = 0; power < 64 * m->words; power++) {
        if (coefficient(a, power))
            for (size_t w = 0; w < m->words; w++)
                m->product[w] ^= m->turned[w];
        times_x(m->turned, m->words, m->turned);
    }
    return m->product;
}

/* Leaves a^(z - 1) = a a^2 a^4 ... a^(z/2) in m->factor. */
static void invert(const ring_matrix *m, const uint64_t *a)
{
    const size_t bytes = m->words * sizeof *a;
    memcpy(m->factor, a, bytes);
    memcpy(m->square, a, bytes);
    for (size_t power = 2; power < 64 * m->words; power *= 2) {
        memcpy(m->square, multiply(m, m->square, m->square), bytes);
        memcpy(m->factor, multiply(m, m->factor, m->square), bytes);
    }
}

/* Adds m->factor times one row to another. */
static void add_multiple(const ring_matrix *m, size_t from, size_t to)
{
    for (size_t column = 0; column < 2 * m->size; column++) {
        const uint64_t *const term = multiply(m, m->factor, entry(m, from, column));
        for (size_t w = 0; w < m->words; w++)
            entry(m, to, column)[w] ^= term[w];
    }
}

static bool eliminate(const ring_matrix *m)
{
    const size_t bytes = m->words * sizeof *m->entries;
    for (size_t pivot = 0; pivot < m->size; pivot++) {
        size_t odd = pivot;
        while (odd < m->size && !is_odd(entry(m, odd, pivot), m->words))
            odd++;
        if (odd == m->size)
            return false;
        if (odd != pivot)
            for (size_t w = 0; w < 2 * m->size * m->words; w++)
                entry(m, pivot, 0)[w] ^= entry(m, odd, 0)[w];
        invert(m, entry(m, pivot, pivot));
        for (size_t column = 0; column < 2 * m->size; column++)
            memcpy(entry(m, pivot, column), multiply(m, m->factor, entry(m, pivot, column)), bytes);
        for (size_t row = 0; row < m->size; row++) {
            memcpy(m->factor, entry(m, row, pivot), bytes);
            if (row != pivot)
                add_multiple(m, pivot, row);
        }
    }
    return true;
}

/* Element e of unknown block u takes check c of gap layer r if the inverse's entry (u, r) has the
 * power e - c. So each mask is the one before, turned by one within every layer. */
static void write_masks(const ring_matrix *m, bl_encoder *encoder)
{
    const size_t z = 64 * m->words;
    for (size_t u = 0; u < m->size; u++) {
        for (size_t r = 0; r < m->size; r++) {
            uint64_t *part = encoder->masks + u * z * encoder->words + r * m->words;
            for (size_t c = 0; c < z; c++)
                part[c / 64] |= (uint64_t)coefficient(entry(m, u, m->size + r), (z - c) % z)
                                << c % 64;
            for (size_t e = 1; e < z; e++, part += encoder->words)
                times_x(part, m->words, part + encoder->words);
        }
    }
}

bl_status bl_invert_gap(bl_encoder *encoder, const uint64_t *effects, bool *is_solved,
                        bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const size_t z = encoder->code->z;
    ring_matrix m = {encoder->gap_layer_count, .words = z / 64};
    BL_NEW(m.entries, 2 * m.size * m.size * m.words, &scratch, error);
    BL_NEW(m.turned, m.words, &scratch, error);
    BL_NEW(m.product, m.words, &scratch, error);
    BL_NEW(m.factor, m.words, &scratch, error);
    BL_NEW(m.square, m.words, &scratch, error);
    for (size_t r = 0; r < m.size; r++) {
        for (size_t u = 0; u < m.size; u++)
            memcpy(entry(&m, r, u),
                   effects + encoder->positions[u * z] * encoder->words + r * m.words,
                   m.words * sizeof *effects);
        entry(&m, r, m.size + r)[0] = 1;
    }
    *is_solved = eliminate(&m);
    if (*is_solved)
        write_masks(&m, encoder);
    return BL_OK;
}
