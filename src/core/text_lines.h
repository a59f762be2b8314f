/* What text.c and text_header.c share. */
#ifndef BL_CORE_TEXT_LINES_H
#define BL_CORE_TEXT_LINES_H

#include "core/text.h"

#define DIGITS "0123456789"
#define BLANKS " \t\f\v"
#define SEPARATORS BLANKS ",;\"'[]{}=:|"

/* Without its comment. */
size_t bl_line_length(const char *line);

/* The next line, cut off at that length. */
char *bl_take_line(bl_text *text);

#endif
