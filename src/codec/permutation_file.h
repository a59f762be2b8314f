/* A user's bit interleaver: for each bit that leaves it, the place at which that bit came in. */
#ifndef BL_CODEC_PERMUTATION_FILE_H
#define BL_CODEC_PERMUTATION_FILE_H

#include "core/arena.h"

#include <stdint.h>

/* The numbers count from 0 or from 1, and may be spread over lines in any way, after their size or
 * not. There are `length`
 * of them or `padded`; *order has `padded`. */
bl_status bl_permutation_read(const char *path, size_t length, size_t padded, bl_arena *arena,
                              uint32_t **order, bl_error *error);

#endif
