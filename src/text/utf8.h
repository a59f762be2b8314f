/* Text from flags and file names may be in any encoding, but JSON, SVG and HDF5 need UTF-8. What is
 * UTF-8 already stays; any other byte is taken as Windows-1252, which includes Latin-1. */
#ifndef BL_TEXT_UTF8_H
#define BL_TEXT_UTF8_H

#include <stdbool.h>
#include <stddef.h>

#define BL_CHARACTER_SIZE 5

/* Gives the first character of a text that is not empty, as a UTF-8 string. Returns the rest. */
const char *bl_utf8_next(const char *text, char character[BL_CHARACTER_SIZE]);

/* Writes the whole text to `out`, unless that is NULL. Returns its size with the closing zero. */
size_t bl_utf8_convert(const char *text, char *out);

bool bl_is_utf8(const char *text);

#endif
