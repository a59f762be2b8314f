/* Bits travel between stages one per byte, 0 or 1. Packed bits have the first in the top of a byte.
 */
#ifndef BL_CORE_BITS_H
#define BL_CORE_BITS_H

#include <stddef.h>
#include <stdint.h>

void bl_bits_unpack(const uint8_t *packed, size_t count, uint8_t *bits);

/* The unused end of the last byte becomes zero. */
void bl_bits_pack(const uint8_t *bits, size_t count, uint8_t *packed);

static inline uint8_t bl_bit_at(const uint8_t *packed, size_t index)
{
    return packed[index / 8] >> (7 - index % 8) & 1;
}

/* Puts `count` packed bits after the first `kept` of `packed`. */
void bl_bits_append(const uint8_t *more, size_t count, uint8_t *packed, size_t kept);

size_t bl_bits_count_differences(const uint8_t *a, const uint8_t *b, size_t count);

/* The bits are cut into packets from the first on, and the last packet may be shorter. */
size_t bl_bits_count_wrong_packets(const uint8_t *a, const uint8_t *b, size_t count,
                                   size_t packet_bits);

/* to[c * to_stride + r] = from[r * from_stride + c] */
void bl_bytes_transpose(const void *from, size_t from_stride, size_t rows, size_t columns, void *to,
                        size_t to_stride);

#endif
