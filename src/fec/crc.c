#include "fec/crc.h"

#include "core/bits.h"

bl_status bl_crc_create(bl_crc_kind kind, bl_arena *arena, const bl_crc **out, bl_error *error)
{
    const uint32_t polynomial = kind.polynomial << (32 - kind.bits);
    bl_crc *crc;
    BL_NEW(crc, 1, arena, error);
    crc->kind = kind;
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte << 24;
        for (size_t j = 0; j < BL_COUNT(crc->byte_remainder); j++) {
            for (size_t bit = 0; bit < 8; bit++)
                remainder = remainder << 1 ^ (remainder >> 31 ? polynomial : 0);
            crc->byte_remainder[j][byte] = remainder;
        }
    }
    *out = crc;
    return BL_OK;
}

/* The register after `count` packed bits, in the top bits. */
static uint32_t remainder_of(const bl_crc *crc, const uint8_t *word, size_t count)
{
    const uint32_t(*const table)[256] = crc->byte_remainder;
    uint32_t r = crc->kind.starts_at_ones ? UINT32_MAX << (32 - crc->kind.bits) : 0;
    for (; count >= 32; count -= 32, word += 4)
        r = table[3][r >> 24 ^ word[0]] ^ table[2][(r >> 16 & 255) ^ word[1]] ^
            table[1][(r >> 8 & 255) ^ word[2]] ^ table[0][(r & 255) ^ word[3]];
    for (; count > 0; word++) {
        const size_t taken = BL_MIN(count, (size_t)8);
        r = r << taken ^ table[0][(r >> 24 ^ *word) >> (8 - taken)];
        count -= taken;
    }
    return r;
}

void bl_crc_append(const bl_crc *crc, uint8_t *word, size_t count)
{
    const uint32_t r = remainder_of(crc, word, count);
    const uint8_t check[] = {(uint8_t)(r >> 24), (uint8_t)(r >> 16), (uint8_t)(r >> 8), (uint8_t)r};
    bl_bits_append(check, crc->kind.bits, word, count);
}

bool bl_crc_holds(const bl_crc *crc, const uint8_t *word, size_t count)
{
    return remainder_of(crc, word, count) == 0;
}
