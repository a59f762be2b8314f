/* What the readers of lines in this folder share. */
#ifndef BL_TEXT_TEXT_LINES_H
#define BL_TEXT_TEXT_LINES_H

#include "text/text.h"

#define DIGITS "0123456789"
#define BLANKS " \t\f\v"
#define BETWEEN_FIELDS BLANKS ",;\"'=:|"
#define SEPARATORS BETWEEN_FIELDS "[]{}"

/* Without its comment. */
size_t bl_line_length(const char *line);

/* The next line, cut off at that length. */
char *bl_take_line(bl_text *text);

/* Is this a row of a table, rather than words? */
bool bl_line_is_data(const char *line, size_t length);

#endif
