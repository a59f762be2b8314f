/* The payload and the checksum of tests/data/known-answers*.tsv. */
#ifndef BL_TESTS_KNOWN_ANSWERS_H
#define BL_TESTS_KNOWN_ANSWERS_H

#include "tests/support.h"

/* zlib's CRC-32. Bits and labels go in one per byte. */
static inline unsigned long crc32(const uint8_t *bytes, size_t count)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320U : 0);
    }
    return ~crc;
}

static inline unsigned long index_crc(const uint32_t *indices, size_t count)
{
    return crc32((const uint8_t *)indices, 4 * count);
}

/* The top bit of a 32-bit xorshift generator, one a byte. */
static inline uint8_t *payload_of(size_t count)
{
    uint8_t *bits = NEW(uint8_t, count);
    uint32_t x = 0x12345678;
    for (size_t i = 0; i < count; i++) {
        x ^= x << 13;
        x ^= x >> 17;
        x ^= x << 5;
        bits[i] = x >> 31;
    }
    return bits;
}

static inline void check_cell(const bl_cells *cells, size_t s, const char *const *fields)
{
    NEAR(cells->i[s], strtod(fields[0], NULL), 3e-6);
    NEAR(cells->q[s], strtod(fields[1], NULL), 3e-6);
}

#endif
