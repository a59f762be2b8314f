#include "core/bits.h"

#include "core/arena.h"

#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "bytes are handled eight to a word");

/* Multiplying by this moves bit 7 - j of a byte to the top of byte j of a word, and bit 0 of byte j
 * of a word to bit 7 - j of its top byte. */
#define SPREAD 0x8040201008040201U
#define LOW_BITS 0x0101010101010101U

void bl_bits_unpack(const uint8_t *packed, size_t count, uint8_t *bits)
{
    for (size_t i = 0; i < count / 8; i++) {
        const uint64_t eight = (packed[i] * SPREAD >> 7) & LOW_BITS;
        memcpy(bits + 8 * i, &eight, sizeof eight);
    }
    for (size_t i = count / 8 * 8; i < count; i++)
        bits[i] = (packed[i / 8] >> (7 - i % 8)) & 1;
}

void bl_bits_pack(const uint8_t *bits, size_t count, uint8_t *packed)
{
    uint64_t eight;
    for (size_t i = 0; i < count / 8; i++) {
        memcpy(&eight, bits + 8 * i, sizeof eight);
        packed[i] = (uint8_t)(eight * SPREAD >> 56);
    }
    if (count % 8) {
        eight = 0;
        memcpy(&eight, bits + count / 8 * 8, count % 8);
        packed[count / 8] = (uint8_t)(eight * SPREAD >> 56);
    }
}

void bl_bits_append(const uint8_t *more, size_t count, uint8_t *packed, size_t kept)
{
    const size_t shift = kept % 8, end = (kept + count + 7) / 8;
    unsigned carry = packed[kept / 8] & (0xff00U >> shift);
    for (size_t from = 0, to = kept / 8; to < end; from++, to++) {
        const unsigned byte = 8 * from < count ? more[from] : 0;
        packed[to] = (uint8_t)(carry | byte >> shift);
        carry = byte << (8 - shift);
    }
}

size_t bl_bits_count_differences(const uint8_t *a, const uint8_t *b, size_t count)
{
    if (memcmp(a, b, count) == 0)
        return 0;
    uint32_t differences = 0;
    for (size_t i = 0; i < count; i++)
        differences += (uint32_t)(a[i] ^ b[i]);
    return differences;
}

enum { TILE = 16 };
typedef uint8_t tile_row __attribute__((vector_size(TILE)));

/* Interleaving rows r and r + 8 rotates the 8 bits of (row, column) by one; four times swaps them.
 */
static void transpose_tile(const uint8_t *from, size_t from_stride, uint8_t *to, size_t to_stride)
{
    tile_row rows[2][TILE];
    for (size_t r = 0; r < TILE; r++)
        memcpy(&rows[0][r], from + r * from_stride, TILE);
#pragma GCC unroll 4
    for (size_t step = 0; step < 4; step++) {
        for (size_t r = 0; r < TILE / 2; r++) {
            const tile_row a = rows[step % 2][r], b = rows[step % 2][r + TILE / 2];
            rows[1 - step % 2][2 * r] = __builtin_shufflevector(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4,
                                                                20, 5, 21, 6, 22, 7, 23);
            rows[1 - step % 2][2 * r + 1] = __builtin_shufflevector(
                a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
        }
    }
    for (size_t r = 0; r < TILE; r++)
        memcpy(to + r * to_stride, &rows[0][r], TILE);
}

void bl_bytes_transpose(const void *from, size_t from_stride, size_t rows, size_t columns, void *to,
                        size_t to_stride)
{
    const uint8_t *const source = from;
    uint8_t *const target = to;
    if (rows < TILE || columns < TILE) {
        for (size_t r = 0; r < rows; r++)
            for (size_t c = 0; c < columns; c++)
                target[c * to_stride + r] = source[r * from_stride + c];
        return;
    }
    /* The last tile of each row and column overlaps the one before it. */
    for (size_t row = 0; row < rows; row += TILE) {
        for (size_t column = 0; column < columns; column += TILE) {
            const size_t r = BL_MIN(row, rows - TILE), c = BL_MIN(column, columns - TILE);
            transpose_tile(source + r * from_stride + c, from_stride, target + c * to_stride + r,
                           to_stride);
        }
    }
}

size_t bl_bits_count_wrong_packets(const uint8_t *a, const uint8_t *b, size_t count,
                                   size_t packet_bits)
{
    size_t wrong = 0;
    for (size_t first = 0; first < count; first += packet_bits) {
        const size_t left = count - first;
        wrong += memcmp(a + first, b + first, left < packet_bits ? left : packet_bits) != 0;
    }
    return wrong;
}
