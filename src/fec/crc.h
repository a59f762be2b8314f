/* Cyclic redundancy checks. Nothing is reflected or inverted, and the remainder follows the
 * message, highest coefficient first. */
#ifndef BL_FEC_CRC_H
#define BL_FEC_CRC_H

#include "core/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    size_t bits;         /* 8 to 32 */
    uint32_t polynomial; /* bit i is the coefficient of x^i, without that of x^bits */
    bool starts_at_ones;
} bl_crc_kind;

typedef struct {
    bl_crc_kind kind;
    /* [j][b]: the remainder of byte b followed by j zero bytes, in the top bits */
    uint32_t byte_remainder[4][256];
} bl_crc;

bl_status bl_crc_create(bl_crc_kind kind, bl_arena *arena, const bl_crc **out, bl_error *error);

/* Puts the check after the first `count` packed bits. */
void bl_crc_append(const bl_crc *crc, uint8_t *word, size_t count);

/* Do `count` packed bits end in the check of those before? */
bool bl_crc_holds(const bl_crc *crc, const uint8_t *word, size_t count);

#endif
