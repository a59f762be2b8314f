/* A user's file as UTF-8, however it was saved. */
#ifndef BL_TEXT_ENCODING_H
#define BL_TEXT_ENCODING_H

#include "core/arena.h"

/* Takes UTF-8 and UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
 * Typeset minus signs and blanks become plain ones. */
bl_status bl_read_utf8(const char *path, size_t most_bytes, bl_arena *arena, char **text,
                       bl_error *error);

/* The same for the `size` bytes of that file, and a zero after them, which may be changed. */
bl_status bl_make_utf8(const char *path, char *bytes, size_t size, bl_arena *arena, char **text,
                       bl_error *error);

#endif
