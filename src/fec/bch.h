/* Binary BCH codes, systematic and shortened, as DVB uses them: the first bit of a word is its
 * highest coefficient, and the parity x^(n-k) u(x) mod g(x) follows the message. */
#ifndef BL_FEC_BCH_H
#define BL_FEC_BCH_H

#include "core/arena.h"

#include <stdbool.h>
#include <stdint.h>

#define BL_BCH_MAX_T 12
#define BL_BCH_MAX_M 16

/* A polynomial below x^(n-k), with its highest coefficient in the top bit of word[0]. */
typedef struct {
    uint64_t word[BL_BCH_MAX_T * BL_BCH_MAX_M / 64];
} bl_bch_remainder;

typedef struct {
    size_t n, k, t;
    size_t m;            /* the field is GF(2^m) */
    size_t order;        /* 2^m - 1 */
    uint16_t *power;     /* alpha^i, for i < 2 order */
    uint16_t *logarithm; /* its inverse */
    /* [j][b]: the remainder of byte b followed by j zero bytes */
    bl_bch_remainder (*byte_remainder)[256];
} bl_bch;

/* The code of length n that corrects t errors, over the field of a primitive polynomial (bit i is
 * the coefficient of x^i). n must be whole bytes. */
bl_status bl_bch_create(size_t n, size_t t, uint32_t field_polynomial, bl_arena *arena,
                        const bl_bch **out, bl_error *error);

/* `word` holds n packed bits. Fills the last n - k from the first k. */
void bl_bch_encode(const bl_bch *code, uint8_t *word);

/* Corrects n packed bits to the codeword within distance t. If there is none, returns false and
 * leaves them as they were. */
bool bl_bch_decode(const bl_bch *code, uint8_t *word);

static inline uint16_t bl_bch_multiply(const bl_bch *code, uint16_t a, uint16_t b)
{
    return a && b ? code->power[code->logarithm[a] + code->logarithm[b]] : 0;
}

/* The n - k packed parity bits of k packed message bits. */
void bl_bch_parity(const bl_bch *code, const uint8_t *message, uint8_t *parity);

#endif
